"""What is a hit of passages_search, and which comes first."""

import random

import pytest
from psycopg.errors import InvalidParameterValue

from sharded.cluster import SQL


@pytest.fixture
def search(database, passages):
    """Gives those of some texts that a query finds, best first, among many others."""
    database.run("CREATE TABLE t (id serial PRIMARY KEY, body text, is_shown boolean)")
    database.run_file(SQL / "index.sql", table="t", key="id", text="body")
    for _ in range(3):
        database.run("INSERT INTO t (body) SELECT unnest(%s::text[])", passages)

    def search(query, texts, mode="exact => false"):
        if texts != database.column("SELECT body FROM t WHERE is_shown ORDER BY id"):
            database.run("DELETE FROM t WHERE is_shown")
            database.run("INSERT INTO t (body, is_shown) SELECT unnest(%s::text[]), true", texts)
        return database.column(
            f"SELECT body FROM t_search(%s, 2147483647, {mode}) WITH ORDINALITY AS hits "
            "JOIN t USING (id) WHERE is_shown ORDER BY ordinality",
            query,
        )

    return search


@pytest.mark.parametrize(
    "query, hit, stray",
    [
        ("コーヒーを飲む", "朝のコーヒー", "リンゴを食べる"),
        ("コーヒー", "コーヒー豆", "ヒーローのコート"),
        ("请问一下牙疼应该怎么办", "牙疼的治疗方法", "请问一下这个应该怎么办"),
        ("青森", "青森県の天気", "森林の保護"),
        ("北大", "北京大学", "大学生活"),
        ("香蕉 牛奶", "香蕉蛋糕", "红烧牛肉面"),
        ("k456", "k456-test", "b456-test"),
        ("食べる", "寿司を食べた", "本を調べる"),
        ("空き缶を捨てる方法", "油の捨て方", "油を育てる"),
        ("怎么办", "这个应该怎么办", "怎样"),
    ],
)
def test_a_hit_has_enough_of_the_content(search, query, hit, stray):
    assert search(query, [stray, hit]) == [hit]


def test_the_subject_of_a_question_outranks_its_wording(search):
    texts = ["护照申请的流程和材料", "请问一下应该怎么申请"]
    assert search("请问一下护照应该怎么申请", texts[::-1]) == texts


def test_a_word_finds_its_other_spellings(search):
    for mode in ("every_word => false", "every_word => true"):
        assert search("辩护", ["弁護を頼む"], mode) == ["弁護を頼む"]


def test_a_text_finds_itself_in_every_mode(search, passages, odd_texts):
    odd = [f"北{text}" for text in odd_texts[:30]]
    kana = "".join(random.Random(1).choices("あかさたなはまやらわ、", k=500))
    texts = [*odd, "の", "ー", kana, "ンス" * 250, "".join(passages)[:500]]
    for text in texts:
        for mode in ("exact => false", "exact => true", "every_word => true"):
            assert text in search(text, texts, mode), mode


def test_the_longest_query_has_few_terms(search, database):
    text = "".join(map(chr, random.Random(1).choices(range(0x4E00, 0x9FA0), k=10_000)))
    assert search(text, [text, text[:10]]) == [text]
    # Its grams and words are some 25,000.
    assert database.value("t_query(%s)::text", text).count('"term"') < 1000


def test_every_word_may_be_required(search):
    texts = ["臺北車站", "車站在臺北", "臺北機場", "高雄車站", "臺南北部的車站"]
    for query in ("台北车站", "台北 车站"):
        assert search(query, texts, "every_word => true") == texts[:2]
        assert set(search(query, texts)) >= set(texts[:4])
    assert search("台北车站", texts, "exact => true, every_word => true") == texts[:1]


@pytest.mark.parametrize("mode", ["exact => true", "every_word => true"])
def test_what_a_hit_must_have_is_never_cut_short(search, mode):
    long = "".join(chr(0x4E00 + n) for n in range(512))
    assert search(long, [long, long[:-1], long[1:]], mode) == [long]
    with pytest.raises(InvalidParameterValue, match="too long for exact or every_word"):
        search("".join(chr(0x4E00 + n) for n in range(513)), [], mode)
