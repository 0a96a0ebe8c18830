import sqlite3

import chinese
import jmdict
import tables
import unidic
from entries import Entry
from jmdict import Article
from lexicons import parse_cedict


def noun(text, lemma, cost=0, kind=("名詞", "普通名詞", "一般")):
    return Entry(text, "", kind, "*", "*", text, "", lemma, "", cost)


def unseen(_):
    return 0.0


def test_kanji_that_share_their_kana_are_not_linked():
    nouns = [noun(text, lemma) for lemma in ("公園", "講演") for text in (lemma, "こうえん")]
    links = set(unidic.spellings(nouns, unseen))
    assert {("こうえん", "公園"), ("こうえん", "講演")} <= links
    assert ("公園", "講演") not in links


def test_a_form_that_is_mostly_another_word_is_not_sought():
    nouns = [noun("生き物", "生き物"), noun("生物", "生き物", 9000), noun("生物", "生物")]
    assert list(unidic.spellings(nouns, unseen)) == []


def test_names_that_only_sound_alike_are_not_linked():
    name = ("名詞", "固有名詞", "人名")
    names = [noun(text, "カワベ", kind=name) for text in ("川辺", "河部")]
    names += [noun(text, "ルイ-Louis", kind=name) for text in ("ルイ", "ルイー")]
    assert set(unidic.spellings(names, unseen)) == {("ルイ", "ルイー"), ("ルイー", "ルイ")}


def test_jmdict_is_read_from_its_tables():
    database = sqlite3.connect(":memory:")
    database.executescript("""
        CREATE TABLE Kanji AS SELECT 1 ID, 7 idseq, '西瓜' text;
        CREATE TABLE Kana AS SELECT 1 ID, 7 idseq, 'スイカ' text, 1 nokanji;
        CREATE TABLE KJP AS SELECT 1 kid;
        CREATE TABLE KNP AS SELECT 2 kid;
        CREATE TABLE Sense AS SELECT 3 ID, 7 idseq UNION SELECT 4, 7;
        CREATE TABLE misc AS SELECT 4 sid, 'slang' text;
        CREATE TABLE xref AS SELECT 3 sid, '瓜・うり' text;
        CREATE TABLE SenseGloss AS SELECT 3 sid, 'watermelon' text;
        CREATE TABLE pos AS SELECT 3 sid, 'noun' text;
    """)
    expected = Article(["西瓜"], ["スイカ"], {"西瓜"}, {"スイカ"}, set(), ["瓜"], "watermelon")
    assert jmdict.parse(database) == [expected]


def test_kanji_find_kana_only_where_people_write_them():
    park = Article(["公園"], ["こうえん"], {"公園", "こうえん"})
    snail = Article(["蝸牛"], ["かたつむり"], marks={jmdict.USUALLY_KANA})
    assert set(jmdict.Index([park, snail]).spellings()) == {
        ("こうえん", "公園"),
        ("蝸牛", "かたつむり"),
        ("かたつむり", "蝸牛"),
    }


def test_a_clipped_word_is_linked_with_the_word_that_it_is_cut_from():
    short = Article(kana=["スマホ"], marks={"abbreviation"}, references=["スマートホン", "携帯"])
    index = jmdict.Index([short, Article(kana=["スマートホン"]), Article(["携帯"], ["けいたい"])])
    assert set(index.spellings()) == {("スマホ", "スマートホン"), ("スマートホン", "スマホ")}


def test_common_verbs_with_other_kanji_stay_apart_even_in_one_entry():
    verbs, nouns = ["上げる", "揚げる"], ["卵", "玉子"]
    raising = Article(verbs, ["あげる"], set(verbs), inflects=True)
    index = jmdict.Index([raising, Article(nouns, ["たまご"], set(nouns))])
    assert index.tells_apart(*verbs)
    assert not index.tells_apart(*nouns)


def test_grammar_and_pairs_of_chinese_words_are_left_out():
    links = [("事", "こと"), ("意思", "意志"), ("ねこ", "ネコ"), ("猫", "ねこ")]
    in_japanese = {"こと": 6.5, "ねこ": 4.0}
    table = tables.japanese_words(links, lambda it: in_japanese.get(it, 0), lambda _: 5.0)
    assert table == {"猫": ["ねこ"]}


def test_keys_that_find_each_other_share_a_line():
    table = {"引越": ["引っ越し"], "引っ越し": ["引越"], "ひっこし": ["引越"]}
    assert tables.lines(table) == ["ひっこし\t引越", "引っ越し 引越\t引っ越し 引越"]


def test_everyday_characters_are_linked_only_in_words():
    entries = parse_cedict(
        "蕃茄 蕃茄 [fan1 qie2] /variant of 番茄[fan1 qie2]/\n"
        "蕃 蕃 [fan1] /variant of 番[fan1]/\n"
        "艸 艸 [cao3] /old variant of 草[cao3]/\n"
    )
    everyday = set("蕃番草")
    links = set(chinese.cedict_variants(entries, everyday))
    assert tables.characters(links, [], everyday) == {"艸": ["草"], "草": ["艸"]}
    assert tables.words({}, links, [], str) == {"蕃茄": ["番茄"], "番茄": ["蕃茄"]}


def test_a_swap_carries_over_to_other_words_if_the_characters_share_a_component():
    def links(phonetics):
        return set(chinese.by_analogy([("蕃茄", "番茄")], {"番薯"}, ["蕃薯"], phonetics))

    assert links({"蕃": {"1"}, "番": {"1"}}) == {("蕃薯", "番薯"), ("番薯", "蕃薯")}
    assert links({"蕃": {"1"}, "番": {"2"}}) == set()


def test_unihan_gives_variants_of_every_sense_only():
    text = "U+8349\tkSemanticVariant\tU+8278<kMatthews\nU+4E00\tkSpoofingVariant\tU+4E8C\n"
    assert set(chinese.unihan_variants(text)) == {("草", "艸"), ("艸", "草")}
