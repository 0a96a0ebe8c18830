"""Find the variants of Chinese words and characters that the tokenizer leaves apart."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import permutations

from character_groups import BIG5_EVERYDAY
from forms import HAN, Link
from lexicons import CedictEntry

VARIANT_NOTE = re.compile(r"(?:^|/|\()(?:(?!erhua)\w+ )?(?:variant of|also written) ([^\s|\[,/)]+)")
# The specialised variants are left out, as they hold for only some senses.
UNIHAN_VARIANTS = re.compile(
    r"^U\+(\w+)\tk(?:Semantic|Z|Simplified|Traditional)Variant\t(.*)", re.MULTILINE
)
# The first level of China's table of standard characters.
EVERYDAY_IN_CHINA = 3500

# The classes of each character's phonetic component.
Phonetics = Mapping[str, set[str]]


def cedict_variants(entries: Iterable[CedictEntry], everyday: set[str]) -> Iterator[Link]:
    """Link the entries that are called variants, or that differ in nothing but a character.

    An `everyday` character is a variant in only a rare sense.
    """
    alike = defaultdict(list)
    for entry in entries:
        word = entry.traditional
        if word in everyday or not HAN.fullmatch(word):
            continue
        for other in VARIANT_NOTE.findall(entry.definition):
            if len(other) == len(word) and HAN.fullmatch(other):
                yield from [(word, other), (other, word)]
        if len(word) > 1:
            alike[entry.syllables, entry.definition].append(word)
    for words in alike.values():
        yield from permutations(words, 2)


def by_analogy(
    variants: Iterable[Link], headwords: set[str], other_words: Iterable[str], phonetics: Phonetics
) -> Iterator[Link]:
    """Link a headword with a word that is none, if `variants` swap the same two characters.

    蕃茄 is called a variant of 番茄. So 蕃薯, which people write but no entry explains, is 番薯.
    The characters must have one phonetic component, or this would link mere homophones.
    """
    swaps = defaultdict(set)
    for one, other in variants:
        changed = [pair for pair in zip(one, other, strict=False) if pair[0] != pair[1]]
        if len(one) > 1 and len(changed) == 1:
            [(old, new)] = changed
            if phonetics.get(old, set()) & phonetics.get(new, set()):
                swaps[old].add(new)
    for word in other_words:
        if len(word) > 1 and word not in headwords:
            for at, character in enumerate(word):
                for swapped in (word[:at] + it + word[at + 1 :] for it in swaps[character]):
                    if swapped in headwords:
                        yield from [(word, swapped), (swapped, word)]


def unihan_variants(text: str) -> Iterator[Link]:
    """Link the characters of Unihan_Variants."""
    for code, others in UNIHAN_VARIANTS.findall(text):
        for other in re.findall(r"U\+(\w+)", others):
            yield from permutations([chr(int(code, 16)), chr(int(other, 16))])


def phonetics(text: str) -> Phonetics:
    """Read Unihan_DictionaryLikeData."""
    rows = re.findall(r"^U\+(\w+)\tkPhonetic\t(.*)", text, re.MULTILINE)
    return {chr(int(code, 16)): set(re.findall(r"\d+", classes)) for code, classes in rows}


def listed_variants(lines: Iterable[str]) -> Iterator[Link]:
    """Link the members of each line."""
    for line in lines:
        yield from permutations(line.partition("#")[0].split(), 2)


def everyday_characters(mappings: str) -> set[str]:
    """Return those of China, Taiwan and Japan, given Unihan_OtherMappings."""
    everyday = set()
    for code, name, value in re.findall(r"^U\+(\w+)\t(\w+)\t(\S+)", mappings, re.MULTILINE):
        if (
            name == "kJoyoKanji"
            or (name == "kTGH" and int(value.partition(":")[2]) <= EVERYDAY_IN_CHINA)
            or (name == "kBigFive" and int(value, 16) in BIG5_EVERYDAY)
        ):
            everyday.add(chr(int(code, 16)))
    return everyday
