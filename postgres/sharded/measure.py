"""Prints the figures of docs/postgres.md."""

import argparse
import math
import random
import re
import statistics
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import product
from pathlib import Path
from typing import TypeVar

import psycopg

from sharded import substrings
from sharded.cluster import Cluster, running_cluster
from sharded.demo import read_lines
from sharded.launcher import launcher

Query = TypeVar("Query")

COLLECTIONS = ["drcd", "cmrc", "jsquad"]
JUDGED = ["amagasaki", "stard", "qbqtc"]
SUBSTRINGS = 500
LARGE = 50_000
MAX_QUERY_CHARS = 10_000
# Of queries: the longest that may give every row, have a phrase, be required whole, and be asked.
LENGTHS = (20, 64, 512, MAX_QUERY_CHARS)
# For each stock recipe: what its index holds, and its condition.
RECIPES = {
    "han": ("terms", "@@ phraseto_tsquery('han', %s)"),
    "han_words": ("words", "@@ phraseto_tsquery('han_words', %s)"),
    "han_ops": ("body", "@~ %s"),
}


def main() -> None:
    figures = {"quality": print_quality, "cost": print_cost, "limits": print_costliest}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("figures", choices=figures)
    parser.add_argument("data", type=Path, help="the folder that holds retrieval/")
    arguments = parser.parse_args()
    figures[arguments.figures](arguments.data / "retrieval")


def print_quality(folder: Path) -> None:
    for name, shard_count in product(JUDGED, (1, 2)):
        grades = defaultdict[str, dict[int, int]](dict)
        for query, id, grade in read_rows(folder / f"{name}.judgments.tsv"):
            grades[query][int(id)] = int(grade)
        with running_cluster(shard_count) as cluster:
            cluster.load(read_lines(folder / f"{name}.docs.txt"))
            gains = [ndcg(cluster, *judged) for judged in sorted(grades.items())]
        # As in the crate's comparison, weights are chosen on every other query from the first.
        mean, held_out = statistics.mean(gains), statistics.mean(gains[1::2])
        print(
            f"nDCG@10 on {name}, {shard_count} shard(s): {mean:.4f}, held out {held_out:.4f}",
            flush=True,
        )
    with running_cluster(1) as cluster:
        texts = read_lines(folder / "jsquad.docs.txt")
        cluster.load(texts)
        asked = questions(folder, "jsquad")[::20]
        hits = statistics.median(len(cluster.search(text, len(texts))) for text in asked)
        print(f"Median hits of a question among the {len(texts)} passages of jsquad: {hits:.0f}")
    with running_cluster() as cluster:
        cluster.load(passages(folder))
        print_recall(cluster, passages(folder))


def print_cost(folder: Path) -> None:
    many = shuffled_sentences(passages(folder), LARGE)
    copied = [sample.copied for sample in substrings.sample(many, 100)]
    with running_cluster() as cluster:
        cluster.load(many)
        print_size(cluster, many)
        print_latency("substring", copied, partial(cluster.search, exact=True))
        print_latency("question", questions(folder, "drcd")[::35], cluster.search)

    with launcher() as launch, launch.stock().connect() as connection:
        run = connection.execute
        run("CREATE EXTENSION tantivy_han")
        run(
            "CREATE TABLE passages AS SELECT body, to_tsvector('han', body) AS terms, "
            "to_tsvector('han_words', body) AS words FROM unnest(%s::text[]) AS body",
            [many],
        )
        for name, (value, condition) in RECIPES.items():
            operator_class = name if name == "han_ops" else ""
            run(f"CREATE INDEX {name} ON passages USING gin ({value} {operator_class})")
            run("ANALYZE passages")
            [(size,)] = run("SELECT pg_relation_size(%s)", [name])
            print(f"Bytes for each passage in the index of {name}: {size / LARGE:.0f}")
            select = f"SELECT count(*) FROM passages WHERE {value} {condition}"
            print_latency("count", [[query] for query in copied], partial(run, select))


def print_costliest(folder: Path) -> None:
    """Tries queries of each kind and length in every mode, for as many hits as are allowed."""
    many = shuffled_sentences(passages(folder), LARGE)
    prose = "".join(many[:1000])
    common = [unit for unit, _ in Counter(substrings.UNIT.findall(prose)).most_common(500)]
    kinds = {
        "prose": prose,
        "common characters": "".join(random.Random(1).choices(common[:30], k=MAX_QUERY_CHARS)),
        "common characters, apart": "，".join(common * 20),
        "common pairs, between spaces": " ".join(a + b for a, b in product(common[:60], repeat=2)),
        "one character": common[0] * MAX_QUERY_CHARS,
        "one word of kana": "".join(random.Random(1).choices("ンスルトー", k=MAX_QUERY_CHARS)),
        "one character, apart": f"{common[0]}，" * MAX_QUERY_CHARS,
        "ligatures": "㍿ﷺ" * MAX_QUERY_CHARS,
    }
    modes = [{}, {"exact": True}, {"every_word": True}]
    times = []
    with running_cluster(1) as cluster:
        cluster.load(many)
        with cluster.shards[0].connect() as shard:
            [(segments,)] = shard.execute(
                "SELECT count(*) FROM paradedb.index_info('passages_han')"
            )
        for kind, length, mode in product(kinds, LENGTHS, modes):
            start = time.perf_counter()
            try:
                # The limit on hits is that of index.sql.
                hits = cluster.search(kinds[kind][:length], 1_000_000 // length, **mode)
                outcome = f"{len(hits)} hits"
            except (psycopg.errors.ProgramLimitExceeded, psycopg.DataError):
                outcome = "refused"
            times.append((time.perf_counter() - start, kind, length, str(mode), outcome))
    print(f"The slowest of {len(times)} queries on {LARGE} rows in {segments} segments:")
    for seconds, *query in sorted(times, reverse=True)[:10]:
        print(f"{seconds:.2f} s", *query, sep="; ")


def passages(folder: Path) -> list[str]:
    return [text for name in COLLECTIONS for text in read_lines(folder / f"{name}.docs.txt")]


def questions(folder: Path, name: str) -> list[str]:
    return [text for _, text, _ in read_rows(folder / f"{name}.questions.tsv")]


def read_rows(file: Path) -> list[list[str]]:
    return [line.split("\t") for line in read_lines(file)]


def ndcg(cluster: Cluster, query: str, grades: dict[int, int]) -> float:
    def gain(ranked: Iterable[int]) -> float:
        return sum(grade / math.log2(rank + 2) for rank, grade in enumerate(ranked))

    best = gain(sorted(grades.values(), reverse=True)[:10])
    return gain(grades.get(hit.id, 0) for hit in cluster.search(query)) / best if best else 0


def print_recall(cluster: Cluster, passages: Sequence[str]) -> None:
    def finds(query: str, id: int) -> bool:
        return any(hit.id == id for hit in cluster.search(query, len(passages), exact=True))

    samples = list(substrings.sample(passages, SUBSTRINGS))
    copied = sum(finds(sample.copied, sample.id) for sample in samples)
    respelt = sum(finds(sample.respelt, sample.id) for sample in samples)
    print(f"Of {len(samples)} substrings, found as copied: {copied}, respelt: {respelt}")


def print_size(cluster: Cluster, passages: Sequence[str]) -> None:
    sizes = "SELECT pg_total_relation_size('passages'), pg_relation_size('passages_han')"
    total = index = 0
    for shard in cluster.shards:
        with shard.connect() as connection:
            # Merging leaves free pages, which later rows would fill.
            connection.execute("REINDEX INDEX passages_han")
            for shard_total, shard_index in connection.execute(sizes):
                total, index = total + shard_total, index + shard_index
    count, text = len(passages), sum(len(passage.encode()) for passage in passages)
    print(
        f"Bytes for each of {count} passages: text {text / count:.0f}, "
        f"table and key {(total - index) / count:.0f}, search index {index / count:.0f}",
        flush=True,
    )


def print_latency(name: str, queries: Sequence[Query], search: Callable[[Query], object]) -> None:
    times = []
    for query in queries:
        start = time.perf_counter()
        search(query)
        times.append(1000 * (time.perf_counter() - start))
    print(f"Median time of a {name}: {statistics.median(times):.1f} ms")


def shuffled_sentences(passages: Sequence[str], count: int) -> list[str]:
    """Passages of 100 characters or a little more."""
    sentences = [sentence for text in passages for sentence in re.findall("[^。]+。?", text)]
    rng = random.Random(1)
    made = []
    for _ in range(count):
        passage = ""
        while len(passage) < 100:
            passage += rng.choice(sentences)
        made.append(passage)
    return made


if __name__ == "__main__":
    main()
