"""Read UniDic's entries, with the columns that tell how a word is conjugated and spelt."""

import csv
import re
import struct
from collections.abc import Iterator
from dataclasses import dataclass

HEADER_SIZE = 72
TOKEN = struct.Struct("<HHHhII")
KANJI = "々\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff"
NOT_KANJI = re.compile(f"[^{KANJI}]")


@dataclass(frozen=True)
class Entry:
    """One written form of one word."""

    text: str
    reading: str
    part_of_speech: tuple[str, ...]
    conjugation: str
    form: str
    # The dictionary form in this spelling.
    base: str
    base_reading: str
    # The headword that UniDic files it under: 書く for かける too, where that means "can write".
    lemma: str
    lemma_reading: str
    # The rarer the word, the higher.
    cost: int


def parse(dictionary: bytes) -> Iterator[Entry]:
    """Parse a compiled MeCab dictionary, leaving out classical conjugations."""
    trie_size, tokens_size = struct.unpack_from("<10I", dictionary)[6:8]
    tokens = HEADER_SIZE + trie_size
    features = tokens + tokens_size
    for _, _, _, cost, offset, _ in TOKEN.iter_unpack(dictionary[tokens:features]):
        start = features + offset
        row = next(csv.reader([dictionary[start : dictionary.index(b"\0", start)].decode()]))
        if not row[4].startswith("文語"):
            yield Entry(
                text=row[8],
                reading=row[17],
                part_of_speech=tuple(row[:3]),
                conjugation=row[4],
                form=row[5],
                base=row[10],
                base_reading=row[18],
                lemma=row[7],
                lemma_reading=row[6],
                cost=cost,
            )


def kanji_of(text: str) -> str:
    """Return `text` without its kana."""
    return NOT_KANJI.sub("", text)
