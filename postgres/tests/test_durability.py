"""No committed row is silently missed: after a crash, on a standby, or late in a long text."""

import random
import re
import time

import psycopg
import pytest
from psycopg.errors import InsufficientPrivilege, ObjectNotInPrerequisiteState

from sharded import substrings
from sharded.cluster import SQL, running_cluster

RECIPES = {
    "passages_han": "to_tsvector('han', body) @@ phraseto_tsquery('han', %s)",
    "passages_long": "body @~ %s",
}
NEW_ROWS = "INSERT INTO passages SELECT n, '高雄港' || n FROM generate_series(101, 120) AS n"
REPAIR = re.escape("run SELECT public.passages_repair()")


def make_table(connection):
    connection.execute(
        "CREATE EXTENSION tantivy_han;"
        "CREATE TABLE passages (id bigint PRIMARY KEY, body text);"
        "CREATE INDEX passages_han ON passages USING gin (to_tsvector('han', body));"
        "CREATE INDEX passages_long ON passages USING gin (body han_ops)"
    )


def insert(connection, texts):
    connection.execute(
        "INSERT INTO passages SELECT (SELECT count(*) FROM passages) + n, body "
        "FROM unnest(%s::text[]) WITH ORDINALITY AS new (body, n)",
        [texts],
    )


def assert_found(server, samples, recipes=RECIPES):
    assert sum(sample.copied != sample.respelt for sample in samples) > len(samples) / 4
    with server.connect() as connection:
        connection.execute("SET enable_seqscan = off")
        for index, condition in recipes.items():
            select = f"SELECT id FROM passages WHERE {condition}"
            assert index in str(connection.execute(f"EXPLAIN {select}", ["图书"]).fetchall())
            for id, *spellings in samples:
                for query in spellings:
                    assert (id,) in connection.execute(select, [query]).fetchall(), (index, query)


def wait_for_rows(server, count):
    deadline = time.monotonic() + 60
    with server.connect() as connection:
        while connection.execute("SELECT count(*) FROM passages").fetchone() != (count,):
            assert time.monotonic() < deadline
            time.sleep(0.05)


def test_a_stock_server_finds_every_substring_after_a_crash_and_on_a_standby(launch, passages):
    samples = list(substrings.sample(passages, 300))
    primary = launch.stock()
    with primary.connect() as connection:
        make_table(connection)
        extensions = connection.execute("SELECT extname FROM pg_extension ORDER BY 1").fetchall()
        assert extensions == [("plpgsql",), ("tantivy_han",)]
        insert(connection, passages[:3])
        standby = launch.standby(primary)
        connection.execute("CHECKPOINT")
        insert(connection, passages[3:])
    assert_found(primary, samples)

    wait_for_rows(standby, len(passages))
    with standby.connect() as connection:
        assert connection.execute("SELECT status FROM pg_stat_wal_receiver").fetchall() == [
            ("streaming",)
        ]
    assert_found(standby, samples)

    primary.crash()
    assert_found(primary, samples)


@pytest.mark.parametrize("length", [100_000, 1_000_000])
def test_the_long_recipe_finds_the_end_of_a_long_text(launch, passages, length):
    # Random characters have more pairs than a tsvector holds, and none of the ending's phrases.
    rng = random.Random(1)
    filler = "".join(chr(rng.randrange(0x4E00, 0x9FA0)) for _ in range(length))
    ending = "\n".join(passages)
    server = launch.stock()
    with server.connect() as connection:
        make_table(connection)
        connection.execute("DROP INDEX passages_han")
        insert(connection, [f"{filler}。{ending}"])
    samples = list(substrings.sample([ending], 10_000_000 // length))
    assert_found(server, samples, {"passages_long": RECIPES["passages_long"]})
    server.stop()


@pytest.fixture
def server(launch):
    """One server with pg_search, and an empty table."""
    server = launch.with_pg_search()
    with server.connect() as connection:
        connection.execute("CREATE TABLE passages (id bigint PRIMARY KEY, body text)")
    run_index_sql(server)
    yield server
    server.stop()


def run_index_sql(server):
    server.run_file(SQL / "index.sql", table="passages", key="id", text="body")


def write_and_crash(server):
    with server.connect() as connection:
        connection.execute("CHECKPOINT")
        connection.execute(NEW_ROWS)
    server.crash()


def count(connection):
    return connection.execute("SELECT count(*) FROM passages_search('高雄', 100)").fetchone()[0]


def test_after_a_crash_every_search_names_the_repair(server):
    write_and_crash(server)
    with server.connect() as connection:
        for search in [
            "SELECT * FROM passages_search('高雄')",
            "SELECT id FROM passages WHERE id @@@ passages_query('高雄')",
            "SELECT id FROM passages WHERE id @@@ han_query('高雄')",
        ]:
            with pytest.raises(ObjectNotInPrerequisiteState, match=REPAIR):
                connection.execute(search)

        with connection.transaction(force_rollback=True):
            connection.execute("SELECT passages_repair()")
        with pytest.raises(ObjectNotInPrerequisiteState, match=REPAIR):
            count(connection)

        connection.execute("CREATE ROLE reader; SET ROLE reader")
        with pytest.raises(InsufficientPrivilege):
            connection.execute("SELECT passages_repair()")
        connection.execute("RESET ROLE")

        for is_rebuilt in (True, False):
            assert connection.execute("SELECT passages_repair()").fetchone() == (is_rebuilt,)
            assert count(connection) == 20

    server.stop()
    server.start()
    with server.connect() as connection:
        assert count(connection) == 20


def test_index_sql_repairs_even_an_index_that_never_reached_the_disk(server):
    with server.connect() as connection:
        connection.execute(NEW_ROWS)
    for _ in range(2):
        server.crash()
        run_index_sql(server)
        with server.connect() as connection:
            assert count(connection) == 20


def test_a_standby_cannot_search_until_it_is_promoted_and_repaired(launch, server):
    standby = launch.standby(server)
    with server.connect() as connection:
        connection.execute(NEW_ROWS)
        [(position,)] = connection.execute("SELECT pg_current_wal_lsn()")
    with standby.connect() as connection:
        with pytest.raises(psycopg.Error, match="standby"):
            count(connection)
        while connection.execute("SELECT pg_last_wal_replay_lsn() < %s", [position]).fetchone()[0]:
            time.sleep(0.05)
        standby.promote()
        with pytest.raises(ObjectNotInPrerequisiteState, match=REPAIR):
            count(connection)
        connection.execute("SELECT passages_repair()")
        assert count(connection) == 20
    standby.stop()


@pytest.mark.parametrize("version, persistence", [("0.23.5", "u"), ("0.24.0", "p"), ("1.0.0", "p")])
def test_a_version_that_recovers_is_trusted(database, version, persistence):
    database.run("CREATE EXTENSION pg_search; CREATE TABLE t (id bigint PRIMARY KEY, body text)")
    database.run("UPDATE pg_extension SET extversion = %s WHERE extname = 'pg_search'", version)
    database.run_file(SQL / "index.sql", table="t", key="id", text="body")
    assert database.value("relpersistence FROM pg_class WHERE relname = 't_intact'") == persistence


def test_a_dump_restores_every_index(database):
    make_table(database.connection)
    database.run(NEW_ROWS)
    database.run_file(SQL / "index.sql", table="passages", key="id", text="body", prefix="ranked")
    with database.restored() as copy:
        copy.run("SET enable_seqscan = off")
        assert copy.value("count(*) FROM ranked_search('高雄', 100)") == 20
        for condition in RECIPES.values():
            assert copy.value(f"count(*) FROM passages WHERE {condition}", "高雄") == 20


def test_after_a_crash_of_shards_the_coordinator_names_the_repair():
    with running_cluster() as cluster:
        for round, crashed in enumerate([cluster.shards[1:], cluster.shards], 1):
            for shard in cluster.shards:
                with shard.connect() as connection:
                    connection.execute("CHECKPOINT")
            cluster.load(["高雄港"] * 20 * round)
            for shard in crashed:
                shard.crash()
            cluster.reconnect()

            with pytest.raises(psycopg.Error, match=REPAIR):
                cluster.search("高雄")
            assert cluster.connection.execute("SELECT public.passages_repair()").fetchone() == (
                True,
            )
            assert len(cluster.search("高雄", 100)) == 20 * round
