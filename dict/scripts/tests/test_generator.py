from collections import Counter

import pytest

import character_groups
import opencc_tables
import word_groups
from unreconciled import differences
from variant_overrides import OverrideError, parse

TO_TRADITIONAL = opencc_tables.parse("# comment\n\n体\t體\n台\t臺 台\n峰\t峯\n连\t連\n联\t聯\n")
PAIRS = [*opencc_tables.pairs(TO_TRADITIONAL), ("連", "聯")]
NORMALISE = character_groups.normaliser(["體体", "連连", "聯联", "軟软"])


def groups(overrides=""):
    frequency = Counter({"台": 9, "臺": 2, "体": 5, "峯": 1})
    preference = character_groups.prefer_taiwan_form(TO_TRADITIONAL, {"峯": ["峰"]}, frequency)
    return character_groups.build(PAIRS, parse(overrides), preference)


def test_form_is_the_most_frequent_taiwan_character():
    assert {"體体", "台臺", "峰峯"} <= set(groups())


def test_overrides_choose_join_and_separate():
    found = groups("form 臺 # why\njoin 高/髙 # why\napart 連/聯 # why")
    assert {"臺台", "高髙", "連连", "聯联"} <= set(found)


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ("apart 连/联 # why", "must stay apart"),
        ("join 人/\u2f08 # why", "NFKC"),
        ("form 台 臺 # why", "both the form"),
        ("join 高/髙", "line 1: expected"),
        ("\nmerge 高/髙 # why", "line 2: unknown kind"),
        ("join 高髙 # why", "two or more parts"),
        ("join 高橋/髙橋 # why", "single characters"),
        ("word 滑鼠/鼠標器 # why", "one length"),
    ],
)
def test_bad_overrides_are_refused(overrides, message):
    with pytest.raises(OverrideError, match=message):
        groups(overrides)


def test_word_groups_are_normalised_with_the_term_first():
    pairs = [("聯邦", "连邦"), ("聯隊", "連隊"), ("身體", "身体"), ("連署", "聯署")]
    overrides = parse("word 联署/连署 # why\nrefuse 連隊/聯隊 # why")
    assert word_groups.spellings(pairs, overrides, NORMALISE) == [
        ["聯署", "連署"],
        ["聯邦", "連邦"],
    ]


def test_refused_words_cannot_meet_through_a_third():
    overrides = parse("word 辯明/弁明 辨明/弁明 # why\nrefuse 辯明/辨明 # why")
    with pytest.raises(OverrideError, match="refused but meet"):
        word_groups.spellings([], overrides, NORMALISE)


def test_only_separated_characters_make_derived_words():
    pairs = [("聯體", "連体"), ("叮嚀", "丁寧"), ("聯合", "連")]
    assert word_groups.differing_only_in(pairs, {frozenset("連聯")}, NORMALISE) == pairs[:1]


def test_regional_rows_stay_separate():
    table = {
        "文件": ["檔案"],
        "文檔": ["文件"],
        "宏": ["巨集"],
        "软体": ["軟體"],
        "U盤": ["隨身碟"],
    }
    assert word_groups.regional([table, table], NORMALISE) == [
        ["文件", "文檔"],
        ["檔案", "文件"],
        ["隨身碟", "u盤"],
    ]


def test_differences_inside_a_word_group_are_told_apart():
    assert differences("聯邦的像", "連邦的象", [["聯邦", "連邦"]]) == (2, 1)
