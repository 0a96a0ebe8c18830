import re

import psycopg
import pytest
from psycopg.errors import FeatureNotSupported, InvalidParameterValue, QueryCanceled

# The hundredths of a second that the server's process has worked, whatever else is running.
CLOCK = "split_part(pg_read_file('/proc/self/stat'), ' ', 14)::integer"


@pytest.fixture
def value(stock):
    return stock.value


@pytest.mark.parametrize("text", ["國際經濟", "国际经济", "国際経済"])
def test_every_script_gives_the_same_terms(value, text):
    assert value("han_words(%s)", text) == "國際 經濟"
    assert value("han_grams(%s)", text) == "國 國際 際 際經 經 經濟 濟"


def test_null_and_empty_text(value):
    assert value("han_grams(NULL)") is None
    assert value("han_highlight('台北', NULL)") is None
    assert value("han_words('') || han_grams('。') || han_highlight('', '')") == ""


def test_highlighting_is_escaped_html(value):
    text = "從北京出發的班機<臺北>今天停飛"
    assert value("han_highlight(%s, '台北', 8)", text) == "班機&lt;<b>臺北</b>&gt;今天"


def test_the_planner_may_index_and_parallelise_them(stock):
    rows = stock.rows(
        "SELECT proname, provolatile, proparallel, obj_description(oid) FROM pg_proc "
        "WHERE proname IN ('han_contains', 'han_grams', 'han_highlight', 'han_words')"
    )
    assert sorted(row[:3] for row in rows) == [
        (name, "i", "s") for name in ("han_contains", "han_grams", "han_highlight", "han_words")
    ]
    assert [name for name, *_, comment in rows if "REINDEX" in comment] == ["han_words"]


def test_they_run_in_a_parallel_worker(stock, value, passages):
    stock.run(
        "CREATE TABLE passages AS SELECT * FROM unnest(%s::text[]) WITH ORDINALITY t (body, id)",
        passages,
    )
    query = "array_agg(han_highlight(body, han_words(body)) ORDER BY id) FROM passages"
    alone = value(query)
    is_renamed = stock.connection.info.server_version >= 160000
    stock.run(f"SET {'debug_parallel_query' if is_renamed else 'force_parallel_mode'} = on")
    assert "Workers Launched: 1" in str(stock.rows(f"EXPLAIN ANALYZE SELECT {query}"))
    assert value(query) == alone


def test_a_compressed_value_is_read_whole(stock, value):
    stock.run("CREATE TEMPORARY TABLE long AS SELECT repeat('台北。', 100000) AS body")
    assert value("pg_column_size(body) < 100000 FROM long")
    assert value("han_words(body) FROM long").split() == [value("han_words('台北')")] * 100000


def test_they_start_no_thread_in_the_server(value):
    assert value("han_highlight('台北', '臺北')") == "<b>台北</b>"
    assert value("count(*) FROM pg_ls_dir('/proc/self/task')") == 1


@pytest.mark.parametrize(
    "call, message",
    [
        ("han_highlight('台北', '台北', -1)", "must not be negative"),
        ("han_highlight('台北', repeat('台', 10001))", "longer than 10000 characters"),
        ("han_grams(repeat('a', 32 * 1024 * 1024 + 1))", "the limit is 33554432"),
    ],
)
def test_a_refusal_leaves_the_session_working(value, call, message):
    with pytest.raises(InvalidParameterValue, match=message):
        value(call)
    assert value("han_grams('國')") == "國"


@pytest.mark.parametrize(
    "call",
    [
        "han_grams(body)",
        "han_words(body)",
        "han_highlight(body, '图书馆')",
        "han_highlight(body, '图书馆', 2147483647)",
        "body @~ '鹦鹉'",
        "to_tsvector('han', body)",
        "to_tsvector('han_words', body)",
    ],
)
def test_a_timeout_ends_a_call(stock, call):
    # It folds to 180 million characters, which take seconds.
    stock.run("CREATE TABLE long AS SELECT repeat('ﷺ', 10000000) AS body")
    before = stock.value(CLOCK)
    stock.run("SET statement_timeout = '200ms'")
    with pytest.raises(QueryCanceled, match="statement timeout"):
        stock.run(f"SELECT {call} IS NULL FROM long")
    stock.run("RESET statement_timeout")
    assert stock.value(CLOCK) - before < 100
    assert stock.value("han_grams('國')") == "國"


def test_a_long_text_is_highlighted_as_a_short_one(value):
    filler = "今天的圖很好看，書也不錯。" * 15_000
    text = f"{filler}圖書和書館{filler}到圖書館借書{filler}"
    assert value("han_highlight(%s, '图书馆', 7)", text) == "。到<b>圖書館</b>借書"
    whole = value("han_highlight(%s, '图书馆', 2147483647)", text)
    assert "到<b>圖書館</b>借" in whole and re.sub("</?b>", "", whole) == text
    part = re.sub("</?b>", "", value("han_highlight(%s, '图书馆', 200000)", text))
    assert 100_000 < len(part) <= 200_000 and "圖書館" in part and part in text


def test_another_encoding_is_refused(stock):
    stock.run("CREATE DATABASE legacy ENCODING 'EUC_JP' TEMPLATE template0")
    with stock.server.connect("legacy") as legacy:
        legacy.execute("CREATE EXTENSION tantivy_han")
        with pytest.raises(FeatureNotSupported, match="UTF8, and this one is in EUC_JP"):
            legacy.execute("SELECT han_words('東京')")


def test_random_text_is_highlighted_without_loss(value, odd_texts):
    for text in odd_texts:
        assert re.sub("</?b>", "", value("han_highlight(%s, %s)", text, text[3:7])) == text


def test_a_wrong_password_is_refused(stock_server):
    with pytest.raises(psycopg.OperationalError, match="password authentication failed"):
        psycopg.connect(stock_server.address, user="han", password="wrong")
