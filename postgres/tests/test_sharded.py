"""Two shards behind sql/coordinator.sql."""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

import psycopg
import pytest

from sharded import substrings
from sharded.cluster import SQL
from sharded.server import USER, CommandError


def ids(hits):
    return [hit.id for hit in hits]


def test_each_row_is_on_the_shard_that_its_key_names(cluster, passages):
    expected = [[], []]
    for id in range(1, len(passages) + 1):
        expected[int(hashlib.md5(str(id).encode()).hexdigest()[:7], 16) % 2].append(id)
    for shard, held in zip(cluster.shards, expected, strict=True):
        with shard.connect() as connection:
            assert held
            assert [
                id for (id,) in connection.execute("SELECT id FROM passages ORDER BY 1")
            ] == held


def test_every_substring_finds_its_passage_in_any_script(cluster, passages):
    samples = list(substrings.sample(passages, 200))
    assert sum(sample.copied != sample.respelt for sample in samples) > 50
    for id, *spellings in samples:
        for query in spellings:
            assert id in ids(cluster.search(query, len(passages), exact=True)), query


def test_exact_finds_only_the_substring(cluster):
    assert cluster.search("图书馆台湾", exact=True) == []
    assert ids(cluster.search("图书馆台湾"))[:2] in ([1, 3], [3, 1])


def test_hits_are_the_best_of_all_shards_in_order(cluster):
    everything = cluster.search("图书馆 高铁 京都", 100)
    assert len(everything) > 5
    assert everything == sorted(everything, key=lambda hit: -hit.score)
    assert cluster.search("图书馆 高铁 京都", 3) == everything[:3]
    assert cluster.search("图书馆 高铁 京都", 0) == []


def test_any_number_of_hits_may_be_asked_for(cluster):
    most = 2**31 - 1
    assert cluster.search("图书馆", most) == cluster.search("图书馆", 1000) != []
    assert cluster.search("图书馆", most, skip=most) == []


def test_pages_of_equal_scores_in_another_schema(cluster):
    keys = [f"{'aB'[n % 2]}{n}" for n in range(100)]
    for shard in cluster.shards:
        table = "CREATE SCHEMA app; CREATE TABLE app.notes (id text PRIMARY KEY, body text);"
        shard.run_file(SQL / "index.sql", before=table, table="app.notes", key="id", text="body")
    shards = "; ".join(shard.address for shard in cluster.shards)
    cluster.coordinator.run_file(
        SQL / "coordinator.sql", table="app.notes", key_type="text", shards=shards
    )
    run = cluster.connection.execute
    run(
        "CREATE USER MAPPING FOR CURRENT_USER SERVER notes_shards "
        f"OPTIONS (user '{USER}', password '{cluster.coordinator.password}')"
    )
    run("SELECT app.notes_put(%s, %s)", [keys, ["高雄"] * 100])
    page = "SELECT -score, id FROM app.notes_search('高雄', 10, skip => %s)"
    shown = [hit for skip in range(0, 110, 10) for hit in run(page, [skip])]
    assert shown == sorted(shown)
    assert sorted(id for _, id in shown) == sorted(keys)


def test_a_second_run_moves_no_row_and_replaces_only_ours(cluster):
    def run(table, shards):
        addresses = "; ".join(shard.address for shard in shards)
        cluster.coordinator.run_file(
            SQL / "coordinator.sql", table=table, key_type="bigint", shards=addresses
        )

    for shards in (cluster.shards[::-1], cluster.shards[:1]):
        with pytest.raises(CommandError, match="passages_shards has other shards"):
            run("passages", shards)
    cluster.connection.execute("CREATE FUNCTION users_delete(bigint[]) RETURNS bigint RETURN 7")
    with pytest.raises(CommandError, match=r"users_delete\(bigint\[\]\) exists, and is not ours"):
        run("users", cluster.shards)


def test_a_hit_is_highlighted_in_its_own_spelling(cluster):
    snippets = {hit.id: hit.snippet for hit in cluster.search("泷泽秀明")}
    assert snippets[3] == "<b>滝沢秀明</b>が台湾の図書館を訪れた。"


@pytest.mark.parametrize(
    "query",
    ["'図書館';--", '"図書館', "-図書館", "(図書館*)^", "図書館\\", "%$図書館$%", ":図書館"],
)
def test_a_query_stays_text(cluster, query):
    assert cluster.search(query) == cluster.search("図書館") != []


@pytest.mark.parametrize("query", ["", "。", None])
def test_a_query_without_terms_finds_nothing(cluster, query):
    assert cluster.search(query) == cluster.search(query, exact=True) == []


def test_a_query_has_a_limit(cluster):
    assert cluster.search("图书馆" * 3333)
    with pytest.raises(psycopg.Error, match="longer than 10000 characters"):
        cluster.search("图" * 10001)


def test_put_replaces_and_delete_removes(cluster):
    def call(function, *arguments):
        return cluster.connection.execute(f"SELECT {function}", arguments).fetchone()[0]

    keys, long_run = list(range(901, 909)), "x" * 300
    assert call("passages_put(%s, %s)", keys, ["鸚鵡螺"] * 8) == 8
    assert call("passages_put(%s, %s)", keys[:2], ["鴨嘴獸", f"代號{long_run}號"]) == 2
    assert sorted(ids(cluster.search("鹦鹉螺", exact=True))) == keys[2:]
    assert ids(cluster.search("鸭嘴兽", exact=True)) == keys[:1]
    assert ids(cluster.search(f"号{long_run}", exact=True)) == keys[1:2]
    assert call("passages_delete(%s)", [*keys, 999]) == 8
    assert call("passages_delete(%s)", []) == 0
    assert cluster.search("鹦鹉螺", exact=True) == []


@pytest.mark.parametrize("stopped", [0, 1])
def test_a_stopped_shard_fails_the_search(cluster, stopped):
    whole = cluster.search("图书馆")
    cluster.shards[stopped].stop()
    try:
        # First on the connection that was open, and then on a new one.
        for _ in range(2):
            with pytest.raises(psycopg.DatabaseError, match="passages_search_each"):
                cluster.search("图书馆")
    finally:
        cluster.shards[stopped].start()
    assert cluster.search("图书馆") == whole


def test_the_demonstration_leaves_nothing_behind(cluster):
    # pytest's own temporary folders are closed to the servers' account.
    folder = cluster.coordinator.folder.parent / "demonstration"
    folder.mkdir()
    folder.chmod(0o755)
    output = subprocess.check_output(
        [sys.executable, "-m", "sharded.demo", "泷泽秀明"],
        cwd=Path(__file__).parents[1],
        env=os.environ | {"TMPDIR": str(folder)},
        encoding="utf-8",
    )
    assert "<b>滝沢秀明</b>" in output
    assert list(folder.iterdir()) == []
    assert subprocess.run(["pgrep", "-f", str(folder)]).returncode == 1
