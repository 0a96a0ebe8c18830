import operator
import pickle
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


def test_deleting_by_filter(index):
    assert index.delete(filter={"lang": "zh", "year": {">": 2020}}) == 1
    with pytest.raises(ValueError, match="filter is empty"):
        index.delete(filter={})
    for arguments in ({}, {"ids": [3], "filter": {"lang": "ja"}}):
        with pytest.raises(TypeError, match="either ids or filter"):
            index.delete(**arguments)
    assert index.delete(filter={"id": {"!=": None}}) == 2


def test_it_is_a_collection(index):
    assert list(index) == DOCUMENTS
    assert all(id in index for id in ["tw", 3, "3"])
    assert not any(id in index for id in ["absent", 4, None, 1.5, DOCUMENTS[0]])


def test_an_empty_query_lists_what_meets_the_filter(index):
    hits = index.search(" \u3000", filter={"lang": "zh"}, snippet_chars=3)
    assert [(hit.id, hit.score, hit.snippet) for hit in hits] == [
        ("tw", 0, "臺灣的"),
        ("cn", 0, "图书馆"),
    ]
    for options in ({"filter": {}}, {"sort": "year"}, {"facets": ["lang"]}):
        assert index.search(**options).total == 3
    assert index.search("").total == index.search("？", filter={"lang": "zh"}).total == 0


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
        ({"id": "3"}, {3}),
        ({"id": {"!=": ["3", "tw"]}}, {"cn"}),
        ({"id": 3.0}, {3}),
        ({"lang": {"ja", "ko"}}, {3}),
        ({"year": {"!=": 2020}}, {"cn", 3}),
        ({"year": {"!=": 2020, ">": 2000}}, {"cn"}),
        ({"year": None}, {3}),
        ({"year": [2020, None]}, {"tw", 3}),
        ({"by": {"!=": None}}, {"cn"}),
        ({"$or": [{"year": 2020}, {"open": True}], "lang": "zh"}, {"tw"}),
        ({"year": {"$or": [{"<": 2021}, None]}}, {"tw", 3}),
        ({"year": {"$not": {">": 2020}}}, {"tw", 3}),
        ({"year": {"$gte": 2020, "$lt": 2024}}, {"tw"}),
        ({"year": {"$gt": 2020, "$lte": 2024}}, {"cn"}),
        ({"lang": {"$in": ["ja", "ko"]}}, {3}),
        ({"lang": {"$nin": ["ja", "ko"]}, "year": {"$ne": 2020}}, {"cn"}),
        ({"lang": {"$eq": "zh"}, "tags": {"$exists": False}}, {"cn"}),
        ({"by": {"gte": 1}}, set()),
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


def filter_holding_itself():
    conditions = {}
    conditions["$not"] = conditions
    return conditions


@pytest.mark.parametrize(
    "conditions, error, message",
    [
        ("lang:ja", TypeError, "filter must be a dict"),
        ({"lang": b"ja"}, TypeError, r'filter\["lang"\] must be a str'),
        ({"lang": [["ja"]]}, TypeError, r'filter\["lang"\] must be a str'),
        ({"year": {}}, ValueError, "has no condition"),
        ({"year": {">": 1, ">=": 2}}, ValueError, "one of > and >="),
        ({"year": {"=>": 1}}, ValueError, "one of > and >="),
        ({"year": {"$regex": "2"}}, ValueError, r'not "\$regex"'),
        ({"year": {"gte": 1}}, ValueError, 'not "gte"'),
        ({"year": {">": None}}, TypeError, "a range of numbers or a range of strings"),
        ({"year": {"$exists": "no"}}, TypeError, "must be a bool"),
        ({"": None}, ValueError, "its key is empty"),
        ({"$gte": 1}, ValueError, "needs a key"),
        ({"$or": {"year": 1}}, TypeError, "must be a list"),
        ({"$and": []}, ValueError, "has no condition"),
        ({"$or": [{}]}, ValueError, "has no condition"),
        (filter_holding_itself(), ValueError, "is nested more than"),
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
        ({"id": 1, "text": 5}, TypeError, r'\["text"\] must be a str'),
        ({"id": 1, "text": "台\ud800"}, ValueError, r'\["text"\] has a lone surrogate'),
        ({"id": 1, "text": "", "n": [0, b""]}, TypeError, r'\["n"\]\[1\] must be .* not bytes'),
        ({"id": 1, "text": "", "n": float("inf")}, ValueError, ".* is not a finite number"),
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
    "query, options, expected",
    [
        ("图书馆 软件", {}, {"tw", "cn", 3}),
        ("图书馆 软件", {"floor": 1}, {"cn"}),
        ("图书馆 软件", {"match": "all"}, {"cn"}),
        # By default, one whole word is enough for a query of up to sixteen characters.
        ("软件 高雄 基隆 花蓮 宜蘭 澎湖", {}, {"cn"}),
        ("软件 高雄 基隆 花蓮 宜蘭 澎湖", {"floor": 0.25}, set()),
        ("软件 高雄 基隆 花蓮 宜蘭 澎湖 屏東 嘉義 苗栗", {}, set()),
        ("软件 高雄 基隆 花蓮 宜蘭 澎湖 屏東 嘉義 苗栗", {"match": "any"}, {"cn"}),
        ("软件 高雄 基隆 花蓮 宜蘭 澎湖 屏東 嘉義 苗栗", {"floor": 0.1}, {"cn"}),
        ("软体", {}, set()),
        ("软体", {"match": "any"}, {"cn"}),
        ("图书馆 -软件", {"match": "any"}, {"tw", 3}),
        ("图书馆 -软件", {"match": "all"}, {"tw", 3}),
        ("图书馆 -软件", {"match": "all", "syntax": False}, {"cn"}),
        ('图书馆 "软件"', {"syntax": False}, {"tw", "cn", 3}),
    ],
)
def test_how_much_of_a_query_a_hit_needs(index, query, options, expected):
    hits = index.search(query, **options)
    assert (ids(hits), hits.total) == (expected, len(expected))


def test_the_end_of_a_query_may_be_unfinished(index):
    index.add([{"id": 4, "text": "Python 入門"}])
    assert index.search("py") == []
    assert index.search("py ", prefix=True) == []
    for match in ("best", "all", "any"):
        hits = index.search("py", match=match, prefix=True)
        assert ([hit.snippet for hit in hits], hits.total) == (["<b>Python</b> 入門"], 1)


def test_a_mistyped_query_has_a_correction(index):
    index.add([{"id": 4, "text": "シミュレーションの入門"}])
    assert index.search("シュミレーション").correction == "シミュレーション"
    assert index.search("シミュレーション").correction is None
    assert index.search(filter={"id": 4}).correction is None
    assert pickle.loads(pickle.dumps(index.search("シュミレーション"))).correction is not None


def test_a_correction_tells_only_of_searched_text_that_meets_the_filter(index):
    index.add([{"id": 4, "text": "acquisition", "owner": "mei", "note": "password"}])
    assert index.search("acquisiton", filter={"owner": "mei"}).correction == "acquisition"
    assert index.search("acquisiton", filter={"owner": {"!=": "mei"}}).correction is None
    assert index.search("pasword").correction is None
    index.delete([4])
    assert index.search("acquisiton").correction is None


@pytest.mark.parametrize(
    "options, error, message",
    [
        ({"match": "some"}, ValueError, 'not "some"'),
        ({"floor": 25}, ValueError, "floor must be from 0 to 1"),
        ({"floor": 0.5, "match": "all"}, ValueError, "floor is only for"),
        ({"facets": "lang"}, TypeError, "facets must be a list"),
        ({"facets": ["text"]}, ValueError, '"text" in facets cannot be'),
        ({"sort": "-text"}, ValueError, '"text" in sort cannot be'),
        ({"sort": 5}, TypeError, "sort must be a list"),
        ({"facets": [1]}, TypeError, r"facets\[0\] must be a str"),
        ({"sort": "-"}, ValueError, "sort has an empty key"),
    ],
)
def test_bad_search_options(index, options, error, message):
    with pytest.raises(error, match=message):
        index.search("圖書館", **options)


@pytest.mark.parametrize(
    "off, on, query, text",
    [
        ({"loose_spelling": False}, {}, "りんご", "リンゴ"),
        ({}, {"sound": True}, "tushuguan", "圖書館"),
        ({}, {"regional_vocabulary": True}, "雷射", "激光"),
        ({}, {"synonyms": ["手机 => iPhone"]}, "手機", "iPhone"),
        ({}, {"synonyms": ["tv,television"]}, "tv", "television"),
        (
            {},
            {"synonyms": ["FIDIC,Fédération Internationale"]},
            "fidic",
            "Fédération Internationale",
        ),
    ],
)
def test_an_option_finds_more_in_the_same_folder(tmp_path, off, on, query, text):
    Index(tmp_path).add([{"id": 1, "text": text}])
    assert Index(tmp_path, **off).search(query) == []
    assert [hit.snippet for hit in Index(tmp_path, **on).search(query)] == [f"<b>{text}</b>"]


def test_synonyms_may_be_a_file_or_its_lines(tmp_path):
    file = tmp_path / "synonyms.txt"
    rows = ["000001,1,0,1,0,0,0,(),背広,,", "000001,1,0,2,0,0,0,(),スーツ,,"]
    file.write_text("\n".join(rows), encoding="utf-8")
    with file.open(encoding="utf-8") as lines:
        for synonyms in (file, lines):
            index = Index(synonyms=synonyms)
            index.add([{"id": 1, "text": "スーツを買う"}])
            assert ids(index.search("背広")) == {1}
    with pytest.raises(ValueError, match="synonyms: line 2"):
        Index(synonyms=["a,b\n", "a => b => c\n"])


def test_threads_share_an_index(index):
    def add_and_find(id):
        index.add([{"id": id, "text": f"高雄{id}"}])
        return id in ids(index.search(f'"高雄{id}"', 100))

    with ThreadPoolExecutor(4) as pool:
        assert all(pool.map(add_and_find, range(100, 120)))
    assert len(index) == 23
