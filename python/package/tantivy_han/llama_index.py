"""A LlamaIndex retriever. It needs the extra `tantivy-han[llama-index]`."""

import asyncio
from collections.abc import Iterable, Mapping
from typing import Any

from llama_index.core.callbacks import CallbackManager
from llama_index.core.retrievers import BaseRetriever
from llama_index.core.schema import BaseNode, NodeWithScore, QueryBundle, TextNode
from llama_index.core.vector_stores import (
    FilterCondition,
    FilterOperator,
    MetadataFilter,
    MetadataFilters,
)
from llama_index.core.vector_stores.utils import metadata_dict_to_node, node_to_metadata_dict

from tantivy_han import _retrieval
from tantivy_han._hits import Hit
from tantivy_han._index import Filter, Index

__all__ = ["HanRetriever"]

_OPERATORS = {
    FilterOperator.EQ: "$eq",
    FilterOperator.NE: "$ne",
    FilterOperator.GT: "$gt",
    FilterOperator.GTE: "$gte",
    FilterOperator.LT: "$lt",
    FilterOperator.LTE: "$lte",
    FilterOperator.IN: "$in",
    FilterOperator.NIN: "$nin",
    FilterOperator.ANY: "$in",
    FilterOperator.CONTAINS: "$eq",
}


class HanRetriever(BaseRetriever):
    """Finds the nodes of an `Index` that best answer a question.

    >>> retriever = HanRetriever.from_nodes([TextNode(text="臺灣的圖書館")])
    >>> retriever.retrieve("图书馆在哪里？")[0].text
    '臺灣的圖書館'

    Args:
        index: By default, a new one in memory.
        similarity_top_k: The most nodes to give.
        filters: What a node's metadata must hold: `MetadataFilters`, or the form that
            `Index.search` takes. `CONTAINS` looks in a list, and `TEXT_MATCH` is a `ValueError`.
        search_kwargs: More options of `Index.search`, in which a key is written as "metadata.book".
    """

    def __init__(
        self,
        index: Index | None = None,
        similarity_top_k: int = 4,
        *,
        filters: MetadataFilters | Filter | None = None,
        search_kwargs: Mapping[str, Any] | None = None,
        callback_manager: CallbackManager | None = None,
    ) -> None:
        super().__init__(callback_manager=callback_manager)
        self.index = Index() if index is None else index
        self.similarity_top_k = similarity_top_k
        self.filters = filters
        self.search_kwargs = dict(search_kwargs or {})

    @classmethod
    def from_nodes(cls, nodes: Iterable[BaseNode], **options: Any) -> "HanRetriever":  # noqa: ANN401
        """A retriever with these options, to whose index `nodes` are added."""
        retriever = cls(**options)
        retriever.add_nodes(nodes)
        return retriever

    def add_nodes(self, nodes: Iterable[BaseNode]) -> None:
        """Adds nodes in one commit. They come back with their relationships, but no embedding."""
        self.index.add(map(_to_passage, nodes))

    def _retrieve(self, query_bundle: QueryBundle) -> list[NodeWithScore]:
        own = self.filters
        filters = [_translate(own) if isinstance(own, MetadataFilters) else own]
        query, limit = query_bundle.query_str, self.similarity_top_k
        hits = _retrieval.retrieve(self.index, query, limit, filters, self.search_kwargs)
        return [NodeWithScore(node=_to_node(hit), score=hit.score) for hit in hits]

    async def _aretrieve(self, query_bundle: QueryBundle) -> list[NodeWithScore]:
        return await asyncio.to_thread(self._retrieve, query_bundle)


def _to_passage(node: BaseNode) -> dict[str, Any]:
    stored = node_to_metadata_dict(node, remove_text=True)
    return {
        "id": node.node_id,
        "text": node.get_content(),
        "metadata": node.metadata,
        "ref_doc_id": node.ref_doc_id,
        "node": {key: stored[key] for key in ("_node_type", "_node_content")},
    }


def _to_node(hit: Hit) -> BaseNode:
    text, metadata = _retrieval.text(hit), _retrieval.metadata(hit)
    if "node" not in hit.document:
        return TextNode(id_=str(hit.id), text=text, metadata=metadata)
    node = metadata_dict_to_node(hit.document["node"], text)
    # `Index.update` may have changed it.
    node.metadata = metadata
    return node


def _translate(filters: MetadataFilters | MetadataFilter) -> Filter:
    """Empty if it has no condition."""
    if isinstance(filters, MetadataFilter):
        return {filters.key: _condition(filters)}
    parts = [part for part in map(_translate, filters.filters) if part]
    if not parts:
        return {}
    if filters.condition == FilterCondition.NOT:
        return {"$not": {"$or": parts}}
    return {"$or" if filters.condition == FilterCondition.OR else "$and": parts}


def _condition(filter: MetadataFilter) -> object:
    if filter.operator == FilterOperator.IS_EMPTY:
        return [None, ""]
    if filter.operator == FilterOperator.ALL:
        return {"$and": filter.value if isinstance(filter.value, list) else [filter.value]}
    if filter.operator not in _OPERATORS:
        raise ValueError(f"the filter on {filter.key!r} cannot use {filter.operator.name}")
    return {_OPERATORS[filter.operator]: filter.value}
