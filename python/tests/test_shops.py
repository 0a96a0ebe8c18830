"""Boosts, groups, sorts, updates and lazy snippets. Rust's tests check their results in full."""

import dataclasses
import pickle
from datetime import date

import pytest

from tantivy_han import Hit, Index, normalize

ITEMS = [
    {"id": 1, "title": "魔法少女手帳", "brand": "a", "sold": 5, "added": date(2025, 3, 1)},
    {"id": 2, "title": "魔法少女海報", "brand": "a", "sold": 70, "added": date(2025, 1, 1)},
    {"id": 3, "title": "魔法少女貼紙", "brand": "b", "sold": 20, "added": date(2025, 2, 1)},
    {"id": 4, "title": "少女洋裝", "brand": "c", "sold": 900, "added": date(2025, 4, 1)},
]


@pytest.fixture
def index():
    index = Index(fields={"title": 1})
    index.add(ITEMS)
    return index


@pytest.mark.parametrize(
    "options, expected, total",
    [
        ({"boost_by": "sold"}, [2, 3, 1, 4], 4),
        ({"boost_by": {"sold": 1, "added": 5}}, [1, 3, 2, 4], 4),
        ({"boost_by": {"added": -1}}, [2, 3, 1, 4], 4),
        ({"sort": "-sold"}, [4, 2, 3, 1], 4),
        ({"sort": "-sold", "match": "auto"}, [2, 3, 1], 3),
        ({"sort": ["brand", "-sold"]}, [2, 1, 3, 4], 4),
        ({"sort": "sold", "group_by": "brand"}, [1, 3, 4], 3),
        ({"sort": "sold", "group_by": "brand", "group_size": 2, "limit": 2}, [1, 2, 3], 3),
        ({"boost_by": "sold", "group_by": "brand", "offset": 1}, [3, 4], 3),
    ],
)
def test_the_order_of_hits(index, options, expected, total):
    hits = index.search("魔法少女", **options)
    assert ([hit.id for hit in hits], hits.total) == (expected, total)


def test_choosing_one_brand_does_not_hide_the_others(index):
    chosen = {"brand": "b", "sold": {"<": 100}}
    hits = index.search("少女", filter=chosen, facets=["sold"], disjunctive_facets=["brand"])
    assert (hits.total, hits.facets) == (1, {"sold": {20: 1}, "brand": {"a": 2, "b": 1}})


@pytest.mark.parametrize(
    "options, error, message",
    [
        ({"sort": [1]}, TypeError, r"sort\[0\] must be a str"),
        ({"boost_by": ["sold"]}, TypeError, "boost_by must be a key, or a dict"),
        ({"boost_by": {"sold": float("nan")}}, ValueError, r'boost_by\["sold"\] must be from'),
        ({"group_by": ["brand"]}, TypeError, "group_by must be a str"),
        ({"group_size": 3}, ValueError, "needs group_by"),
    ],
)
def test_bad_options(index, options, error, message):
    with pytest.raises(error, match=message):
        index.search("少女", **options)


def test_update_changes_only_the_keys_that_it_is_given(index):
    before = index.get(1)
    index.update([{"id": 1, "sold": 99}])
    assert index.search("手帐")[0].document == {**before, "sold": 99}
    with pytest.raises(KeyError, match='"5"'):
        index.update([{"id": 1, "sold": 0}, {"id": 5, "sold": 0}])
    assert index.get(1)["sold"] == 99


def test_snippets_are_made_when_they_are_read_and_only_once(index):
    [hit], calls = index.search("洋装"), []
    source = hit._source

    class Spy:
        def make(self):
            calls.append(1)
            return source.make()

    object.__setattr__(hit, "_source", Spy())
    index.delete([4])
    index.close()
    assert (hit.id, hit.document["sold"], calls) == (4, 900, [])
    assert (hit.snippet, hit.highlights) == ("少女<b>洋裝</b>", [(2, 4)])
    assert (hit.snippets, calls) == ({"title": hit.snippet}, [1])


@pytest.mark.parametrize(
    "copy",
    [
        lambda hit: Hit(**vars(hit)),
        lambda hit: Hit(**dataclasses.asdict(hit)),
        dataclasses.replace,
        lambda hit: pickle.loads(pickle.dumps(hit)),
    ],
)
def test_a_copy_of_a_hit_has_its_snippets(index, copy):
    [hit] = index.search("洋装")
    assert copy(hit).snippet == "少女<b>洋裝</b>" and copy(hit) == hit
    assert not hasattr(hit, "snipet")


def test_exact_spelling_ranks_the_name_as_typed_first():
    index = Index(fields={"name": 1}, exact_spelling=["name"])
    index.add([{"id": 1, "name": "中島"}, {"id": 2, "name": "中嶋"}])
    assert [[hit.id for hit in index.search(name)] for name in ("中島", "中嶋")] == [[1, 2], [2, 1]]


def test_normalize_lets_a_filter_ignore_the_script():
    index = Index()
    index.add([{"id": 1, "text": "", "place": normalize("臺灣")}])
    assert index.search(filter={"place": normalize("台湾")}).total == 1
