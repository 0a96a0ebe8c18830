import copy
import pickle
import random
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from tantivy_han import Index, Tokenizer, Word, cut, keywords, pretokenize, segment, terms

ROOT = Path(__file__).parents[2]
PROSE = (ROOT / "benches/common/sample.txt").read_text(encoding="utf-8")


def random_texts(count):
    rng = random.Random(1)
    alphabet = "台臺北々ｶﾞ゙㍿ﷺ¨aé1. \n\0\u200d👍🏽𠮷，"
    return ["".join(rng.choices(alphabet, k=rng.randrange(30))) for _ in range(count)]


def test_offsets_are_indices_into_the_str():
    assert segment("👍 𠮷")[-1] == Word("𠮷", 2, 3, "word")
    for text in [PROSE, *random_texts(500)]:
        assert all(text[word.start : word.end] == word.text for word in segment(text))


def test_words_are_values():
    words = segment("導演陳雅婷。")
    assert [word.kind for word in words] == ["word", "chinese_name", "punctuation"]
    assert set(pickle.loads(pickle.dumps(words))) == set(words)


@pytest.mark.parametrize(
    "options, expected",
    [
        ({"mode": "words"}, ["瀧澤秀明"]),
        ({"mode": "search"}, ["瀧澤", "瀧澤秀明", "秀明"]),
        ({"mode": "mixed"}, ["瀧澤", "瀧澤秀明", "秀明", "瀧", "澤", "秀", "明"]),
        ({"mode": "grams"}, ["瀧", "瀧澤", "澤", "澤秀", "秀", "秀明", "明"]),
        ({"mode": "words", "normalize": False}, ["泷泽秀明"]),
    ],
)
def test_modes(options, expected):
    assert Tokenizer(**options).terms("泷泽秀明") == expected


def test_mixed_has_the_words_and_each_unit_once():
    def tokens(mode, text):
        found = Tokenizer(mode).pretokenize(text)["tokens"]
        return [(token["position"], token["position_length"], token["text"]) for token in found]

    for text in [PROSE, *random_texts(500)]:
        units = {token for token in tokens("grams", text) if token[1] == 1}
        assert sorted(tokens("mixed", text)) == sorted(units.union(tokens("search", text)))
        assert sorted(terms(text)) == sorted(term for *_, term in tokens("mixed", text))


def test_long_words():
    tokenizer = Tokenizer("words", long=True)
    assert tokenizer.segment("圖書館") == [Word("圖書館", 0, 3, "word")] != segment("圖書館")
    assert tokenizer.terms("图书馆") == ["圖書館"]


def test_cut_gives_long_words_as_strings():
    assert cut("圖書館 很多。") == ["圖書館", "很多", "。"]
    for text in [PROSE, *random_texts(200)]:
        assert cut(text) == [word.text for word in Tokenizer(long=True).segment(text)]
    assert Tokenizer(parts=True, user_words=["很多。"]).cut("圖書館很多。") == ["圖書館", "很多。"]


def test_keywords_are_as_the_text_writes_them():
    text = "知识图谱是一种语义网络。本文研究知识图谱的构建，并把知识图谱用于问答系统。"
    assert keywords(text, limit=1) == ["知识图谱"]
    assert keywords(text, 0) == keywords("") == []
    found = keywords(PROSE, limit=10**30)
    assert len(found) == len(set(found)) > 20 and all(keyword in PROSE for keyword in found)
    assert keywords(PROSE) == found[:20]
    with pytest.raises(ValueError, match="limit must not be negative"):
        keywords(text, -1)


def test_parts():
    words = Tokenizer(parts=True).segment("2031年3月")
    assert [word.text for word in words] == ["2031", "年", "3", "月"]


@pytest.mark.parametrize("mode", ["search", "grams"])
def test_reused_strings_are_the_right_ones(mode):
    """`pretokenize` makes each string anew. There are more terms than are kept."""
    rng = random.Random(1)
    characters = "".join(chr(rng.randrange(0x4E00, 0x9FA5)) for _ in range(50_000))
    runs = " ".join("a" * length for length in range(1, 20))
    tokenizer = Tokenizer(mode)
    for text in [PROSE, characters, runs, *random_texts(500)] * 2:
        plain = [token["text"] for token in tokenizer.pretokenize(text)["tokens"]]
        assert tokenizer.terms(text) == plain


def test_batches_and_threads_give_the_same():
    tokenizer, texts = Tokenizer(), PROSE.splitlines() + random_texts(100)
    assert tokenizer.terms_batch(iter(texts)) == [terms(text) for text in texts]
    assert tokenizer.segment_batch(texts) == [segment(text) for text in texts]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(tokenizer.terms, texts)) == tokenizer.terms_batch(texts)


@pytest.mark.parametrize(
    "work", [terms, segment, lambda text: Index().add([{"id": 1, "text": text}])]
)
def test_another_thread_runs_during_the_work(work):
    # With so long an interval, the other thread runs only when this one gives up the GIL.
    interval, go, ran = sys.getswitchinterval(), threading.Event(), []
    other = threading.Thread(target=lambda: go.wait() and ran.append(True))
    sys.setswitchinterval(1000)
    try:
        other.start()
        go.set()
        for _ in range(1000):
            if not ran:
                work(PROSE * 20)
        assert ran
    finally:
        sys.setswitchinterval(interval)
        other.join()


def test_a_pickle_carries_its_user_dictionary(tmp_path):
    file = tmp_path / "words.txt"
    file.write_text("蓝牙耳机的 5 n\n", encoding="utf-8")
    tokenizer = Tokenizer("words", user_dictionaries=[file], user_words=["喆 = 哲"])
    pickled = pickle.dumps(tokenizer)
    file.unlink()
    for twin in (pickle.loads(pickled), copy.deepcopy(tokenizer)):
        assert twin.terms("藍牙耳機的喆") == ["藍牙耳機的", "哲"]
        assert twin.fingerprint == tokenizer.fingerprint != Tokenizer("words").fingerprint


def test_another_compiled_dictionary():
    tokenizer = Tokenizer(dictionary=ROOT / "tests/stability/fixtures/v1.dict")
    assert pickle.loads(pickle.dumps(tokenizer)).terms(PROSE) == tokenizer.terms(PROSE)
    assert tokenizer.terms(PROSE) != terms(PROSE)


@pytest.mark.parametrize(
    "saved_in, encoding", [("utf-8-sig", None), ("utf-16", None), ("cp950", "cp950")]
)
def test_encodings(tmp_path, saved_in, encoding):
    file = tmp_path / "words.txt"
    file.write_bytes("臺灣的天氣\r\n".encode(saved_in))
    tokenizer = Tokenizer(user_dictionaries=[file], encoding=encoding)
    assert tokenizer.segment("台湾的天气") == [Word("台湾的天气", 0, 5, "user_word")]


def test_an_entry_that_cannot_be_used_is_skipped_with_a_warning():
    with pytest.warns(UserWarning, match='skipped user_words: line 2: the entry "。"'):
        tokenizer = Tokenizer(user_words=["臺灣的天氣", "。"])
    assert tokenizer.cut("台湾的天气") == ["台湾的天气"]


def test_a_file_in_an_unnamed_encoding_is_refused(tmp_path):
    file = tmp_path / "words.txt"
    file.write_bytes("臺灣的天氣\n".encode("big5"))
    with pytest.raises(ValueError, match="words.txt: line 1: .*Big5"):
        Tokenizer(user_dictionaries=[file])


@pytest.mark.parametrize(
    "options, error, message",
    [
        ({"mode": "fast"}, ValueError, 'not "fast"'),
        ({"user_words": ["台北", "台中 -1"]}, ValueError, "user_words: line 2"),
        ({"user_words": "台北"}, TypeError, "user_words must be a list"),
        ({"user_dictionaries": Path("a.txt")}, TypeError, "user_dictionaries must be a list"),
        ({"user_dictionaries": ["missing.txt"]}, FileNotFoundError, "missing.txt"),
        ({"user_dictionaries": [__file__], "encoding": "klingon"}, ValueError, "klingon"),
        ({"dictionary": __file__}, ValueError, "not a usable dictionary"),
    ],
)
def test_bad_options(options, error, message):
    with pytest.raises(error, match=message):
        Tokenizer(**options)


@pytest.mark.parametrize("function", [cut, keywords, segment, terms, pretokenize, Index().search])
def test_what_is_not_text(function):
    with pytest.raises(UnicodeEncodeError, match="position 1: surrogates not allowed"):
        function("台\ud800")
    with pytest.raises(TypeError, match="bytes"):
        function("台".encode())
