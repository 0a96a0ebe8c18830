"""What earlier versions have set up. `released/` has the scripts of 1.0, which never change."""

from pathlib import Path

import pytest
from psycopg.errors import InsufficientPrivilege

from sharded import substrings
from sharded.cluster import bare_cluster

RELEASED = Path(__file__).parent / "released"
BEST = {"泷泽秀明": 3, "台北高铁几点出发": 5, "延长开放": 2, "京都の天気": 4}


def everywhere(servers, statement):
    for server in servers:
        with server.connect() as connection:
            connection.execute(statement)


def test_it_answers_at_each_step_of_the_upgrade(passages):
    queries = [sample.respelt for sample in substrings.sample(passages, 40)]

    def answers():
        for query, id in BEST.items():
            assert cluster.search(query)[0].id == id
        return [{hit.id for hit in cluster.search(query, 1000, exact=True)} for query in queries]

    with bare_cluster() as cluster:
        everywhere(cluster.shards, "CREATE EXTENSION tantivy_han VERSION '1.0'")
        cluster.set_up(RELEASED)
        cluster.load(passages)
        # One shard has no view, so that its old function can be dropped.
        with_views = [cluster.shards[0], cluster.coordinator]
        everywhere(with_views, "CREATE VIEW hits AS SELECT * FROM passages_search('泷泽秀明')")
        everywhere(
            [*cluster.shards, cluster.coordinator],
            "CREATE ROLE reader; CREATE ROLE stranger;"
            "REVOKE ALL ON FUNCTION passages_search FROM PUBLIC;"
            "GRANT EXECUTE ON FUNCTION passages_search TO reader",
        )
        before = answers()
        assert all(before)

        everywhere(cluster.shards[:1], "ALTER EXTENSION tantivy_han UPDATE")
        assert answers() == before
        for step in [cluster.run_index_sql, cluster.run_coordinator_sql] * 2:
            step()
            assert answers() == before

        assert cluster.search("图书馆", 2, skip=1) == cluster.search("图书馆", 3)[1:]
        assert cluster.connection.execute("SELECT * FROM hits").fetchall() == cluster.search(
            "泷泽秀明"
        )
        everywhere(with_views, "SELECT * FROM hits")
        everywhere(cluster.shards, "SELECT id FROM passages WHERE id @@@ han_query('台北', true)")
        everywhere(cluster.shards, "SELECT to_tsvector('han', body) FROM passages")
        for server in [*cluster.shards, cluster.coordinator]:
            with server.connect() as connection:
                [(has_kept, may_read)] = connection.execute(
                    "SELECT to_regproc('passages_v1_search') IS NOT NULL, "
                    "has_function_privilege('reader', 'passages_search'::regproc, 'EXECUTE')"
                )
                assert may_read and has_kept == (server in with_views)
                connection.execute("SET ROLE stranger")
                with pytest.raises(InsufficientPrivilege, match="passages_search"):
                    connection.execute("SELECT passages_search('台北')")


def test_the_upgrade_finds_the_rows_that_an_earlier_crash_lost():
    with bare_cluster(1) as cluster:
        everywhere(cluster.shards, "CREATE EXTENSION tantivy_han VERSION '1.0'")
        cluster.set_up(RELEASED)
        everywhere(cluster.shards, "CHECKPOINT")
        cluster.load(["高雄港"] * 20)
        cluster.shards[0].crash()
        cluster.reconnect()
        assert cluster.search("高雄", 100) == []
        cluster.run_index_sql()
        assert len(cluster.search("高雄", 100)) == 20


def test_version_1_1_keeps_its_terms_and_gains_han_tsquery(stock):
    stock.run(
        "DROP EXTENSION tantivy_han; CREATE EXTENSION tantivy_han VERSION '1.1';"
        "CREATE TABLE t AS SELECT to_tsvector('han', '図書館は開館') AS terms;"
        "CREATE INDEX ON t USING gin (terms); SET enable_seqscan = off"
    )
    assert stock.value("to_regproc('han_tsquery')") is None
    stock.run("ALTER EXTENSION tantivy_han UPDATE")
    search = "SELECT count(*) FROM t WHERE terms @@ han_tsquery('图书馆\u3000-休馆')"
    assert stock.column(search) == [1]
    assert "t_terms_idx" in str(stock.column(f"EXPLAIN {search}"))
