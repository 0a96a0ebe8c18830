"""Which keys are searched."""

import pytest

from tantivy_han import DriftError, Index

FIELDS = {"title": 3, "text": 1}
DOCUMENTS = [
    {"id": 1, "title": "圖書館", "text": "高雄的天氣", "pin": "4711"},
    {"id": 2, "title": "高雄的天氣", "text": "圖書館"},
]


def ids(hits):
    return [hit.id for hit in hits]


def test_boosts_change_freely_and_the_folder_remembers_those_of_its_last_write(tmp_path):
    Index(tmp_path, fields=FIELDS)
    Index(tmp_path).add(DOCUMENTS)
    assert ids(Index(tmp_path).search("高雄")) == [2, 1]
    other = Index(tmp_path, fields={"text": 5, "title": 0.5})
    assert ids(other.search("高雄")) == [1, 2]
    assert ids(Index(tmp_path).search("高雄")) == [2, 1]
    other.add([])
    assert ids(Index(tmp_path).search("高雄")) == [1, 2]


def test_a_hit_has_a_snippet_for_each_field():
    index = Index(fields={"title": 1, "tags": 1, "text": 1})
    index.add([{"id": 1, "title": "<臺北>", "text": ["高雄", "在台北見面"]}])
    [hit] = index.search("台北")
    expected = {"title": "&lt;<b>臺北</b>&gt;", "tags": "", "text": "在<b>台北</b>見面"}
    assert list(hit.snippets.items()) == list(expected.items())
    assert hit.snippet == expected["text"]
    assert ["\n".join(hit.document["text"])[start:end] for start, end in hit.highlights] == ["台北"]


def test_without_text_the_snippet_is_the_first_field():
    index = Index(fields={"標題": 1, "body": 1})
    index.add([{"id": 1, "標題": "臺北", "body": "高雄", "text": 5}])
    [hit] = index.search("標題:台北", filter={"text": 5})
    assert (hit.snippet, hit.highlights) == ("<b>臺北</b>", [(0, 2)])


@pytest.mark.parametrize("key", ["title", "text"])
@pytest.mark.parametrize(
    "value", [None, "", [], [""], ["臺北"], ["臺", None, "北"], "長" * 65, ["長" * 30_000, "短"]]
)
def test_a_searched_value_comes_back_as_it_was_added(key, value):
    index = Index(fields=FIELDS)
    documents = [{"id": 1, key: value, "n": 1}, {"n": 1, "id": 2, key: value}, {"id": 3}]
    index.add(documents)
    assert repr(list(index)) == repr(documents)


def test_no_phrase_spans_two_strings_of_a_list():
    index = Index(fields={"tags": 1})
    index.add([{"id": 1, "tags": ["東京", "都市"]}, {"id": 2, "tags": ["京都"]}])
    assert ids(index.search('"京都"')) == [2]


def test_a_dot_leads_into_a_dict():
    index = Index(fields={"by.name": 1, "id": 1})
    documents = [
        {"id": "A-1", "by": [{"name": "林" * 70, "age": 3}, {"name": "陳雅婷"}]},
        {"id": "B-2", "by.name": "陈雅婷"},
        {"id": "C-3", "by": "陳雅婷"},
    ]
    index.add(documents)
    assert sorted(ids(index.search("陳雅婷"))) == ["A-1", "B-2"]
    assert ids(index.search("c-3")) == ["C-3"]
    assert list(index) == documents


def test_a_searched_key_can_be_filtered_counted_and_sorted():
    index, long = Index(fields={"title": 1, "brand": 1}), "b" * 64
    index.add({"id": id, "brand": brand} for id, brand in enumerate([long + "b", "a", None, long]))
    hits = index.search(facets=["brand"], sort="brand")
    assert ids(hits) == [1, 3, 0, 2]
    assert hits.facets == {"brand": {"a": 1, long: 1, long + "…": 1}}
    assert ids(index.search(filter={"brand": long})) == [3]
    assert ids(index.search(filter={"brand": None})) == [2]
    with pytest.raises(ValueError, match="longer than the 64 characters"):
        index.delete(filter={"brand": long + "b"})


@pytest.mark.parametrize("match", ["best", "all", "any"])
@pytest.mark.parametrize(
    "query", ['_data.pin:"47"*', "_data.pin:4711", "_data.pin:[4 TO 5]", "_data.pin:*", "_id:1"]
)
def test_typed_text_reaches_only_the_searched_fields(query, match):
    index = Index(fields=FIELDS)
    index.add(DOCUMENTS)
    assert index.search(query, match=match) == []
    assert index.search(query, match=match, prefix=True) == []
    # Nor does excluding it tell anything.
    assert len(index.search(f"高雄 -({query})", match=match)) == 2
    assert ids(index.search("title:高雄", match=match)) == [2]


def test_other_fields_are_refused_until_the_folder_is_moved(tmp_path):
    with Index(tmp_path) as index:
        index.add([*DOCUMENTS, {"id": 3, "text": "高雄"}])
        index.delete([3])
    stale = Index(tmp_path)
    with pytest.raises(DriftError, match=r'\["text"\], not \["text", "title"\].*reindex=True'):
        Index(tmp_path, fields=FIELDS)

    for fields, expected in [(FIELDS, [2, 1]), ({"title": 1}, [2])]:
        Index(tmp_path, fields=fields, reindex=True)
        assert ids(Index(tmp_path).search("高雄")) == expected
        assert list(Index(tmp_path)) == DOCUMENTS
        assert len(list(tmp_path.glob("*.store"))) == 1
    for use in (lambda: stale.search("高雄"), lambda: stale.add(DOCUMENTS)):
        with pytest.raises(DriftError, match="moved to other fields"):
            use()


def test_a_move_that_fails_leaves_the_folder_as_it_was(tmp_path):
    documents = [*DOCUMENTS, {"id": 3, "text": "", "title": 1984}]
    Index(tmp_path).add(documents)
    before = sorted(tmp_path.iterdir())
    with pytest.raises(TypeError, match=r'get\("3"\)\["title"\] must be a str'):
        Index(tmp_path, fields=FIELDS, reindex=True)
    assert (list(Index(tmp_path)), sorted(tmp_path.iterdir())) == (documents, before)


@pytest.mark.parametrize(
    "fields, error, message",
    [
        ({}, ValueError, "at least one key"),
        (["title"], TypeError, "dict of keys and boosts"),
        ({1: 1}, TypeError, "dict of keys and boosts"),
        ({"title": "3"}, TypeError, r'fields\["title"\] must be a number'),
        ({"title": -1}, ValueError, "must be from 0"),
        ({"title": float("nan")}, ValueError, "must be from 0"),
        ({"": 1}, ValueError, "must not be empty"),
        ({"-a": 1}, ValueError, "minus sign"),
        ({"_data": 1}, ValueError, "the index itself uses"),
        ({"a_units": 1, "a": 1}, ValueError, "the index itself uses"),
    ],
)
def test_bad_fields(fields, error, message):
    with pytest.raises(error, match=message):
        Index(fields=fields)


@pytest.mark.parametrize("value", [5, ["臺北", 5], {"zh": "臺北"}])
def test_a_field_holds_only_strings(value):
    with pytest.raises(TypeError, match=r'documents\[0\]\["title"\] must be a str, a list of them'):
        Index(fields=FIELDS).add([{"id": 1, "title": value}])
