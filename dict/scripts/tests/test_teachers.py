import pytest

import cantonese
import opencc_tables
from teachers import ballots, taggers, text, verdicts, vote
from teachers.memory import Clause
from teachers.taggers import NO_NAME, PERSON
from teachers.text import Opinion

SENTENCES = ["天氣好，天氣好，", "天气好，", "王明來，天氣好，"]


@pytest.fixture(autouse=True)
def small_table(monkeypatch):
    monkeypatch.setattr(opencc_tables, "load", lambda _: {"氣": ["气"]})
    monkeypatch.setattr(ballots, "SENTENCES_PER_ROUND", 1)
    text._simplifications.cache_clear()


def tagged(cut):
    """The tagging of words between bars, where a star marks a person."""
    words, start = [], 0
    for word in cut.split("|"):
        words.append((start, PERSON if "*" in word else NO_NAME))
        start += len(word.strip("*"))
    return taggers.tagging(cut.replace("|", "").replace("*", ""), words)


def voters(asked):
    def tag(sentences):
        return [taggers.tagging(it, [(at, NO_NAME) for at in range(len(it))]) for it in sentences]

    def transformer(clauses):
        asked.extend(map("".join, clauses))
        return [Opinion([9.0] * len(it), [-9.0] * len(it)) for it in clauses]

    return lambda: ballots.Voters(tag, tag, transformer)


def test_the_transformer_is_asked_only_about_what_is_new(tmp_path):
    asked = []
    ballots.collect(SENTENCES, voters(asked), tmp_path / "ballots")
    assert asked == ["天氣好，", "天氣好，", "王明來，"]


def test_an_interrupted_run_goes_on_to_the_same_file(tmp_path):
    whole, cut_short, asked = tmp_path / "whole", tmp_path / "cut", []
    ballots.collect(SENTENCES, voters([]), whole)
    cut_short.write_bytes(whole.read_bytes()[:-40])
    ballots.collect(SENTENCES, voters(asked), cut_short)
    assert (cut_short.read_bytes(), asked) == (whole.read_bytes(), ["王明來，"])
    ballots.collect(SENTENCES, None, cut_short)
    with pytest.raises(ValueError, match="from other text"):
        ballots.collect(["別的"], None, cut_short)


def test_each_listed_word_is_judged_once_and_a_doubted_one_comes_out_rarer(tmp_path):
    (tmp_path / "list").write_text("天氣 9 n\n天气 3 n\n好天气 1 n\n好 5 a\nT恤 1 n\n", "utf-8")
    words, asked = verdicts.listed_words([tmp_path / "list"]), []

    def transformer(words):
        asked.extend(words)
        return [Opinion([9.0 if unit == "天" else -6.5 for unit in it], []) for it in words]

    verdicts.collect(words[:1], lambda: transformer, tmp_path / "verdicts")
    verdicts.collect(words, lambda: transformer, tmp_path / "verdicts")
    assert asked == ["天气", "好天气"]
    lines = verdicts.word_list(words, tmp_path / "verdicts")
    assert list(lines) == ["天气 22027 1", "好天气 1 50"]


def test_any_first_part_has_as_much_of_each_file(tmp_path):
    (tmp_path / "a").write_text("a1\na2\n\na2\na3\n")
    (tmp_path / "b").write_text("long1\nlong2\n")
    assert ballots.interleaved(sorted(tmp_path.iterdir())) == ["a1", "a2", "long1", "a3", "long2"]


@pytest.mark.parametrize(
    ("lac", "dictionary", "cuts", "expected"),
    [
        ("圖書館", "圖書|館", [0, -9, 5], "圖書/O 館/O"),
        ("圖書館", "圖書|館", [0, -9, -5], "圖書館/O"),
        ("昨天|王*", "昨|天王", [0, -2, -1], "昨天/O 王/B-PER"),
        ("昨天|王明*", "昨天|王*|明*", [0, -9, 9, 9], "昨天/O 王/B-PER 明/I-PER"),
        ("館|週一", "館*|週一*", [0, 9, -9], "館/B-PER 週一/O"),
        ("a bc", "a bc", [0, -9], "a/O bc/O"),
    ],
)
def test_the_vote(lac, dictionary, cuts, expected):
    units = text.units(lac.replace("|", "").replace("*", ""))
    in_person = [9 if unit in "王館" else -9 for unit in units]
    clause = Clause(units, tagged(lac), tagged(dictionary))
    lines = vote.iob2([ballots.Ballot(clause, Opinion(cuts, in_person), was_asked=True)])
    assert " ".join(lines).replace("\t", "/").strip() == expected


def test_cantonese_words_get_the_tags_of_the_next_tier():
    transcript = "@Begin\n*XXA:\t阿明 食\n\t飯 .\n%mor:\tnr|aa3ming4 v|sik6\n\tn|faan6 .\n@End\n"
    expected = [("阿明", "nr"), ("食", "v"), ("飯", "n"), ("。", ".")]
    assert list(cantonese.utterances(transcript)) == [expected]
    assert {cantonese.conversation(it) for it in ("FC-005a_v2.cha", "FC-005b_v.cha")} == {"FC-005"}


def test_cantonese_that_contradicts_the_mandarin_corpus_is_left_out():
    standard = cantonese.Standard([["一", "個", "意大利", "朋友"]])
    assert standard.allows(["佢哋", "去", "意大利"])
    assert not any(map(standard.allows, (["一個"], ["朋", "友"], ["圖書館"])))
