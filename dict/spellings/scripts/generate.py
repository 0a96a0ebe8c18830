"""Write the tables of the crate in dict/spellings, byte for byte the same each time.

From the root of the repository: PYTHONPATH=dict/scripts python3 dict/spellings/scripts/generate.py
"""

import bz2
import gzip
import math
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from itertools import chain

import chinese
import conjugation
import entries
import frequencies
import jmdict
import lexicons
import sources
import tables
import unidic
from forms import Zipf
from tables import Fold
from unreconciled import read_table

TABLES = sources.DICT / "spellings/tables"


def folding(variant_groups: Iterable[str]) -> Fold:
    """Return the tokenizer's normalisation, as far as words need it. It drops middle dots."""
    table = {ord(member): group[0] for group in variant_groups for member in group[1:]}
    table |= {ord("ヶ"): "ケ", ord("ヵ"): "カ", ord("・"): ""}
    repeated = re.compile(f"([{entries.KANJI}])(々+)")

    def fold(text: str) -> str:
        folded = unicodedata.normalize("NFKC", text).lower().translate(table)
        return repeated.sub(lambda match: match[1] * len(match[0]), folded)

    return fold


def zipf_of(language: str, fold: Fold) -> Zipf:
    """Return the frequencies of normalised words, down to the rarest that wordfreq has."""
    pack = gzip.decompress(sources.read("wordfreq", f"large_{language}.msgpack.gz"))
    shares: dict[str, float] = defaultdict(float)
    for word, share in frequencies.unpack(pack):
        shares[fold(word)] += share
    zipfs = {word: round(math.log10(it * frequencies.WORDS), 2) for word, it in shares.items()}
    return lambda word: zipfs.get(word, 0.0)


def _unihan(name: str) -> str:
    return bz2.decompress(sources.read("unicode-data", f"Unihan_{name}.txt.bz2")).decode()


def main() -> None:
    """Write the four tables."""
    fold = folding(read_table("variants.txt"))
    in_japanese, in_chinese = zipf_of("ja", fold), zipf_of("zh", fold)
    unidic_entries = list(entries.parse(sources.read("unidic-lite", "sys.dic")))
    index = jmdict.Index(jmdict.read())

    links = chain(index.spellings(), unidic.spellings(unidic_entries, in_japanese))
    kept = (link for link in links if not index.tells_apart(*link))
    japanese = tables.japanese_words(tables.folded(kept, fold), in_japanese, in_chinese)

    listed = (sources.EDITED / "cantonese-variants.txt").read_text(encoding="utf-8").splitlines()
    cantonese = tables.folded(chinese.listed_variants(listed), fold)
    everyday = chinese.everyday_characters(_unihan("OtherMappings"))
    cedict_entries = lexicons.cedict()
    cedict = tables.folded(chinese.cedict_variants(cedict_entries, everyday), fold)
    headwords = {fold(entry.traditional) for entry in cedict_entries}
    # The tags of names start with nr, ns or nt.
    in_use = (fold(it.text) for it in lexicons.jieba() if not re.match("n[rst]", it.tag))
    in_use = (word for word in in_use if in_chinese(word) < tables.CHINESE_WORD_ZIPF)
    phonetics = chinese.phonetics(_unihan("DictionaryLikeData"))
    cedict |= set(chinese.by_analogy(cedict, headwords, in_use, phonetics))
    unihan = tables.folded(chinese.unihan_variants(_unihan("Variants")), fold)
    characters = tables.characters(cedict | unihan, cantonese, set(map(fold, everyday)))

    inflected = conjugation.words(unidic_entries)
    conjugations, stems = tables.inflections(inflected, japanese, fold)
    for name, lines in {
        "conjugations": conjugations,
        "stems": stems,
        "words": tables.lines(tables.words(japanese, cedict | cantonese, inflected, fold)),
        "characters": tables.lines(characters),
    }.items():
        text = "".join(f"{line}\n" for line in lines)
        (TABLES / f"{name}.txt").write_text(text, encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
