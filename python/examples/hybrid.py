"""Fuses our retriever with one of vectors, by reciprocal rank: `python hybrid.py QUESTION`.

Words find names and numbers, and vectors find the same meaning in other words. Run as a program,
it needs `pip install llama-index-embeddings-huggingface`, and downloads the model.
"""

import sys

from llama_index.core import VectorStoreIndex
from llama_index.core.base.embeddings.base import BaseEmbedding
from llama_index.core.embeddings import resolve_embed_model
from llama_index.core.llms import MockLLM
from llama_index.core.retrievers import BaseRetriever, QueryFusionRetriever
from llama_index.core.retrievers.fusion_retriever import FUSION_MODES
from llama_index.core.schema import TextNode
from llama_index.core.vector_stores import MetadataFilter, MetadataFilters

from tantivy_han.llama_index import HanRetriever

MODEL = "local:sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2"
NODES = [
    TextNode(text="市立圖書館週一休館", metadata={"year": 2025}),
    TextNode(text="借書的地方星期一不開門", metadata={"year": 2025}),
    TextNode(text="圖書館週二休館", metadata={"year": 2019}),
    TextNode(text="京都の天気は晴れです", metadata={"year": 2025}),
]


def hybrid(embedding: BaseEmbedding, year: int, k: int = 2) -> BaseRetriever:
    filters = MetadataFilters(filters=[MetadataFilter(key="year", value=year)])
    words = HanRetriever.from_nodes(NODES, similarity_top_k=k, filters=filters)
    vectors = VectorStoreIndex(NODES, embed_model=embedding)
    return QueryFusionRetriever(
        [words, vectors.as_retriever(similarity_top_k=k, filters=filters)],
        mode=FUSION_MODES.RECIPROCAL_RANK,
        similarity_top_k=k,
        # The question is not rewritten, so the language model is never called.
        num_queries=1,
        llm=MockLLM(),
    )


if __name__ == "__main__":
    for found in hybrid(resolve_embed_model(MODEL), 2025).retrieve(" ".join(sys.argv[1:])):
        print(f"{found.score:.4f} {found.text}")
