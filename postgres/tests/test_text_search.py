"""The configurations han and han_words, and the operator @~."""

import re

import pytest
from psycopg.errors import ProgramLimitExceeded

from sharded import substrings


def matches(database, text, query, configuration="han"):
    return database.value(
        f"to_tsvector('{configuration}', %s) @@ han_tsquery(%s, '{configuration}')",
        *(text, query),
    )


def headline(database, text, query, options="", configuration="han"):
    return database.value(
        f"ts_headline('{configuration}', %s, han_tsquery(%s, '{configuration}'), %s)",
        *(text, query, options),
    )


def lexemes(database, configuration, text):
    return database.column(
        "SELECT lexeme FROM unnest(to_tsvector(%s::regconfig, %s)), unnest(positions) AS position "
        "ORDER BY position",
        *(configuration, text),
    )


@pytest.mark.parametrize(
    "text, query, expected",
    [
        ("國家圖書館今天開放", "图书馆 -休馆", True),
        ("臺灣的図書館週一休館", "图书馆 -休馆", False),
        ("往北，京都", "北京", False),
        ("往北，京都", "北，京", True),
        ("往北」、「京都", "北，京", True),
        ("北\n京", "北京", True),
        ("京北", "北京", False),
        ("佐々木さん", "佐佐木", True),
        ("人人平等", "人々", True),
        ("㍿東芝", "会社東芝", True),
        ("ＵＳＢ３のｶﾞｲﾄﾞ", "usb3 ガイド", True),
        ("USB3", "us", False),
        ("高雄", "台北 or 高雄", True),
        ("台北的車站", '"台北 车站"', False),
        ("台北的車站", "「台北 车站」", False),
        ("台北車站", "“台北\u3000车站”", True),
        ("小米蓝牙耳机", "耳机\u3000小米", True),
        ("小米蓝牙耳机", "耳机\u00a0小米", True),
        ("図書館は開館", "図書館\u3000-休館", True),
        ("図書館は休館", "図書館\u3000-休館", False),
        ("高雄", "台北\u3000or\u3000高雄", True),
    ],
)
def test_han_finds_substrings(stock, text, query, expected):
    assert matches(stock, text, query) is expected


def test_han_words_finds_words_and_the_parts_of_names(stock):
    assert lexemes(stock, "han_words", "国际经济，滝沢秀明") == ["國際", "經濟", "瀧澤", "秀明"]
    assert matches(stock, "滝沢秀明が来た", "泷泽秀明", "han_words")
    assert matches(stock, "弁護を頼む", "辩护", "han_words")
    assert matches(stock, "京都の天気", "京都", "han_words")
    assert not matches(stock, "东京都是好地方", "京都", "han_words")


def test_the_lexemes_are_the_terms_of_the_tokenizer(stock, passages, odd_texts):
    for text in odd_texts + passages + ["Ａ" * 3000 + "北"]:
        grams, words = (
            stock.value(f"han_{terms}(%s)", text).split() for terms in ("grams", "words")
        )
        # A pair stands between its two units.
        pairs = {n for n in range(1, len(grams) - 1) if grams[n] == grams[n - 1] + grams[n + 1]}
        units = [gram for n, gram in enumerate(grams) if n not in pairs]
        assert lexemes(stock, "han", text) == units, text
        assert set(lexemes(stock, "han_words", text)) <= set(words), text


def test_a_configuration_of_ones_own_can_stem_english(stock):
    stock.run(
        "CREATE TEXT SEARCH CONFIGURATION mixed (COPY = han);"
        "ALTER TEXT SEARCH CONFIGURATION mixed ALTER MAPPING FOR asciiword WITH english_stem"
    )
    assert matches(stock, "圖書館的Libraries", "图书馆 library", "mixed")
    assert stock.rows("SELECT alias, token, lexemes FROM ts_debug('mixed', '图 runs')") == [
        ("word", "图", ["圖"]),
        ("blank", " ", None),
        ("asciiword", "runs", ["run"]),
    ]


@pytest.mark.parametrize("configuration", ["han", "han_words"])
def test_ts_rank_heeds_counts_and_weights(stock, configuration):
    def rank(text, weight="D"):
        return stock.value(
            "ts_rank(setweight(to_tsvector(%s::regconfig, %s), %s), "
            "websearch_to_tsquery(%s::regconfig, '经济'))",
            *(configuration, text, weight, configuration),
        )

    assert rank("經濟", "A") > rank("經濟") > rank("天氣")
    assert rank("經濟，経済，经济") > rank("經濟，天氣，天氣")


@pytest.mark.parametrize(
    "text, query, expected",
    [
        ("臺灣的圖書館有書", "图书馆", "臺灣的<b>圖書館</b>有書"),
        ("從京都到北京，往北", "北京 -京都", "從京都到<b>北京</b>，往北"),
        ("佐々木と㍿東芝", "佐佐木 会社", "<b>佐々木</b>と<b>㍿</b>東芝"),
        ("哈哈哈，哈", "哈哈", "<b>哈哈哈</b>，哈"),
        ("ＵＳＢ接口", "usb", "<b>ＵＳＢ</b>接口"),
        ("台北", "。", "台北"),
    ],
)
def test_ts_headline_marks_whole_phrases(stock, text, query, expected):
    assert headline(stock, text, query, "HighlightAll=true") == expected


def test_ts_headline_takes_its_usual_options(stock):
    filler = "今天天氣很好。" * 30
    text = f"{filler}國家圖書館週一休館。{filler}市立図書館も休み。{filler}"
    assert headline(stock, text, "图书馆").count("<b>圖書館</b>週一休館") == 1
    options = "StartSel=[, StopSel=], MaxFragments=2, MaxWords=7, MinWords=3, FragmentDelimiter=…"
    assert headline(stock, text, "图书馆", options) == "國家[圖書館]週一…市立[図書館]も休"
    assert "<b>弁護</b>" in headline(stock, "弁護を頼む", "辩护", configuration="han_words")


@pytest.mark.parametrize("options", ["MinWords=60, MaxWords=120", "MaxFragments=2", ""])
def test_ts_headline_marks_a_keyword_however_far_the_other_is(stock, options):
    filler = "今天天氣很好。" * 200
    marked = headline(stock, f"{filler}圖書館{filler}週一休館{filler}", "图书馆 休馆", options)
    assert "<b>圖書館</b>" in marked or "<b>休館</b>" in marked


def test_ts_headline_prefers_the_place_that_has_every_keyword(stock):
    filler = "今天天氣很好。" * 30
    text = f"圖書館{filler}休館{filler}圖書館週一休館{filler}"
    assert "<b>圖書館</b>週一<b>休館</b>" in headline(stock, text, "图书馆 休馆")


@pytest.mark.parametrize("length", [100, 1000, 2000])
def test_ts_headline_marks_a_long_phrase(stock, length):
    phrase = "".join(chr(0x4E00 + n % 200) for n in range(length))
    filler = "天氣很好。" * 100
    marked = headline(stock, filler + phrase + filler, phrase, "MinWords=60, MaxWords=120")
    assert f"<b>{phrase[:50]}" in marked


@pytest.mark.parametrize("configuration", ["han", "han_words"])
def test_ts_headline_loses_nothing(stock, odd_texts, configuration):
    for text in [*odd_texts, "北" + "、" * 3000 + "Ａ" * 3000]:
        marked = headline(stock, text, text[3:7], "HighlightAll=true", configuration)
        assert re.sub("</?b>", "", marked) == text
        assert "<b></b>" not in marked


def test_the_queries_of_django_and_rails(stock):
    text = "to_tsvector('han'::regconfig, COALESCE('臺灣的圖書館', '') || ' ' || '休館')"
    assert stock.value(f"{text} @@ plainto_tsquery('han'::regconfig, '图书馆')")
    assert stock.value(f"{text} @@ to_tsquery('han', ''' ' || '图书馆' || ' ''' || ':*')")
    assert not stock.value(f"{text} @@ to_tsquery('han', ''' ' || '书图' || ' ''')")


def test_the_limits_of_a_tsvector_are_those_in_the_manual(stock):
    assert matches(stock, "的，" * 254 + "的確", "的确")
    assert not matches(stock, "的，" * 255 + "的確", "的确")
    filler = "".join(chr(0x4E00 + n % 200) for n in range(16381))
    assert matches(stock, filler + "鸚鵡", "鹦鹉")
    assert not matches(stock, filler + "一鸚鵡", "鹦鹉")


def test_the_operator_is_right_where_the_manual_says_that_a_tsvector_is_not(stock):
    filler = "".join(chr(0x4E00 + n % 200) for n in range(16381))
    for text, query, is_there in [
        (filler + "北海道在東京", "北京", False),
        ("的，" * 255 + "目的地", "目的地", True),
        ("北到京", "北，京", False),
    ]:
        assert matches(stock, text, query) is not is_there
        assert matches(stock, text, f"-{query}") is is_there
        assert stock.value("%s @~ %s", text, query) is is_there

    many_words = " ".join(str(n) * 2 for n in range(100_000, 200_000))
    with pytest.raises(ProgramLimitExceeded, match="too long for tsvector"):
        stock.value("to_tsvector('han', %s)", many_words)
    assert stock.value("%s @~ '199999199999'", many_words)


def test_the_operator_and_its_index_agree_with_the_grams(stock, passages, odd_texts):
    texts = [*passages, *odd_texts, "往北，京都", "", None]
    stock.run("CREATE TABLE t AS SELECT * FROM unnest(%s::text[]) WITH ORDINALITY t (b, n)", texts)
    stock.run("CREATE INDEX ON t USING gin (b han_ops); SET enable_seqscan = off")
    grams = stock.column("SELECT han_grams(b) FROM t ORDER BY n")
    queries = [sample.respelt for sample in substrings.sample(passages, 50)]
    for query in [
        *queries,
        *(text[2:6] for text in odd_texts[:50]),
        "北京",
        "。",
        max(passages, key=len),
    ]:
        run = stock.value("han_grams(%s)", query)
        expected = [n for n, text in enumerate(grams, 1) if run and f" {run} " in f" {text} "]
        assert stock.column("SELECT n FROM t WHERE b @~ %s ORDER BY n", query) == expected, query
    assert stock.value("amvalidate(oid) FROM pg_opclass WHERE opcname = 'han_ops'")


def test_the_extension_can_move_to_another_schema(stock):
    stock.run("CREATE SCHEMA far; ALTER EXTENSION tantivy_han SET SCHEMA far")
    assert stock.value("to_tsvector('far.han', '圖書館') @@ far.han_tsquery('图书')")
    assert stock.value("'圖書館' OPERATOR(far.@~) '图书'")


def test_the_advice_of_the_manual_on_exclusions_and_two_columns(stock):
    def ranks(function):
        call = f"{function}(to_tsvector('han', %s), websearch_to_tsquery('han', '茶 -宇治'))"
        return [stock.value(call, text) for text in ["茶、緑茶、紅茶", "茶の本"]]

    often, once = ranks("ts_rank")
    assert often == once
    often, once = ranks("ts_rank_cd")
    assert often > once

    assert matches(stock, "日本茶 碗と箸", "茶碗")
    assert not matches(stock, "日本茶。碗と箸", "茶碗")
