"""sql/index.sql on one server."""

from pathlib import Path

import pytest

from sharded.cluster import SQL
from sharded.server import CommandError


@pytest.fixture
def notes(cluster, shard):
    """A table whose names need quoting. Calling it runs the file."""
    shard.execute('CREATE TABLE "My Notes" ("Note No" text PRIMARY KEY, "本文" text, year integer)')
    shard.execute(
        """INSERT INTO "My Notes" VALUES
        ('a', '臺北車站', 2020), ('b', '台北の駅', 2024), ('c', NULL, 2024), ('d', '', 2024)"""
    )
    names = {"table": "My Notes", "key": "Note No", "text": "本文"}
    yield lambda **others: cluster.shards[0].run_file(SQL / "index.sql", **names | others)
    shard.execute('DROP TABLE "My Notes"')


def test_any_names_and_key_type(notes, shard):
    notes()
    hits = shard.execute("""SELECT id, snippet FROM "My Notes_search"('台北车站')""").fetchall()
    assert hits == [("a", "<b>臺北車站</b>"), ("b", "<b>台北</b>の駅")]


def test_a_query_of_ones_own_can_filter(notes, shard):
    notes()
    query = 'SELECT "Note No" FROM "My Notes" WHERE "Note No" @@@ han_query(%s) AND year > 2020'
    assert shard.execute(query, ["臺北"]).fetchall() == [("b",)]


def test_ordinary_writes_are_searchable(notes, shard, value):
    notes()
    shard.execute("""UPDATE "My Notes" SET "本文" = '高雄' WHERE "Note No" IN ('a', 'c')""")
    assert value("""array_agg(id ORDER BY id) FROM "My Notes_search"('高雄')""") == ["a", "c"]
    assert value("""array_agg(id) FROM "My Notes_search"('臺北')""") == ["b"]


def test_a_second_run_rebuilds_only_a_stale_index(notes, shard, value):
    file = """pg_relation_filenode('"My Notes_han"')"""
    notes()
    built = value(file)
    notes()
    assert value(file) == built

    shard.execute("""COMMENT ON INDEX "My Notes_han" IS '00000000-00000000'""")
    notes()
    assert value(file) != built
    assert value("""obj_description('"My Notes_han"'::regclass) = han_fingerprint()""")


def test_a_wrong_column_is_named_and_nothing_is_made(notes, value):
    with pytest.raises(CommandError, match='column "missing" does not exist'):
        notes(text="missing")
    assert value("""to_regclass('"My Notes_han"')""") is None


def test_the_search_stops_at_the_best_hits(shard):
    plan = shard.execute(
        "EXPLAIN SELECT id, pdb.score(id), body FROM passages "
        "WHERE id @@@ han_query('图书馆') ORDER BY 2 DESC LIMIT 10"
    )
    assert "TopN" in str(plan.fetchall())


def test_no_row_waits_to_be_tokenized_by_each_search(value):
    assert value("bool_or(mutable) FROM paradedb.index_info('passages_han')") is False


@pytest.mark.parametrize("is_upgraded", [False, True])
def test_single_writes_do_not_pile_up_segments(database, is_upgraded):
    database.run("CREATE TABLE t (id integer PRIMARY KEY, body text)")
    for scripts in [Path(__file__).parent / "released"] * is_upgraded + [SQL]:
        database.run_file(scripts / "index.sql", table="t", key="id", text="body")
    for id in range(200):
        database.run("INSERT INTO t VALUES (%s, %s)", id, f"高雄港第{id}號碼頭")
    assert database.value("count(*) FROM paradedb.index_info('t_han')") < 40
    assert database.value("count(*) FROM t_search('高雄', 1000)") == 200
