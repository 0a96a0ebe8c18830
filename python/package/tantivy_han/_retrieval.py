"""What the retrievers for LangChain and LlamaIndex share.

A passage is stored as `{"id": …, "text": …, "metadata": {…}}`.
"""

from collections.abc import Mapping
from typing import Any

from tantivy_han._hits import Hit, Hits
from tantivy_han._index import Filter, Index

METADATA = "metadata"


def retrieve(
    index: Index, query: str, limit: int, filters: list[Filter | None], options: Mapping[str, Any]
) -> Hits:
    """The passages whose metadata meets all of `filters`. `options` are those of `Index.search`."""
    if not query.strip():
        # With a filter, `search` would list the passages.
        return Hits()
    # A question is plain text: its quotes and minus signs are no operators.
    options = {"syntax": False, **options}
    required = [{METADATA: conditions} for conditions in filters if conditions]
    return index.search(query, limit, filter={"$and": required} if required else None, **options)


def text(hit: Hit) -> str:
    found = hit.document.get("text") or ""
    return found if isinstance(found, str) else "\n".join(filter(None, found))


def metadata(hit: Hit) -> dict[str, Any]:
    return hit.document.get(METADATA) or {}
