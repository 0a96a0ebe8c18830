"""Collect Chinese and transliterated names."""

import random
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping

import sources
from lexicons import CedictEntry, Word

Row = tuple[str, str, float]
"""A line of a name list: role, text and count."""

# The count that marks a name as certain. jieba's tags are guesses, and stay below it.
CERTAIN = 1000
SAMPLES = 20_000
SHARE_OF_ONE_CHARACTER_GIVEN_NAMES = 0.25
# A character in fewer transliterations than this came from a mistagged word.
LEAST_TRANSLITERATIONS = 3

LIFE_DATES = re.compile(r"\((c\. ?)?\d*( BC)?-(c\. ?)?\d*( BC)?\)")
PLACE = re.compile(
    r"\b(city|capital|country|county|district|island|islands|lake|province|republic|river|state"
    r"|town)\b",
    re.IGNORECASE,
)


def given_characters() -> tuple[Counter[str], Counter[str]]:
    """Return the characters of men's and of women's given names."""
    lines = sources.read("ngender", "charfreq.csv").decode("utf-8").splitlines()[1:]
    rows = [line.split(",") for line in lines]
    male = Counter({char: int(count) for char, count, _ in rows})
    female = Counter({char: int(count) for char, _, count in rows})
    return +male, +female


def full_names(
    jieba: Iterable[Word], cedict: list[CedictEntry], surnames: Mapping[str, float]
) -> dict[str, int]:
    """Return the listed names that are a surname and a given name."""
    headwords = {entry.simplified for entry in cedict}
    names = {
        word.text: min(word.frequency, CERTAIN - 1)
        for word in jieba
        if word.tag in ("nr", "nrfg")
        and word.text not in headwords
        and given_name(word.text, surnames)
    }
    for entry in cedict:
        given = given_name(entry.simplified, surnames)
        if given and _names_a_person(entry, len(entry.simplified) - len(given)):
            names[entry.simplified] = CERTAIN
    return names


def given_name(name: str, surnames: Mapping[str, float]) -> str:
    """Return what follows the surname in `name`, or nothing if it has no such shape."""
    for length in (2, 1):
        if name[:length] in surnames and 1 <= len(name) - length <= 2:
            return name[length:]
    return ""


def _names_a_person(entry: CedictEntry, surname_length: int) -> bool:
    capitals = [index for index, sound in enumerate(entry.syllables) if sound[0].isupper()]
    return capitals == [0, surname_length] and bool(LIFE_DATES.search(entry.definition))


def transliterations(jieba: Iterable[Word], cedict: list[CedictEntry]) -> tuple[set[str], set[str]]:
    """Return the transliterated names of people, and those of places."""
    names = {word.text for word in jieba if word.tag == "nrt"}
    for entry in cedict:
        if "·" in entry.simplified:
            names.update(entry.simplified.split("·"))
        elif entry.is_proper and "(name)" in entry.definition:
            names.add(entry.simplified)
    names -= {entry.simplified for entry in cedict if not entry.is_proper}
    uses = Counter("".join(names))
    names = {
        name
        for name in names
        if len(name) > 1 and all(uses[char] >= LEAST_TRANSLITERATIONS for char in name)
    }
    places = {entry.simplified for entry in cedict if PLACE.search(entry.definition)}
    return names - places, names & places


def samples(surnames: Mapping[str, float], genders: tuple[Counter[str], ...]) -> Iterator[Row]:
    """Make up names in the proportions of the population."""
    generator = random.Random(0)

    def draw(weights: Mapping[str, float], count: int) -> list[str]:
        return generator.choices(list(weights), list(weights.values()), k=count)

    count = SAMPLES // len(genders)
    for gender in genders:
        draws = draw(surnames, count), draw(gender, count), draw(gender, count)
        for surname, first, second in zip(*draws, strict=True):
            is_short = generator.random() < SHARE_OF_ONE_CHARACTER_GIVEN_NAMES
            yield "chinese_sample", f"{surname} {first}{'' if is_short else second}", 1
