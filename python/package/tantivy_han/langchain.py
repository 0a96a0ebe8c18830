"""A LangChain retriever. It needs the extra `tantivy-han[langchain]`."""

import uuid
from collections.abc import Iterable, Iterator
from typing import Any

from langchain_core.callbacks import (
    AsyncCallbackManagerForRetrieverRun,
    CallbackManagerForRetrieverRun,
)
from langchain_core.documents import Document
from langchain_core.retrievers import BaseRetriever
from langchain_core.runnables import run_in_executor
from pydantic import ConfigDict, Field

from tantivy_han import _retrieval
from tantivy_han._index import Index

__all__ = ["HanRetriever"]


class HanRetriever(BaseRetriever):
    """Finds the passages of an `Index` that best answer a question.

    >>> retriever = HanRetriever.from_documents([Document("臺灣的圖書館", metadata={"year": 2024})])
    >>> retriever.invoke("图书馆在哪里？", filter={"year": {">=": 2020}})[0].page_content
    '臺灣的圖書館'

    `invoke` also takes `k`, `filter` and the options of `Index.search`. A passage must meet both
    that filter and the retriever's own.
    """

    # A mistyped `filters=` must not pass for no filter.
    model_config = ConfigDict(extra="forbid")

    index: Index = Field(default_factory=Index)
    k: int = 4
    """The most passages to give."""
    filter: dict[str, Any] | None = None
    """What a passage's metadata must hold, in the form that `Index.search` takes."""
    search_kwargs: dict[str, Any] = Field(default_factory=dict)
    """More options of `Index.search`, in which a key is written as "metadata.book"."""

    @classmethod
    def from_documents(cls, documents: Iterable[Document], **options: Any) -> "HanRetriever":  # noqa: ANN401
        """A retriever with these options, to whose index `documents` are added."""
        retriever = cls(**options)
        retriever.add_documents(documents)
        return retriever

    def add_documents(self, documents: Iterable[Document]) -> list[str]:
        """Adds passages in one commit, and gives their ids. One without an id gets a new one."""
        ids: list[str] = []

        def passages() -> Iterator[dict[str, Any]]:
            for document in documents:
                ids.append(document.id or str(uuid.uuid4()))
                yield {"id": ids[-1], "text": document.page_content, "metadata": document.metadata}

        self.index.add(passages())
        return ids

    def _get_relevant_documents(
        self,
        query: str,
        *,
        run_manager: CallbackManagerForRetrieverRun,
        **options: Any,  # noqa: ANN401
    ) -> list[Document]:
        # As in a vector store's retriever, `search_kwargs` may have the filter and `k` too.
        defaults = dict(self.search_kwargs)
        filters = [self.filter, defaults.pop("filter", None), options.pop("filter", None)]
        options = defaults | options
        k = options.pop("k", self.k)
        hits = _retrieval.retrieve(self.index, query, k, filters, options)
        return [
            Document(_retrieval.text(hit), id=str(hit.id), metadata=_retrieval.metadata(hit))
            for hit in hits
        ]

    async def _aget_relevant_documents(
        self,
        query: str,
        *,
        run_manager: AsyncCallbackManagerForRetrieverRun,
        **options: Any,  # noqa: ANN401
    ) -> list[Document]:
        return await run_in_executor(
            None, self._get_relevant_documents, query, run_manager=run_manager.get_sync(), **options
        )
