"""Radicals in place of ideographs, as text from a PDF has them."""

from pathlib import Path

from sharded.cluster import SQL

TABLE = Path(__file__).parents[2] / "tests/search/radicals.tsv"


def test_every_radical_is_found_by_its_ideograph_in_quotes(cluster, shard):
    pairs = [line.split("\t") for line in TABLE.read_text(encoding="utf-8").splitlines()]
    shard.execute("CREATE TABLE radicals (id text PRIMARY KEY, body text)")
    for radical, _ in pairs:
        shard.execute("INSERT INTO radicals VALUES (%s, %s)", [radical, f"第{radical}部"])
    cluster.shards[0].run_file(SQL / "index.sql", table="radicals", key="id", text="body")
    for radical, ideograph in pairs:
        query = "SELECT id FROM radicals WHERE id @@@ han_query(%s)"
        assert (radical,) in shard.execute(query, [f'"第{ideograph}部"']).fetchall()
    shard.execute("DROP TABLE radicals")
