import pytest

from frequencies import PACK_HEADER, render, unpack, zipf_tenths
from sources import SourceError


def fold(text):
    return text.translate(str.maketrans("湾台", "灣臺"))


def test_a_word_has_the_share_of_its_band():
    long = "あ" * 11
    empty_bands = b"\x90" * 99
    last_band = b"\x92\xa3" + "的".encode() + b"\xd9\x21" + long.encode()
    pack = b"\xdc\x00\x66" + PACK_HEADER + b"\x91\xa1a" + empty_bands + last_band
    assert list(unpack(pack)) == [("a", 1), ("的", 0.1), (long, 0.1)]


@pytest.mark.parametrize("pack", [b"\x91\x80", b"\x92" + PACK_HEADER + b"\x91\x01"])
def test_another_format_is_refused(pack):
    with pytest.raises(SourceError, match="wordfreq"):
        list(unpack(pack))


def test_spellings_are_counted_together():
    shares = [("台湾", 5e-5), ("臺灣", 5e-5), ("弁護", 9e-6), ("辯護", 1e-6)]
    spellings = [["辯護", "弁護", "辨護"], ["預定", "予定"]]
    assert zipf_tenths(shares, fold, spellings) == {"臺灣": 50, "辯護": 40, "弁護": 40, "辨護": 40}


def test_only_common_words_of_letters_are_kept_as_the_tokenizer_writes_them():
    shares = [(word, 1e-4) for word in ("人々", "ヶ月", "the", "0000", "♪", "々")] + [("鱻", 1e-7)]
    assert zipf_tenths(shares, fold, []) == {"人人": 50, "ケ月": 50, "the": 50}


def test_a_table_is_sorted_with_the_commonest_words_first():
    assert render({"b": 30, "的": 78, "a": 30}) == ["78\t的", "30\ta b"]
