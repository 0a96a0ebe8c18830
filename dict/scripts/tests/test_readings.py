import japanese_readings
import written_forms
from lexicons import Word, parse_cedict
from mandarin_readings import Mandarin, parse_unihan
from readings import render, word_lines

CEDICT = """\
銀行 银行 [yin2 hang2] /bank/
行人 行人 [xing2 ren2] /pedestrian/
垃圾 垃圾 [la1 ji1] /trash/Taiwan pr. [le4 se4]/
女兒 女儿 [nu:3 r5] /daughter/
卡拉OK 卡拉OK [ka3 la1 O K] /karaoke/
"""
UNIHAN = "U+884C\tkTGHZ2013\t131.140:háng 408.120:xíng\nU+884C\tkMandarin\txíng\n"


def mandarin(*jieba):
    words = [Word(text, 10, "n") for text in ("银行", *jieba)]
    fold = str.maketrans("银儿", "銀兒")
    return Mandarin(
        parse_cedict(CEDICT), words, parse_unihan(UNIHAN), lambda it: it.translate(fold)
    )


def keys(word, *jieba):
    return {key for key, text, _ in mandarin(*jieba).words() if text == word}


def test_unihan_gives_the_customary_reading_first():
    assert parse_unihan(UNIHAN + "U+5973\tkMandarin\tnǚ\n") == {
        "女": ["nv3"],
        "行": ["xing2", "hang2", "xing2"],
    }


def test_a_listed_word_has_its_own_readings():
    assert keys("銀行") == {"YinHang"}
    assert keys("垃圾") == {"LaJi", "LeSe"}
    assert keys("女兒") == {"NvEr"}
    assert keys("卡拉ok") == set()
    assert mandarin().polyphones()["銀行"] == ["YinHang"]
    assert mandarin().characters()["行"] == ["Hang2", "Xing2"]


def test_an_unlisted_word_is_read_by_its_parts():
    assert keys("女銀行", "女银行") == {"NvYinHang"}
    assert keys("女行", "女行") == {"NvXing", "NvHang"}


def test_japanese_keys_are_hiragana_as_it_sounds():
    readings = [("ツヅク", "続く", 1), ("ササキ", "佐々木", 1), ("エー", "A", 1)]
    readings += [("ポケモン", "ポケモン", 1), ("コーヒー", "コーヒー", 1)]
    assert [it[:2] for it in japanese_readings.keyed(readings, str)] == [
        ("つずく", "続く"),
        ("ささき", "佐佐木"),
        ("こーひー", "コーヒー"),
    ]


def test_a_particle_has_its_sound_too():
    row = ["*"] * 8 + ["は", "ワ"] + ["*"] * 7 + ["ハ"]
    assert [it[0] for it in japanese_readings.unidic_readings([(row, 0)], set())] == ["ハ", "ワ"]


def test_a_table_is_sorted_with_the_cheapest_word_first():
    costs = [("Bai", "白", 9.2), ("Ba", "八", 12), ("Ba", "把", 8), ("Ba", "八", 10)]
    assert render(word_lines(costs)) == "Ba\t把8 八10\nBai\t白9\n"


def test_a_word_is_listed_only_where_its_characters_are_not_written_as_usual():
    entries = parse_cedict("發燒 发烧 [fa1 shao1] /fever/\n頭髮 头发 [tou2 fa5] /hair/\n")
    fold = str.maketrans("发髮烧头", "發發燒頭")
    lines = written_forms.table(entries, [Word("发烧", 9, "v")], lambda it: it.translate(fold))
    assert lines["發"] == ["发", "發"]
    assert lines["頭發"] == ["头发", "頭髮"]
    assert "發燒" not in lines
