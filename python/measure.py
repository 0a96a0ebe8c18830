"""Prints the figures of docs/python.md and docs/han-index.md."""

import argparse
import logging
import math
import random
import re
import statistics
import time
import timeit
from collections import defaultdict
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import bm25s
import jieba
import jieba.analyse

import tantivy_han

QUESTION_SETS = ["drcd", "cmrc", "jsquad"]
JUDGED_SETS = ["qbqtc", "qtr"]
TOP = 10
ROUNDS = 5
DOCUMENTS = 200_000
PASSAGE_CHARS = 100
BRANDS = 200
PASSAGES_PER_BOOK = 20
QUERIES = 50
KEYWORDS = 5
OPTIONS: dict[str, dict[str, Any]] = {
    "Facet": {"facets": ["brand"]},
    "Sort": {"sort": ["brand", "-sold"]},
    "Boost": {"boost_by": "sold"},
    "Group": {"group_by": "book", "group_size": 3},
}

Cut = Callable[[str], list[str]]
Job = Callable[[list[str]], object]
Search = Callable[[str], list[int]]
"""The indices of the best passages for a query."""


@dataclass
class Collection:
    name: str
    passages: list[str]
    queries: list[tuple[str, dict[int, int]]]
    """Each with the grades of its passages."""

    def score(self, search: Search) -> float:
        measure = reciprocal_rank if self.name in QUESTION_SETS else normalised_gain
        return statistics.mean(measure(search(query), grades) for query, grades in self.queries)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("figures", choices=["speed", "ranking", "totals", "keywords"])
    parser.add_argument("data", type=Path, help="the folder that holds retrieval/ and keywords/")
    arguments = parser.parse_args()
    jieba.setLogLevel(logging.WARNING)
    if arguments.figures == "keywords":
        print_keywords(arguments.data / "keywords/csl.tsv")
        return
    collections = [read(arguments.data / "retrieval", name) for name in QUESTION_SETS + JUDGED_SETS]
    if arguments.figures == "speed":
        print_speed(collections[0].passages + collections[1].passages)
    elif arguments.figures == "totals":
        print_totals(collections[: len(QUESTION_SETS)])
    else:
        print_ranking(collections)


def read(folder: Path, name: str) -> Collection:
    def lines(suffix: str) -> list[str]:
        return (folder / f"{name}.{suffix}").read_text(encoding="utf-8").rstrip("\n").split("\n")

    if name in QUESTION_SETS:
        rows = [line.split("\t") for line in lines("questions.tsv")]
        queries = [(question, {int(number) - 1: 1}) for number, question, _ in rows]
    else:
        judged: dict[str, dict[int, int]] = defaultdict(dict)
        for query, number, grade in (line.split("\t") for line in lines("judgments.tsv")):
            judged[query][int(number) - 1] = int(grade)
        queries = list(judged.items())
    return Collection(name, lines("docs.txt"), queries)


def print_ranking(collections: Sequence[Collection]) -> None:
    engines: dict[str, Callable[[list[str]], Search]] = {
        "`bm25s` over `jieba.lcut`": lambda texts: with_bm25s(texts, tidy(jieba.lcut)),
        "`bm25s` over `jieba.lcut_for_search`": lambda texts: with_bm25s(
            texts, tidy(jieba.lcut_for_search)
        ),
        '`bm25s` over the mode `"grams"`': lambda texts: with_bm25s(
            texts, tantivy_han.Tokenizer("grams").terms
        ),
        "`bm25s` over `terms`": lambda texts: with_bm25s(texts, tantivy_han.terms),
        "`Index`": with_index,
    }
    print("| |", *(f"{collection.name} |" for collection in collections))
    for name, build in engines.items():
        scores = (collection.score(build(collection.passages)) for collection in collections)
        print(f"| {name} |", *(f"{score:.4f} |" for score in scores), flush=True)


def tidy(cut: Cut) -> Cut:
    """Lower-cases jieba's words and drops its spaces and punctuation, as `terms` does."""
    return lambda text: [word for word in cut(text.lower()) if any(map(str.isalnum, word))]


def with_bm25s(passages: list[str], cut: Cut) -> Search:
    retriever = bm25s.BM25()
    retriever.index([cut(passage) for passage in passages], show_progress=False)

    def search(query: str) -> list[int]:
        found, scores = retriever.retrieve([cut(query)], k=TOP, show_progress=False)
        return [int(index) for index, score in zip(found[0], scores[0], strict=True) if score > 0]

    return search


def with_index(passages: list[str]) -> Search:
    index = tantivy_han.Index()
    index.add({"id": id, "text": text} for id, text in enumerate(passages))
    return lambda query: [int(hit.id) for hit in index.search(query, TOP)]


def reciprocal_rank(found: list[int], grades: dict[int, int]) -> float:
    return next((1 / rank for rank, index in enumerate(found, 1) if index in grades), 0)


def normalised_gain(found: list[int], grades: dict[int, int]) -> float:
    def gain(ranked: list[int]) -> float:
        return sum(grade / math.log2(rank + 2) for rank, grade in enumerate(ranked[:TOP]))

    best = gain(sorted(grades.values(), reverse=True))
    return gain([grades.get(index, 0) for index in found]) / best if best else 0


def print_speed(passages: list[str]) -> None:
    def each(cut: Callable[[str], object]) -> Job:
        return lambda texts: [cut(text) for text in texts]

    pages = ["\n".join(passages[start : start + 20]) for start in range(0, len(passages), 20)]
    tokenizer = tantivy_han.Tokenizer()
    # Each job takes a few tenths of a second.
    jobs: dict[str, tuple[Job, list[list[str]]]] = {
        "`jieba.lcut_for_search`, a passage a call": (each(jieba.lcut_for_search), [passages[::4]]),
        "`terms`, a passage a call": (each(tantivy_han.terms), [passages] * 4),
        "`terms`, 20 passages a call": (each(tantivy_han.terms), [pages] * 4),
        "`terms_batch`": (tokenizer.terms_batch, [passages] * 4),
        "`segment`, a passage a call": (each(tantivy_han.segment), [passages] * 2),
    }
    rates = defaultdict(list)
    for _ in range(ROUNDS):
        for name, (job, batches) in jobs.items():
            for threads in (1, 2):
                rates[name, threads].append(megabytes_per_second(job, batches, threads))
    print("| MB/s | One thread | Two threads |")
    for name in jobs:
        print(f"| {name} |", *(f"{statistics.median(rates[name, n]):.1f} |" for n in (1, 2)))


def megabytes_per_second(job: Job, batches: list[list[str]], threads: int) -> float:
    # A `str` keeps its UTF-8 once it has been asked for it, so each call gets a new one.
    fresh = [[text.encode().decode() for text in batch] for batch in batches * threads]
    size = threads * sum(len(text.encode()) for batch in batches for text in batch)

    def work(thread: int) -> None:
        for batch in fresh[thread::threads]:
            job(batch)

    with ThreadPoolExecutor(threads) as pool:
        start = time.perf_counter()
        list(pool.map(work, range(threads)))
        return size / 1e6 / (time.perf_counter() - start)


def print_totals(collections: Sequence[Collection]) -> None:
    """Times searches among passages made of random sentences, each with its total."""
    rng, index = random.Random(1), tantivy_han.Index()
    text = "".join(passage for collection in collections for passage in collection.passages)
    sentences = re.findall("[^。]+。", text)

    def passage() -> str:
        made = ""
        while len(made) < PASSAGE_CHARS:
            made += rng.choice(sentences)
        return made

    def document(id: int) -> dict[str, object]:
        brand, sold = f"brand {rng.randrange(BRANDS)}", rng.randrange(DOCUMENTS)
        book = f"book {id // PASSAGES_PER_BOOK}"
        return {"id": id, "text": passage(), "brand": brand, "sold": sold, "book": book}

    index.add(map(document, range(DOCUMENTS)))

    def counted(query: str, **options: Any) -> object:  # noqa: ANN401
        hits = index.search(query, **options)
        return hits.total, hits.facets

    questions = [query for collection in collections for query, _ in collection.queries]
    words = [word for word in tantivy_han.cut(text) if len(word) > 1 and word.isalpha()]
    jobs: list[Callable[[str], object]] = [index.search, counted]
    jobs += [partial(counted, **options) for options in OPTIONS.values()]
    print("| ms | Alone | With the total |", *(f"{name} |" for name in OPTIONS))
    for name, pool in {"Keyword": words, "Question": questions}.items():
        times = [[milliseconds(job, query) for job in jobs] for query in rng.sample(pool, QUERIES)]
        print(f"| {name} |", *(f"{statistics.mean(it):.1f} |" for it in zip(*times, strict=True)))


def milliseconds(search: Callable[[str], object], query: str) -> float:
    return 1000 * min(timeit.repeat(lambda: search(query), number=1, repeat=ROUNDS))


def print_keywords(file: Path) -> None:
    """A keyword is right if it is one of the authors', in any case. Counts are over all texts."""
    rows = [line.split("\t") for line in file.read_text(encoding="utf-8").rstrip("\n").split("\n")]
    wanted = [set(keywords.lower().split("_")) for _, keywords in rows]
    print(f"| First {KEYWORDS} | F1 |")
    for extract in (tantivy_han.keywords, jieba.analyse.extract_tags, jieba.analyse.textrank):
        given = [{keyword.lower() for keyword in extract(text, KEYWORDS)} for text, _ in rows]
        right = sum(map(len, map(set.intersection, given, wanted)))
        print(f"| `{extract.__name__}` | {2 * right / sum(map(len, given + wanted)):.3f} |")


if __name__ == "__main__":
    main()
