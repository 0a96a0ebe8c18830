import struct

import conjugation
import entries
import generate
import tables
from entries import Entry

GODAN_FORMS = ["未然形-一般", "連用形-一般", "終止形-一般", "仮定形-一般", "連用形-イ音便"]
ICHIDAN_FORMS = ["未然形-一般", "連用形-一般", "終止形-一般", "仮定形-一般"]


def verb(base, reading, kind, forms, lemma=None, cost=0):
    lemma, lemma_reading = lemma or (base, reading)
    pos = ("動詞", "一般", "*")
    return [
        Entry(text, "", pos, kind, form, base, reading, lemma, lemma_reading, cost)
        for form, text in forms
    ]


def godan(stem, reading, **more):
    texts = [stem + ending for ending in "かきくけい"]
    return verb(stem + "く", reading, "五段-カ行", zip(GODAN_FORMS, texts, strict=True), **more)


def ichidan(stem, reading, **more):
    texts = [stem, stem, stem + "る", stem + "れ"]
    return verb(stem + "る", reading, "下一段", zip(ICHIDAN_FORMS, texts, strict=True), **more)


def test_entries_come_from_a_compiled_dictionary():
    row = "動詞,一般,*,*,{},連用形-一般,カク,書く,書き,カキ,書く,カク,和,*,*,*,*,カキ,カク\0"
    rows = [row.format(kind).encode() for kind in ("五段-カ行", "文語四段-カ行")]
    tokens = b"".join(entries.TOKEN.pack(0, 0, 0, 7, at, 0) for at in (0, len(rows[0])))
    header = struct.pack("<10I", *[0] * 7, len(tokens), 0, 0).ljust(entries.HEADER_SIZE, b"\0")
    [entry] = entries.parse(header + tokens + b"".join(rows))
    assert (entry.text, entry.base, entry.base_reading, entry.cost) == ("書き", "書く", "カク", 7)


def test_a_verb_is_a_stem_and_endings_with_slots():
    [word] = conjugation.words(godan("書", "カク"))
    assert word.stem == "書"
    assert {("い", "past"), ("き", "continuative"), ("か", "negative")} <= word.endings
    assert ("き", "past") not in word.endings


def test_a_potential_form_joins_its_verb_unless_it_is_a_word_too():
    potential = godan("届", "トドク") + ichidan("届け", "トドケル", lemma=("届く", "トドク"))
    [word] = conjugation.words(potential)
    assert ("ける", "final") in word.endings
    first, second = conjugation.words(potential + ichidan("届け", "トドケル"))
    assert ("ける", "final") not in first.endings
    assert second.stem == "届け"


def test_rare_homographs_in_kana_and_stems_without_okurigana_are_dropped():
    rare = godan("か", "カク", lemma=("掻く", "カク"), cost=9000)
    short = ichidan("分", "ワケル", lemma=("分ける", "ワケル"))
    words = conjugation.words(godan("か", "カク", lemma=("書く", "カク")) + rare + short)
    assert [word.head.lemma for word in words] == ["書く"]


def test_stems_list_their_other_okurigana_in_normalised_characters():
    lemma = ("働く", "ハタラク")
    words = conjugation.words(godan("働", "ハタラク") + godan("働ら", "ハタラク", lemma=lemma))
    conjugations, stems = tables.inflections(words, {}, generate.folding(["動働"]))
    assert len(conjugations) == 1
    assert stems == ["動\t0 動 動ら", "動ら\t0 動 動ら"]


def test_a_stem_takes_the_spellings_of_its_dictionary_form():
    words = conjugation.words(godan("片付", "カタヅク") + godan("片づ", "カタヅク"))
    japanese = {"片づく": ["片付く"]}
    assert tables.inflections(words, japanese, str)[1] == ["片づ\t0 片づ 片付", "片付\t0"]
    assert tables.words(japanese, [], words, str) == {}
