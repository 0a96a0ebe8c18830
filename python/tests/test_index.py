import operator
import random
from concurrent.futures import ThreadPoolExecutor

import numpy
import pytest

from tantivy_han import Index

DOCUMENTS = [
    {"id": "tw", "text": "臺灣的圖書館週一休館", "lang": "zh", "year": 2020, "tags": ["a", "b"]},
    {"id": "cn", "text": "图书馆的软件已经更新", "lang": "zh", "year": 2024, "by": {"a.b": 1}},
    {"id": 3, "text": "滝沢秀明が図書館を訪れた", "lang": "ja", "open": True, "day": "2024-05-01"},
]


@pytest.fixture
def index():
    index = Index()
    index.add(DOCUMENTS)
    return index


def ids(hits):
    return {hit.id for hit in hits}


def test_any_script_finds_the_others(index):
    hits = index.search("圖書館")
    assert ids(hits) == {"tw", "cn", 3}
    assert hits[0].score >= hits[1].score >= hits[2].score > 0


def test_a_hit_shows_its_match():
    index, text = Index(), "👍" * 20 + "班機<臺北>今天停飛"
    index.add([{"id": 1, "text": text}])
    [hit] = index.search("台北", snippet_chars=8)
    assert hit.snippet == "班機&lt;<b>臺北</b>&gt;今天"
    assert [text[start:end] for start, end in hit.highlights] == ["臺北"]


def test_a_document_comes_back_as_it_was_added(index):
    document = {
        "id": -7,
        "text": "高雄\0\n",
        "when": "2024-05-01T00:00:00+08:00",
        "": [None, 1, 2.0, True, "1", [], {}, {"z": {"a": -(2**63)}}],
        "long": "長" * 30_000,
    }
    index.add([document])
    assert repr(index.search("高雄")[0].document) == repr(index.get(-7)) == repr(document)
    assert index.get("absent") is None


def test_numpy_scalars_are_values(index):
    index.add([{"id": numpy.int64(9), "text": numpy.str_("高雄"), "n": numpy.float64(0.5)}])
    assert index.get(9) == {"id": 9, "text": "高雄", "n": 0.5}


def test_an_id_is_replaced_even_within_a_batch(index):
    index.add({"id": "3", "text": text} for text in ["高雄", "基隆"])
    assert len(index) == 3
    assert ids(index.search("高雄")) == ids(index.search("滝沢")) == set()
    assert ids(index.search("基隆")) == {"3"}


def test_delete(index):
    assert index.delete(["tw", "tw", 3, "absent"]) == 2
    assert index.delete([]) == 0
    assert (len(index), ids(index.search("圖書館"))) == (1, {"cn"})
    index.add(DOCUMENTS[:1])
    assert ids(index.search("圖書館")) == {"tw", "cn"}


def test_pages(index):
    hits = index.search("圖書館", limit=10**30)
    assert len(hits) == 3
    assert index.search("圖書館", 1, offset=1) == hits[1:2]
    assert index.search("圖書館", 0) == index.search("圖書館", offset=10**30) == []
    assert Index().search("圖書館") == index.search("") == []
    with pytest.raises(ValueError, match="limit must not be negative"):
        index.search("圖書館", -1)


@pytest.mark.parametrize(
    "conditions, expected",
    [
        ({}, {"tw", "cn", 3}),
        ({"lang": "zh", "year": 2020.0}, {"tw"}),
        ({"lang": ["ja", "ko"]}, {3}),
        ({"lang": []}, set()),
        ({"lang": "ZH"}, set()),
        ({"year": "2020"}, set()),
        ({"absent": 1}, set()),
        ({"id": [3, "cn"]}, {3, "cn"}),
        ({"tags": "b"}, {"tw"}),
        ({"open": True}, {3}),
        ({"by": {"a.b": 1}}, {"cn"}),
        ({"by.a.b": 1}, {"cn"}),
        ({"by": {"a.b": {">": 0}}}, {"cn"}),
        ({"year": {">": 2020}}, {"cn"}),
        ({"year": {">=": 2020, "<": 2023.5}}, {"tw"}),
        ({"day": {">=": "2024", "<": "2025"}}, {3}),
    ],
)
def test_a_filter_narrows_the_hits_and_keeps_their_scores(index, conditions, expected):
    unfiltered = {hit.id: hit.score for hit in index.search("圖書館")}
    filtered = {hit.id: hit.score for hit in index.search("圖書館", filter=conditions)}
    assert filtered == pytest.approx({id: unfiltered[id] for id in expected})


def test_ranges_agree_with_python():
    rng, index = random.Random(1), Index()
    values = [*range(-4, 5), *(n / 2 for n in range(-8, 9))]
    # The first segment has only integers, and the others also floats.
    for start in range(0, len(values), 9):
        batch = list(enumerate(values))[start : start + 9]
        index.add({"id": id, "text": "台北", "n": value} for id, value in batch)
    tests = {">": operator.gt, ">=": operator.ge, "<": operator.lt, "<=": operator.le}
    for _ in range(300):
        signs = rng.sample([rng.choice([">", ">="]), rng.choice(["<", "<="])], rng.randint(1, 2))
        limits = {sign: rng.choice(values) for sign in signs}
        assert ids(index.search("台北", 100, filter={"n": limits})) == {
            id
            for id, value in enumerate(values)
            if all(tests[sign](value, limit) for sign, limit in limits.items())
        }, limits


@pytest.mark.parametrize(
    "conditions, error, message",
    [
        ("lang:ja", TypeError, "filter must be a dict"),
        ({"lang": None}, TypeError, r'filter\["lang"\] must be a str'),
        ({"year": {}}, ValueError, "has no condition"),
        ({"year": {">": 1, ">=": 2}}, ValueError, "one of > and >="),
        ({"year": {"=>": 1}}, ValueError, "one of > and >="),
        ({"year": {"!=": 1}}, ValueError, "one of > and >="),
        ({"year": {"gte": 1, "<": 2}}, ValueError, "one of > and >="),
        ({"year": {">": 1, "<": "z"}}, TypeError, "a range of numbers or a range of strings"),
        ({"a\\b": {">": 1}}, ValueError, "has a backslash"),
        ({"text": "台北"}, ValueError, "cannot be filtered"),
    ],
)
def test_bad_filters(index, conditions, error, message):
    with pytest.raises(error, match=message):
        index.search("圖書館", filter=conditions)


def holding_itself():
    items = []
    items.append(items)
    return items


@pytest.mark.parametrize(
    "document, error, message",
    [
        ("台北", TypeError, " must be a dict"),
        ({"text": "台北"}, ValueError, ' has no key "id"'),
        ({"id": 1}, ValueError, ' has no key "text"'),
        ({"id": 1.5, "text": ""}, TypeError, r'\["id"\] must be a str or an int'),
        ({"id": True, "text": ""}, TypeError, r'\["id"\] must be a str or an int'),
        ({"id": "a" * 70_000, "text": ""}, ValueError, r'\["id"\] is longer than'),
        ({"id": 1, "text": None}, TypeError, r'\["text"\] must be a str'),
        ({"id": 1, "text": "台\ud800"}, ValueError, r'\["text"\] has a lone surrogate'),
        ({"id": 1, "text": "", "n": [0, b""]}, TypeError, r'\["n"\]\[1\] must be .* not bytes'),
        ({"id": 1, "text": "", "n": float("nan")}, ValueError, ".* is not a finite number"),
        ({"id": 1, "text": "", "n": 2**63}, ValueError, ".* is not an integer of 64 bits"),
        ({"id": 1, "text": "", "n": holding_itself()}, ValueError, ".* is nested more than"),
        ({"id": 1, "text": "", 5: 0}, TypeError, " has the key 5"),
        ({"id": 1, "text": "", "a\0": 0}, ValueError, r" has U\+0000"),
    ],
)
def test_a_bad_document_adds_none_of_its_batch(index, document, error, message):
    with pytest.raises(error, match=r"documents\[1\]" + message):
        index.add([{"id": "tw", "text": "高雄"}, document])
    index.add([])
    assert (len(index), index.get("tw")) == (3, DOCUMENTS[0])


def test_one_item_is_not_taken_for_several(index):
    with pytest.raises(TypeError, match="documents must be a list"):
        index.add(DOCUMENTS[0])
    with pytest.raises(TypeError, match="ids must be a list"):
        index.delete("3")


@pytest.mark.parametrize("query", ["data: 图书馆的软件", "id:图书馆的软件"])
def test_a_word_before_a_colon_is_not_taken_for_a_field(index, query):
    assert index.search(query)[0].id == "cn"


def test_a_query_has_a_limit(index):
    with pytest.raises(ValueError, match="longer than 10000 characters"):
        index.search("台" * 10_001)


def test_a_question_needs_only_some_of_its_words_but_syntax_filters(index):
    assert index.search("图书馆星期几休馆？")[0].id == "tw"
    assert ids(index.search('图书馆 "软件"')) == {"cn"}
    assert ids(index.search("图书馆 -软件")) == {"tw", 3}


@pytest.mark.parametrize(
    "off, on, query, text",
    [
        ({"loose_spelling": False}, {}, "りんご", "リンゴ"),
        ({}, {"sound": True}, "tushuguan", "圖書館"),
        ({}, {"regional_vocabulary": True}, "雷射", "激光"),
        ({}, {"synonyms": ["手机 => iPhone"]}, "手機", "iPhone"),
    ],
)
def test_an_option_finds_more_in_the_same_folder(tmp_path, off, on, query, text):
    Index(tmp_path).add([{"id": 1, "text": text}])
    assert Index(tmp_path, **off).search(query) == []
    assert [hit.snippet for hit in Index(tmp_path, **on).search(query)] == [f"<b>{text}</b>"]


def test_threads_share_an_index(index):
    def add_and_find(id):
        index.add([{"id": id, "text": f"高雄{id}"}])
        return id in ids(index.search(f'"高雄{id}"', 100))

    with ThreadPoolExecutor(4) as pool:
        assert all(pool.map(add_and_find, range(100, 120)))
    assert len(index) == 23
