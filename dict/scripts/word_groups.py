"""Group words: spellings of one word, and regional names for one thing."""

from collections.abc import Callable, Iterable
from itertools import combinations

from grouping import connected
from opencc_tables import Table
from variant_overrides import OverrideError, Overrides

Normalise = Callable[[str], str]


def spellings(
    pairs: Iterable[tuple[str, str]], overrides: Overrides, normalise: Normalise
) -> list[list[str]]:
    """Return the sorted groups of spellings that still differ once normalised.

    A group starts with the first of its spellings to be named, in the overrides or else in `pairs`.
    """
    added = [[normalise(word) for word in words] for words in overrides.words]
    refused = {
        frozenset(map(normalise, pair))
        for words in overrides.refused_words
        for pair in combinations(words, 2)
    }
    derived = [
        (normalise(one), normalise(other)) for one, other in pairs if len(one) == len(other) > 1
    ]
    kept = [pair for pair in derived if pair[0] != pair[1] and frozenset(pair) not in refused]
    groups = connected([*added, *kept])
    for group in groups:
        for one, other in combinations(group, 2):
            if frozenset((one, other)) in refused:
                raise OverrideError(f"{one} and {other} are refused but meet in {' '.join(group)}")
    return sorted([term, *sorted(others)] for term, *others in groups)


def differing_only_in(
    pairs: Iterable[tuple[str, str]], separated: set[frozenset[str]], normalise: Normalise
) -> list[tuple[str, str]]:
    """Keep the pairs of words whose every difference is a pair of `separated` characters."""
    return [
        (one, other)
        for one, other in pairs
        if len(one) == len(other)
        and all(
            normalise(a) == normalise(b) or frozenset((a, b)) in separated
            for a, b in zip(one, other, strict=True)
        )
    ]


def regional(tables: Iterable[Table], normalise: Normalise) -> list[list[str]]:
    """Return one sorted group for each row of `tables`, the regional words first.

    Rows are not joined, as a word may have two senses: 文件 is a file (檔案) on the mainland
    and a document (文檔) in Taiwan.
    """
    groups: dict[frozenset[str], list[str]] = {}
    for table in tables:
        for mainland, local in table.items():
            words = [normalise(word) for word in (*local, mainland) if len(word) > 1]
            distinct = list(dict.fromkeys(words))
            if len(distinct) > 1:
                groups.setdefault(frozenset(distinct), distinct)
    return sorted(groups.values())
