"""A search index."""

import contextlib
import os
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, Literal
from uuid import UUID

from tantivy_han import _forks, _native
from tantivy_han._arguments import (
    FilePath,
    Source,
    count,
    expand_user,
    number,
    read_synonyms,
    read_words,
    several,
    string,
    strings,
)
from tantivy_han._errors import DriftError
from tantivy_han._hits import Hits, Id, lazy_hit

Filter = Mapping[str, Any]

MAX_BOOST = 1_000_000
"""It keeps scores far from the largest float of 32 bits."""


class Index:
    """Documents that can be searched in any script. It can be shared between threads.

    >>> index = Index(fields={"title": 3, "text": 1})
    >>> index.add([{"id": 1, "title": "臺灣的圖書館", "text": "週一不開", "year": 2024}])
    >>> hits = index.search("图书馆", filter={"year": 2024})
    >>> hits.total, hits[0].snippets
    (1, {'title': '臺灣的<b>圖書館</b>', 'text': '週一不開'})

    Any number of them may read one folder. Without `lock_timeout`, the first to write to it is its
    only writer until `close`.

    Args:
        path: The index's folder, which is created if need be. Without one it is in memory.
        fields: The keys to search, each with its boost. A dot leads into a dict. By default they
            are those that the folder was last written with, or "text" for a new index.
        exact_spelling: Those of `fields` in which the spelling as typed ranks first, as names need:
            中嶋 before 中島. By default the folder keeps its own.
        loose_spelling: Whether a word also finds its other spellings and forms: りんご, リンゴ.
        sound: Whether pinyin, zhuyin, kana and romaji find the words that are read so.
        regional_vocabulary: Whether 軟體 also finds 软件, and 鼠标 finds 滑鼠.
        synonyms: Lines in Solr's format: "北大, 北京大学", or "手機 => iPhone" for one direction.
            SudachiDict's are also read, and a `Path` stands for the lines of that file.
        dictionary: A compiled dictionary to use in place of the built-in one.
        user_dictionaries: Files of your own words, variants and synonyms. Later ones win.
        user_words: More lines in the format of those files, most simply one word each.
        encoding: The encoding of those files that are not in UTF-8 or UTF-16.
        lock_timeout: The seconds that a write waits for another to end. With it, this `Index`
            locks the folder only while it writes.
        reindex: Whether to index the documents again if the folder has other fields, or other
            dictionaries built it.
        strict: Whether a deletion that names a key or a type that no document has is a
            `ValueError`. By default it is an `UnknownKeyWarning`, given before it deletes.

    Raises:
        DriftError: If the folder needs that, and `reindex` is false.
        OSError: If the folder or a file cannot be read, or is damaged.
        ValueError: If a file or an entry is not valid, or the folder holds another kind of index.
    """

    def __init__(
        self,
        path: FilePath | None = None,
        *,
        fields: Mapping[str, float] | None = None,
        exact_spelling: Iterable[str] | None = None,
        loose_spelling: bool = True,
        sound: bool = False,
        regional_vocabulary: bool = False,
        synonyms: Iterable[str] | os.PathLike[str] = (),
        dictionary: FilePath | None = None,
        user_dictionaries: Iterable[FilePath] = (),
        user_words: Iterable[str] = (),
        encoding: str | None = None,
        lock_timeout: float | None = None,
        reindex: bool = False,
        strict: bool = False,
    ) -> None:
        folder = None if path is None else expand_user(path)
        compiled = None if dictionary is None else expand_user(dictionary)
        boosts = None if fields is None else _boosts(fields)
        exact = None if exact_spelling is None else strings("exact_spelling", exact_spelling)
        timeout = None if lock_timeout is None else number("lock_timeout", lock_timeout)
        words = read_words(user_dictionaries, user_words, encoding)
        rules = read_synonyms(synonyms, encoding)

        def open_with(words: list[Source]) -> _native.Index:
            dictionaries = _native.Dictionaries(compiled, words, rules)
            if folder is not None:
                os.makedirs(folder, exist_ok=True)
            index = _native.Index(
                None if folder is None else os.path.realpath(folder),
                dictionaries,
                fields=boosts,
                loose_spelling=loose_spelling,
                sound=sound,
                regional_vocabulary=regional_vocabulary,
                lock_timeout=timeout,
                reindex=reindex,
                exact_spelling=exact,
                strict=strict,
            )
            return _forks.watch(index)

        self._native: _native.Index | None
        try:
            self._native = open_with(words)
        except DriftError:
            # The first release also took some synonyms for user words, and built folders with them.
            with contextlib.suppress(DriftError, ValueError):
                self._native = open_with(words + rules)
                return
            raise

    def add(self, documents: Iterable[Mapping[Any, Any]]) -> None:
        """Adds documents, each in place of any that has its id.

        A document has an "id": a str, an int or a UUID. Each of the index's fields is a str, a
        list of them, or missing, except that the key "text" must be there if no fields were named.
        Other keys hold what JSON can. Dates and UUIDs are stored as strings, a `Decimal` as a
        float, NumPy's values as Python's, and NaN as `None`.

        When the call returns, all are searchable and safely on disk; if it raises, none was added.
        Ctrl-C stops it, unless the commit is within milliseconds of its end. Each call is one
        commit, so add many at a time. A generator may give more than fits in memory.

        Raises:
            TypeError, ValueError: If a document is not valid. The message tells which.
            LockedError: If another `Index` is writing to the folder.
            OSError: If the disk is full, or the folder is read-only. The index stays usable.
        """
        self._open().add(several("documents", documents))

    def update(self, documents: Iterable[Mapping[Any, Any]]) -> None:
        """Changes only the keys that each of `documents` has, in the document with its id.

        A dict or a list is replaced whole. It is one commit, as `add` is.

        Raises:
            KeyError: If no document has one of the ids. Nothing is changed then.
        """
        self._open().update(several("documents", documents))

    def delete(
        self, ids: Iterable[Id | UUID] | None = None, *, filter: Filter | None = None
    ) -> int:
        """Deletes the documents that have these ids or meet this filter, and tells how many.

        Raises:
            ValueError: If the filter is empty, as it would delete everything. With `strict`, also
                if it names a key or a type that no document has.
            LockedError: If another `Index` is writing to the folder.
        """
        if ids is not None and filter is None:
            return self._open().delete(several("ids", ids))
        if ids is not None or filter is None:
            raise TypeError("delete takes either ids or filter")
        if isinstance(filter, Mapping) and not filter:
            raise ValueError('filter is empty: {"id": {"!=": None}} deletes every document')
        return self._open().delete_where(filter)

    def compact(self) -> None:
        """Rewrites the index, so that no file holds anything of a deleted or replaced document."""
        self._open().compact()

    def get(self, id: Id | UUID) -> dict[str, Any] | None:
        """The document that has this id, if any."""
        return self._open().get(id)

    def search(
        self,
        query: str = "",
        limit: int = 10,
        *,
        offset: int = 0,
        filter: Filter | None = None,
        facets: Iterable[str] | None = None,
        disjunctive_facets: Iterable[str] = (),
        sort: str | Iterable[str] | None = None,
        boost_by: str | Mapping[str, float] | None = None,
        group_by: str | None = None,
        group_size: int = 1,
        match: Literal["best", "auto", "all", "any"] = "best",
        floor: float | None = None,
        syntax: bool = True,
        prefix: bool = False,
        snippet_chars: int = 150,
    ) -> Hits:
        """The documents that best match what a person typed, best first.

        Args:
            query: Keywords or a question. A hit has whatever is "quoted", and nothing that follows
                a minus sign. `title:` names a field, and no other key can be named. An empty query
                lists the documents if an option below names a key, and else finds nothing.
            limit: The most hits to give.
            offset: How many of the best to skip.
            filter: What a hit's keys must hold: `{"lang": "ja"}`, any of `{"lang": ["ja", "zh"]}`,
                none of `{"lang": {"!=": ["ja", "zh"]}}`, no value as in `{"lang": None}`, or a
                range as in `{"year": {">=": 2020, "<": 2025}}`. "$or" and "$and" take a list of
                filters, and "$not" takes one. MongoDB's names for the comparisons also work.
            facets: The keys whose values `Hits.facets` counts.
            disjunctive_facets: More such keys. Each is counted without the filter's conditions on
                that key, so that choosing one brand does not hide the others.
            sort: A key or several to order the hits by, each after a minus sign for the greatest
                first. Documents without it come last.
            boost_by: A key whose greater numbers or later dates raise a score, by up to 30%. A dict
                shares that among several keys by weight. A negative weight favours small values.
            group_by: A key for whose every value only the first hit is given. `limit`, `offset` and
                `Hits.total` then count groups.
            group_size: The most hits of each group. They come one after another.
            match: Whether a hit needs enough of the words, all of them, or any. "auto" asks for
                every content word if any document has them all, and is "best" otherwise.
            floor: The share of the query that is enough for "best", from 0 to 1.
            syntax: Whether quotes, signs and the like have a meaning, or are plain text.
            prefix: Whether the end of the query may be unfinished, as while it is being typed.
            snippet_chars: The most characters of text in a snippet.

        Filters, facets and sorts see the first 64 characters of a searched key, and none of "text".

        Raises:
            TypeError, ValueError: If an option is not valid, or the query is too long.
        """
        sorts = [sort] if isinstance(sort, str) else [] if sort is None else strings("sort", sort)
        hits, matches = self._open().search(
            string("query", query),
            match=match,
            floor=None if floor is None else number("floor", floor, most=1),
            syntax=syntax,
            prefix=prefix,
            filter=filter,
            facets=[] if facets is None else strings("facets", facets),
            disjunctive_facets=strings("disjunctive_facets", disjunctive_facets),
            sort=sorts,
            boost_by=[] if boost_by is None else _weights(boost_by),
            group_by=None if group_by is None else string("group_by", group_by),
            group_size=count("group_size", group_size),
            offset=count("offset", offset),
            limit=count("limit", limit),
            snippet_chars=count("snippet_chars", snippet_chars),
        )
        return Hits((lazy_hit(*hit) for hit in hits), matches)

    def close(self) -> None:
        """Lets another `Index` write to the folder. This one cannot be used again."""
        native, self._native = self._native, None
        if native is not None:
            native.release_writer()

    def __len__(self) -> int:
        return self._open().count()

    def __contains__(self, id: object) -> bool:
        """Whether a document has this id."""
        native = self._open()
        try:
            return native.contains(id)
        except (TypeError, ValueError):
            return False

    def __iter__(self) -> Iterator[dict[str, Any]]:
        """The documents that are there now, in no fixed order. Later writes do not affect it."""
        return self._open().documents()

    def __enter__(self) -> "Index":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _open(self) -> _native.Index:
        native = self._native
        if native is None:
            raise ValueError("the index is closed")
        return native


def _weights(boost_by: str | Mapping[str, float]) -> list[tuple[str, float]]:
    if isinstance(boost_by, str):
        return [(boost_by, 1)]
    if not isinstance(boost_by, Mapping) or not all(isinstance(key, str) for key in boost_by):
        raise TypeError('boost_by must be a key, or a dict of keys and weights: {"sold": 2}')
    limits = {"least": -MAX_BOOST, "most": MAX_BOOST}
    return [(key, number(f'boost_by["{key}"]', it, **limits)) for key, it in boost_by.items()]


def _boosts(fields: Mapping[str, float]) -> list[tuple[str, float]]:
    if not isinstance(fields, Mapping) or not all(isinstance(key, str) for key in fields):
        raise TypeError('fields must be a dict of keys and boosts, such as {"title": 3, "text": 1}')
    if not fields:
        raise ValueError("fields must have at least one key")
    return [(key, number(f'fields["{key}"]', boost, MAX_BOOST)) for key, boost in fields.items()]
