"""Find the nouns that are also written with kana for some of their kanji: 子供 and 子ども."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable

from entries import KANJI, Entry, kanji_of

SPELLING = re.compile(f"[ぁ-ん]*[{KANJI}][{KANJI}ぁ-ん]*")


def groups(entries: Iterable[Entry], is_common: Callable[[str], bool]) -> list[set[str]]:
    """Return each pair of spellings of a common word, of which one has kana for a kanji."""
    # A spelling that is mostly another word would find that.
    commonest: dict[str, Entry] = {}
    for entry in sorted(entries, key=lambda entry: entry.cost):
        if SPELLING.fullmatch(entry.text) and entry.part_of_speech[1] != "固有名詞":
            commonest.setdefault(entry.text, entry)
    spellings = defaultdict(set)
    for entry in commonest.values():
        if entry.part_of_speech[0] == "名詞" and len(entry.text) > 1:
            spellings[entry.lemma, entry.reading].add(entry.text)
    return [
        {whole, mixed}
        for _, group in sorted(spellings.items())
        for whole in sorted(group)
        for mixed in sorted(group)
        if _has_kana_for_kanji(mixed, whole) and (is_common(whole) or is_common(mixed))
    ]


def _has_kana_for_kanji(mixed: str, whole: str) -> bool:
    rest = iter(kanji_of(whole))
    kanji = kanji_of(mixed)
    # One kana beside one kanji is mostly a particle and a word: 気が, の中.
    is_telling = len(mixed) > 2 or mixed[0] in "おご"
    return is_telling and len(kanji) < len(kanji_of(whole)) and all(it in rest for it in kanji)
