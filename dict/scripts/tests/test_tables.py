"""Checks on the committed tables."""

import unicodedata

import pytest

import character_groups
import variant_overrides
from unreconciled import read_table
from variants import OVERRIDES

CHARACTERS = read_table("variants.txt")
WORDS = [line.split() for line in read_table("word-variants.txt")]
REGIONAL = [line.split() for line in read_table("regional.txt")]
TERMS = {word: group[0] for group in WORDS for word in group}
normalise = character_groups.normaliser(CHARACTERS)


def term(word):
    return TERMS.get(normalise(word), normalise(word))


def test_characters_are_stable_and_in_one_group():
    members = "".join(CHARACTERS)
    assert len(members) == len(set(members))
    assert unicodedata.normalize("NFKC", members) == members


def test_spellings_are_of_one_length_and_in_one_group():
    assert len(TERMS) == sum(map(len, WORDS))
    assert all(len(word) == len(term) for word, term in TERMS.items())


def test_words_are_normalised():
    for group in WORDS + REGIONAL:
        assert len(set(group)) == len(group) > 1
        assert all(len(word) > 1 and normalise(word) == word for word in group)


def test_tables_obey_the_overrides():
    overrides = variant_overrides.parse(OVERRIDES.read_text(encoding="utf-8"))
    for same in overrides.joined + overrides.words:
        assert len(set(map(term, same))) == 1, same
    for different in [*character_groups.separated_pairs(overrides), *overrides.refused_words]:
        assert len(set(map(term, different))) == len(different), different
    assert all(normalise(form) == form for form in overrides.forms)


@pytest.mark.parametrize(
    "spellings",
    [
        "臺灣 台灣 台湾",
        "瀧澤 滝沢 泷泽",
        "圖書館 図書館 图书馆",
        "渡邊 渡辺 渡邉 渡边",
        "礦山 鉱山 矿山",
        "辯護士 弁護士 辩护士",
        "預定 予定 豫定 预定",
        "計畫 計劃 計画 计划",
    ],
)
def test_spellings_share_a_term(spellings):
    words = spellings.split()
    assert {term(word) for word in words} == {words[0]}


@pytest.mark.parametrize("pair", ["你奶", "六陸", "陳陣", "雨禦", "齊齋", "帳賬"])
def test_unrelated_characters_stay_apart(pair):
    assert len(set(normalise(pair))) == 2
