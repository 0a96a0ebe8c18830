"""Filters, totals, facets and sorts, against plain Python on thousands of documents."""

import copy
import math
import operator
import pickle
import random
from collections import Counter

import pytest

from tantivy_han import Hit, Index

WORDS = ["圖書館", "高雄", "天氣", "耳機", "咖啡"]
NUMBERS = [-(2**53), -3, -0.5, -0.0, 0, 0.0, 1, 2.0, 2.5, 7, 2**53]
LIMITS = [*NUMBERS, -1e30, 1e30, -math.inf, math.inf, -(2**63), 2**63 - 1]
STRINGS = ["", "a", "ab", "b", "臺", "𠮷"]
KEYS = ["n", "s", "mixed", "tags", "by.name", "absent"]
COMPARISONS = {">": operator.gt, ">=": operator.ge, "<": operator.lt, "<=": operator.le}

pytestmark = pytest.mark.filterwarnings("ignore::tantivy_han.UnknownKeyWarning")


def make_document(rng, id, numbers):
    optional = {
        "n": rng.choice([*numbers, None]),
        "mixed": rng.choice([*numbers, *STRINGS]),
        "tags": rng.choices(STRINGS + numbers, k=rng.randrange(4)),
        "by": {"name": rng.choice(STRINGS)},
    }
    present = {key: value for key, value in optional.items() if rng.random() < 0.8}
    text = "，".join(rng.choices(WORDS, k=rng.randint(1, 3)))
    return {"id": id, "text": text, "s": rng.choice(STRINGS), **present}


@pytest.fixture(scope="module")
def collection():
    """Several segments with deletions. Some have only integers, and the others floats too."""
    rng, index, documents = random.Random(1), Index(), {}
    integers = [number for number in NUMBERS if isinstance(number, int)]
    for numbers in (integers, NUMBERS, integers, NUMBERS):
        batch = {id: make_document(rng, id, numbers) for id in rng.sample(range(2500), 800)}
        index.add(batch.values())
        documents.update(batch)
    return index, documents


def values(document, key):
    for part in key.split("."):
        document = (document or {}).get(part)
    return document if isinstance(document, list) else [] if document is None else [document]


def random_filter(rng, depth=0):
    """A filter, and a function that tells whether a document meets it."""
    key, kind = rng.choice(KEYS), rng.randrange(6 if depth < 2 else 3)
    if kind < 2:
        wanted = rng.sample([*NUMBERS, *STRINGS, None], rng.randrange(3))
        operand = wanted[0] if len(wanted) == 1 else wanted

        def has(document):
            return any(value in wanted for value in values(document, key) or [None])

        return ({key: {"!=": operand}}, lambda it: not has(it)) if kind else ({key: operand}, has)
    if kind == 2:
        signs = rng.sample([rng.choice([">", ">="]), rng.choice(["<", "<="])], rng.randint(1, 2))
        pool = rng.choice([LIMITS, LIMITS, STRINGS])
        limits = {sign: rng.choice(pool) for sign in signs}

        def is_within(value):
            tests = (COMPARISONS[sign](value, limit) for sign, limit in limits.items())
            return isinstance(value, str) == (pool is STRINGS) and all(tests)

        return {key: limits}, lambda it: any(map(is_within, values(it, key)))
    filters, tests = zip(*(random_filter(rng, depth + 1) for _ in range(2)), strict=True)
    if kind == 3:
        return {"$not": filters[0]}, lambda it: not tests[0](it)
    name, join = ("$or", any) if kind == 4 else ("$and", all)
    return {name: filters}, lambda it: join(test(it) for test in tests)


def test_filters_totals_and_facets(collection):
    rng, (index, documents) = random.Random(2), collection
    for _ in range(300):
        (conditions, meets), query = random_filter(rng), rng.choice(["", *WORDS])
        key = rng.choice(KEYS)
        expected = {id: it for id, it in documents.items() if query in it["text"] and meets(it)}
        hits = index.search(query, 5, filter=conditions, facets=[key])
        assert len(hits) == min(5, len(expected)) and all(hit.id in expected for hit in hits)
        assert hits.total == index.search(query, 0, filter=conditions).total == len(expected)
        counts = Counter(value for it in expected.values() for value in set(values(it, key)))
        assert hits.facets == {key: counts}, conditions
        assert list(hits.facets[key].values()) == sorted(counts.values(), reverse=True)


def test_a_filtered_page_has_the_best_of_all_matches(collection):
    rng, (index, documents) = random.Random(4), collection
    for query in ("高雄 天氣", "圖書館 耳機 咖啡"):
        every = index.search(query, len(documents), snippet_chars=0)
        for conditions, meets in (random_filter(rng) for _ in range(50)):
            best = [hit.score for hit in every if meets(hit.document)]
            hits = index.search(query, 5, filter=conditions)
            assert [hit.score for hit in hits] == pytest.approx(best[:5]), conditions
            assert hits.total == len(best)


@pytest.mark.parametrize("key", KEYS)
@pytest.mark.parametrize("sign", ["", "-"])
def test_sorted_pages(collection, key, sign):
    def rank(hit):
        own = [(isinstance(value, str), value) for value in values(hit.document, key)]
        return (max if sign else min)(own, default=None)

    index, options = collection[0], {"filter": {"id": {"<": 400}}, "snippet_chars": 0}
    by_score = index.search("高雄", 400, **options)
    expected = sorted(filter(rank, by_score), key=rank, reverse=bool(sign))
    expected += [hit for hit in by_score if not rank(hit)]
    pages = [
        index.search("高雄", 40, offset=n, sort=sign + key, **options) for n in range(0, 400, 40)
    ]
    found = [hit for page in pages for hit in page]
    assert len(found) > 80 and {hit.id for hit in found} == {hit.id for hit in expected}
    assert list(map(rank, found)) == list(map(rank, expected))
    assert [hit.score for hit in found] == pytest.approx([hit.score for hit in expected])


def test_iteration(collection):
    index, documents = collection
    assert sorted(index, key=lambda it: it["id"]) == [documents[id] for id in sorted(documents)]


def test_deleting_by_filter(collection):
    rng, index, left = random.Random(3), Index(), dict(collection[1])
    index.add(collection[0])
    for _ in range(10):
        (conditions, meets), bound = random_filter(rng), rng.randrange(1500)
        gone = [id for id, document in left.items() if id < bound and meets(document)]
        assert index.delete(filter={**conditions, "id": {"<": bound}}) == len(gone)
        for id in gone:
            del left[id]
        assert {document["id"] for document in index} == left.keys()


def test_large_integers_stay_apart():
    index, large = Index(), 2**62
    for id in (1, 0, 2):
        index.add([{"id": id, "text": "", "n": large + id}])
    hits = index.search(filter={"n": {">=": 0, "<": large + 2}}, facets=["n"], sort="-n")
    assert [hit.id for hit in hits] == [1, 0]
    assert hits.facets == {"n": {large: 1, large + 1: 1}}


def test_facets_keep_their_types():
    index = Index()
    index.add({"id": id, "text": "", "a\\b": it} for id, it in enumerate([2.0, 2, 2.5, False, "2"]))
    assert repr(index.search(facets=["a\\b"]).facets["a\\b"]) == "{2: 2, False: 1, 2.5: 1, '2': 1}"


def test_what_is_read_later_is_of_the_commit_that_was_searched(tmp_path):
    with Index(tmp_path) as index:
        index.add({"id": id, "text": "高雄", "brand": "a"} for id in range(3))
        hits, documents = index.search("高雄", 1, facets=["brand"]), iter(index)
        index.delete(range(3))
    assert (hits.total, hits.facets, hits.correction) == (3, {"brand": {"a": 3}}, None)
    assert len(list(documents)) == 3


def test_nothing_is_worked_out_until_it_is_read_and_then_only_once(collection):
    hits = collection[0].search("高雄", facets=["s"])
    matches, calls = hits._matches, []

    class Spy:
        def __getattr__(self, name):
            calls.append(name)
            return getattr(matches, name)

    hits._matches = Spy()
    assert hits.total == sum(hits.facets["s"].values()) == hits.total
    assert calls == ["count"]
    assert hits.correction is hits.correction is None
    assert calls == ["count", "correction"]


def test_hits_are_a_list_that_can_be_pickled(collection):
    hits = collection[0].search("高雄", facets=["s"])
    assert isinstance(hits, list) and hits == list(hits)
    for twin in (pickle.loads(pickle.dumps(hits)), copy.deepcopy(hits), copy.copy(hits)):
        assert (twin, twin.total, twin.facets) == (hits, hits.total, hits.facets)
    assert Hit(1, 0.5, {}, "", []).snippets == {}
