"""Decide which characters are variants of each other, and which one stands for them."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable
from itertools import combinations, product

from grouping import connected
from opencc_tables import Table
from variant_overrides import OverrideError, Overrides

BIG5_EVERYDAY = range(0xA440, 0xC67F)
BIG5_LESS_COMMON = range(0xC940, 0xF9D6)

Preference = Callable[[str], tuple[int, ...]]
"""A sort key under which a group's normalised form is the greatest."""


def build(
    pairs: Iterable[tuple[str, str]], overrides: Overrides, preference: Preference
) -> list[str]:
    """Return the sorted groups, each with its normalised form first."""
    separated = separated_pairs(overrides)
    links = ["".join(pair) for pair in pairs if frozenset(pair) not in separated]
    groups = []
    for members in connected(links + overrides.joined):
        _check(members, separated)
        chosen = [member for member in members if member in overrides.forms]
        if len(chosen) > 1:
            raise OverrideError(f"{' and '.join(chosen)} are both the form of one group")
        form = max(chosen or members, key=preference)
        groups.append(form + "".join(sorted(set(members) - {form})))
    return sorted(groups)


def separated_pairs(overrides: Overrides) -> set[frozenset[str]]:
    """Return every pair of characters that an `apart` rule puts on different sides."""
    return {
        frozenset(pair)
        for sides in overrides.apart
        for one, other in combinations(sides, 2)
        for pair in product(one, other)
    }


def prefer_taiwan_form(
    to_traditional: Table, to_taiwan: Table, frequency: Counter[str]
) -> Preference:
    """Prefer Taiwan's standard characters, and among them the most frequent."""

    def preference(character: str) -> tuple[int, ...]:
        # Big5 alone will not do: it holds 体 and 机 as rare characters in their own right.
        standard = any(
            character in to_taiwan.get(traditional, [traditional])
            for traditional in to_traditional.get(character, [character])
        )
        return standard, _big5_level(character), frequency[character], -ord(character)

    return preference


def normaliser(groups: Iterable[str]) -> Callable[[str], str]:
    """Return a function that folds width, case and variants as the tokenizer does."""
    forms = {ord(member): group[0] for group in groups for member in group}
    return lambda text: unicodedata.normalize("NFKC", text).lower().translate(forms)


def fold_japanese_signs(word: str) -> str:
    """Write out 々 and enlarge ヶ and ヵ, as the tokenizer does."""
    return re.sub("([\u3400-\u9fff])々", r"\1\1", word).translate(str.maketrans("ヶヵ", "ケカ"))


def _check(members: list[str], separated: set[frozenset[str]]) -> None:
    for member in members:
        # The tokenizer applies NFKC first, so it would never look such a character up.
        if unicodedata.normalize("NFKC", member) != member:
            raise OverrideError(f"U+{ord(member):04X} changes under NFKC")
    for one, other in combinations(members, 2):
        if frozenset((one, other)) in separated:
            raise OverrideError(f"{one} and {other} must stay apart but meet in {''.join(members)}")


def _big5_level(character: str) -> int:
    code = int.from_bytes(character.encode("big5", errors="ignore"))
    return 2 if code in BIG5_EVERYDAY else 1 if code in BIG5_LESS_COMMON else 0
