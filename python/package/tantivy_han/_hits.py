"""What a search gives."""

from collections.abc import Iterable
from dataclasses import dataclass, field, fields
from typing import TYPE_CHECKING, Any, NamedTuple

from tantivy_han import _native

Id = str | int
Facets = dict[str, dict[Any, int]]


@dataclass(frozen=True)
class Hit:
    """A document that a search found. Its snippets are made when one is first read."""

    id: Id
    score: float
    """Higher is better. It compares the hits of one search, and means nothing between two."""
    document: dict[str, Any]
    """As it was added, in the types that JSON has."""
    snippet: str
    """The snippet of "text", or of the first field if that key is not searched."""
    highlights: list[tuple[int, int]]
    """The start and end of each of `snippet`'s matches, as indices into that field's text.

    For a list, the text is its strings joined by newlines.
    """
    snippets: dict[str, str] = field(default_factory=dict)
    """The part of each field that best shows the match, as escaped HTML with matches in `<b>`."""

    def __getstate__(self) -> dict[str, Any]:
        return {it.name: getattr(self, it.name) for it in fields(self)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        for name, value in state.items():
            object.__setattr__(self, name, value)

    # Hidden from type checkers, which would then accept any attribute.
    if not TYPE_CHECKING:
        # So that `vars(hit)` has the snippets too.
        __dict__ = property(__getstate__)

        def __getattr__(self, name: str) -> object:
            if name in ("snippet", "highlights", "snippets"):
                snippets, main, highlights = self._source.make()
                made = {"snippet": snippets[main][1], "highlights": highlights}
                self.__setstate__({**made, "snippets": dict(snippets)})
            return object.__getattribute__(self, name)


def lazy_hit(score: float, document: dict[str, Any], source: _native.Snippets) -> Hit:
    hit = object.__new__(Hit)
    known = {"id": document["id"], "score": score, "document": document}
    hit.__setstate__({**known, "_source": source})
    return hit


class _Counts(NamedTuple):
    total: int
    facets: Facets


class Hits(list[Hit]):
    """A page of hits, which also knows about the other matches of its search.

    Each property is worked out when it is first read, from the commit that was searched.
    A pickle or a copy has all of them.
    """

    # Not `functools.cached_property`, which has one lock for all objects before Python 3.12.
    _counts: _Counts
    _correction: str | None

    def __init__(self, hits: Iterable[Hit] = (), matches: _native.Matches | None = None) -> None:
        super().__init__(hits)
        if matches is None:
            self._counts, self._correction = _Counts(len(self), {}), None
        else:
            self._matches = matches

    @property
    def total(self) -> int:
        """How many documents match on all pages, or with `group_by`, how many groups."""
        return self._count().total

    @property
    def facets(self) -> Facets:
        """For each key of `facets=`, how many matches have each value, the commonest first."""
        return self._count().facets

    @property
    def correction(self) -> str | None:
        """The query as it was probably meant, if it seems mistyped. It is plain text, not HTML.

        Its words come only from documents that meet the filter.
        """
        if not hasattr(self, "_correction"):
            self._correction = self._matches.correction()
        return self._correction

    def __getstate__(self) -> dict[str, object]:
        return {"_counts": self._count(), "_correction": self.correction}

    def _count(self) -> _Counts:
        if not hasattr(self, "_counts"):
            total, facets = self._matches.count()
            self._counts = _Counts(total, {key: _as_dict(counts) for key, counts in facets})
        return self._counts


def _as_dict(counts: list[tuple[Any, int]]) -> dict[Any, int]:
    facet: dict[Any, int] = {}
    for value, count in counts:
        # To a dict, True is the same key as 1.
        facet[value] = facet.get(value, 0) + count
    return facet
