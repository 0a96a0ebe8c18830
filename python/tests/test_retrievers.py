"""The retrievers, with the real LangChain and LlamaIndex."""

import asyncio
import doctest
import runpy
import subprocess
import sys
from pathlib import Path

import pytest
from langchain_core.documents import Document
from llama_index.core.base.embeddings.base import BaseEmbedding
from llama_index.core.schema import NodeRelationship, RelatedNodeInfo, TextNode
from llama_index.core.vector_stores import MetadataFilter, MetadataFilters

from tantivy_han import Index, langchain, llama_index

PASSAGES = {
    "a": ("臺灣的圖書館週一休館", {"book": "x", "year": 2020, "tags": ["p", "q"]}),
    "b": ("市立図書館は駅の前です", {"book": "x", "year": 2024, "tags": ["q"]}),
    "3": ("京都の図書館と天気の話です", {"book": "y", "year": 2025, "tags": []}),
}
DOCUMENTS = [Document(text, id=id, metadata=data) for id, (text, data) in PASSAGES.items()]
NODES = [TextNode(id_=id, text=text, metadata=data) for id, (text, data) in PASSAGES.items()]
QUESTION = '图书馆 -休馆 是"哪一天"？'


@pytest.mark.parametrize("module", [langchain, llama_index])
def test_the_docstrings(module):
    failed, attempted = doctest.testmod(module)
    assert attempted > failed == 0


def test_the_package_itself_needs_neither():
    code = "import sys, tantivy_han; assert not {'langchain_core', 'llama_index'} & {*sys.modules}"
    subprocess.run([sys.executable, "-c", code], check=True)


def test_langchain():
    retriever = langchain.HanRetriever.from_documents(DOCUMENTS, k=1)
    assert retriever.invoke(QUESTION) == asyncio.run(retriever.ainvoke(QUESTION)) == DOCUMENTS[:1]
    chain = retriever | (lambda found: found[0].id)
    assert chain.batch(["图书馆休馆", "天气"]) == ["a", "3"]
    [id] = retriever.add_documents([Document("高雄")])
    assert retriever.invoke("高雄") == [Document("高雄", id=id)]


@pytest.mark.parametrize(
    "own, given, expected",
    [
        ({}, {"filter": {"year": {">": 2020}}}, {"b", "3"}),
        ({}, {"filter": {"$or": [{"book": "y"}, {"tags": "p"}]}}, {"a", "3"}),
        ({"filter": {"book": "x"}}, {}, {"a", "b"}),
        ({"filter": {"book": "x"}}, {"filter": {"year": {"$gt": 2020}}}, {"b"}),
        ({"search_kwargs": {"filter": {"book": "x"}, "k": 1}}, {"sort": "-metadata.year"}, {"b"}),
        ({"search_kwargs": {"group_by": "metadata.book"}}, {"sort": "metadata.year"}, {"a", "3"}),
    ],
)
def test_langchain_passes_on_filters_and_options(own, given, expected):
    retriever = langchain.HanRetriever.from_documents(DOCUMENTS, **own)
    found = retriever.invoke("图书馆", **given)
    assert {document.id for document in found} == expected
    assert asyncio.run(retriever.ainvoke("图书馆", **given)) == found
    assert retriever.invoke(" ", **given) == []


def test_langchain_refuses_a_mistyped_option():
    with pytest.raises(ValueError, match="filters"):
        langchain.HanRetriever(filters={"book": "x"})
    with pytest.raises(TypeError, match="filters"):
        langchain.HanRetriever().invoke("图书馆", filters={"book": "x"})


def test_llama_index_gives_back_whole_nodes(tmp_path):
    node = NODES[0].model_copy(deep=True)
    node.relationships[NodeRelationship.SOURCE] = RelatedNodeInfo(node_id="book")
    llama_index.HanRetriever.from_nodes([node, *NODES[1:]], index=Index(tmp_path)).index.close()
    retriever = llama_index.HanRetriever(Index(tmp_path), 1)
    for [found] in (retriever.retrieve(QUESTION), asyncio.run(retriever.aretrieve(QUESTION))):
        assert found.node == node and found.score > 0
    assert retriever.index.delete(filter={"ref_doc_id": "book"}) == 1


def test_each_reads_passages_that_it_did_not_add():
    index = Index()
    index.add([{"id": 3, "text": "高雄", "metadata": {"a": 1}}])
    expected = Document("高雄", id="3", metadata={"a": 1})
    assert langchain.HanRetriever(index=index).invoke("高雄") == [expected]
    [found] = llama_index.HanRetriever(index).retrieve("高雄")
    assert found.node == TextNode(id_="3", text="高雄", metadata={"a": 1})


def on(key, operator, value):
    return MetadataFilter(key=key, operator=operator, value=value)


@pytest.mark.parametrize(
    "filters, condition, expected",
    [
        ([], "and", "ab3"),
        ([on("book", "==", "x"), on("year", ">", 2020)], "and", "b"),
        ([on("book", "!=", "x"), on("year", "<=", 2020)], "or", "a3"),
        ([on("year", "<", 2024), on("year", ">=", 2025)], "not", "b"),
        ([on("year", "in", [2020, 2025])], "and", "a3"),
        ([on("year", "nin", [2020, 2025])], "and", "b"),
        ([on("tags", "contains", "q")], "and", "ab"),
        ([on("tags", "any", ["p", "z"])], "and", "a"),
        ([on("tags", "all", ["p", "q"])], "and", "a"),
        ([on("tags", "is_empty", None)], "and", "3"),
        ([MetadataFilters(filters=[on("book", "==", "x")], condition="not")], "or", "3"),
    ],
)
def test_llama_index_passes_on_filters(filters, condition, expected):
    filters = MetadataFilters(filters=filters, condition=condition)
    retriever = llama_index.HanRetriever.from_nodes(NODES, filters=filters)
    assert {found.node_id for found in retriever.retrieve("图书馆")} == set(expected)


def test_llama_index_refuses_a_filter_that_it_cannot_apply():
    filters = MetadataFilters(filters=[on("book", "text_match", "x")])
    with pytest.raises(ValueError, match="TEXT_MATCH"):
        llama_index.HanRetriever(filters=filters).retrieve("图书馆")


class Topics(BaseEmbedding):
    """Stands in for a model that knows 借書 to be about libraries, and prefers it."""

    def _get_text_embedding(self, text):
        return [1.0, 0.0] if "借書" in text else [1.0, 0.5] if "館" in text else [0.0, 1.0]

    def _get_query_embedding(self, query):
        return [1.0, 0.0]

    async def _aget_query_embedding(self, query):
        return self._get_query_embedding(query)


def test_the_hybrid_example_fuses_words_and_vectors_under_one_filter():
    hybrid = runpy.run_path(str(Path(__file__).parents[1] / "examples/hybrid.py"))["hybrid"]
    found = hybrid(Topics(), 2025).retrieve("图书馆哪天休馆？")
    assert [node.text for node in found] == ["市立圖書館週一休館", "借書的地方星期一不開門"]
