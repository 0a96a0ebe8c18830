"""Read Japanese words and names in hiragana."""

import bz2
import math
import re
from collections.abc import Callable, Iterable, Iterator

import japanese_names
import lexicons
import sources
from character_groups import fold_japanese_signs

WRITTEN = re.compile(r"[〇〆ぁ-ゖァ-ヺー\u3400-\u9fff\U00020000-\U0003ffff]+")
KANA = re.compile(r"[ぁ-ゖァ-ヺー]+")
# ぢ and づ sound as じ and ず, and romaji spells them alike.
TO_KEY = {code: code - 0x60 for code in range(ord("ァ"), ord("ヶ") + 1)} | str.maketrans(
    "ぢづヂヅ", "じずじず"
)
PRONUNCIATION, SPELLING = 9, 17
# MeCab's costs leave out those of joining words, so even the commonest word takes some bits.
LEAST_COST = 6
UNIDIC_COST_PER_BIT = lexicons.UNIDIC_COST_SCALE * math.log(2)
# They also hardly tell everyday kanji from rare ones, nor favour a suffix after a word.
RARE_KANJI_COST, SUFFIX_BONUS = 5, 3
SURNAME_COST, GIVEN_NAME_COST = 16, 24
# Words in kana alone are spelled by their sound. Only short ones are needed, to join others.
LONGEST_PLAIN_KANA = 3


def words(normalise: Callable[[str], str]) -> Iterator[tuple[str, str, float]]:
    """Yield each key, word and cost. A cost is roughly the bits that it takes to pick the word."""
    rows = lexicons.unidic_rows(sources.read("unidic-lite", "sys.dic"))
    return keyed((*unidic_readings(rows, _official_kanji()), *_names()), normalise)


def _official_kanji() -> set[str]:
    """Return the kanji that Japan lists for everyday use and for names."""
    text = bz2.decompress(sources.read("unicode-data", "Unihan_OtherMappings.txt.bz2")).decode()
    codes = re.findall(r"^U\+(\w+)\tk(?:Joyo|Jinmeiyo)Kanji", text, re.MULTILINE)
    return {chr(int(code, 16)) for code in codes}


def keyed(
    readings: Iterable[tuple[str, str, float]], normalise: Callable[[str], str]
) -> Iterator[tuple[str, str, float]]:
    """Turn kana into keys and words into their normalised form, and drop what is not needed."""
    for kana, written, cost in readings:
        word = normalise(fold_japanese_signs(written))
        key = kana.translate(TO_KEY)
        is_plain = word.translate(TO_KEY) == key and not re.search("[ーぢづヂヅ]|.[ウう]", word)
        is_needed = not is_plain or len(word) <= LONGEST_PLAIN_KANA
        if is_needed and KANA.fullmatch(key) and WRITTEN.fullmatch(word):
            yield key, word, cost


def unidic_readings(
    rows: Iterable[tuple[list[str], int]], official_kanji: set[str]
) -> Iterator[tuple[str, str, float]]:
    """Yield the kana of each row, and its sound too where は, へ or を stands for another."""
    for row, unidic_cost in rows:
        cost = LEAST_COST + max(unidic_cost, 0) / UNIDIC_COST_PER_BIT
        cost += RARE_KANJI_COST * any(it >= "\u3400" and it not in official_kanji for it in row[8])
        cost -= SUFFIX_BONUS * (row[0] == "接尾辞")
        kana, sound = row[SPELLING], row[PRONUNCIATION]
        yield kana, row[8], cost
        if kana[-1:] + sound[-1:] in ("ハワ", "ヘエ", "ヲオ"):
            yield kana[:-1] + sound[-1], row[8], cost


def _names() -> Iterator[tuple[str, str, float]]:
    for surname, _, kana, *_ in japanese_names.table("last_name_org.csv"):
        yield kana, surname, SURNAME_COST
    for gender in ("man", "woman"):
        for kana, _, *spellings in japanese_names.table(f"first_name_{gender}_org.csv"):
            yield from ((kana, spelling, GIVEN_NAME_COST) for spelling in spellings)
