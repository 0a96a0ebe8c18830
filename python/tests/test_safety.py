"""Mistakes and mishaps that must not lose documents, memory or the process."""

import subprocess
import sys
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor
from datetime import date, datetime, timezone

import pytest
from processes import in_child

from tantivy_han import DriftError, DriftWarning, Index, LockedError, UnknownKeyWarning, terms

DOCUMENTS = [
    {"id": 1, "text": "雲端原生的應用", "tenant": "a", "year": 2020},
    {"id": 2, "text": "高雄", "tenant": "b", "year": 2024},
]
MISTYPED = [{"tenat": {"!=": "a"}}, {"year": {"!=": "2020"}}, {"$nor": None}]

pytestmark = pytest.mark.filterwarnings("error::tantivy_han.UnknownKeyWarning")


def filled(*arguments, **options):
    index = Index(*arguments, **options)
    index.add(DOCUMENTS)
    return index


def test_a_float_does_not_round_the_integers_beside_it():
    index, large = Index(), 1_500_000_000_000_000_000
    numbers = [large + 1, large + 2, large + 3, 0.0]
    index.add({"id": id, "text": "", "n": n} for id, n in enumerate(numbers))
    hits = index.search(sort="-n", facets=["n"])
    assert ([hit.id for hit in hits], hits.facets["n"]) == ([2, 1, 0, 3], dict.fromkeys(numbers, 1))
    assert index.delete(filter={"n": {">=": large + 3}}) == 1


@pytest.mark.parametrize("conditions", MISTYPED)
def test_a_mistyped_deletion_warns_before_it_deletes(conditions):
    index, strict = filled(), filled(strict=True)
    with pytest.raises(ValueError, match="no document has a .* nothing was deleted"):
        strict.delete(filter=conditions)
    with pytest.raises(UnknownKeyWarning):
        index.delete(filter=conditions)
    assert len(index) == len(strict) == 2
    with pytest.warns(UnknownKeyWarning) as caught:
        assert index.delete(filter=conditions) == 2
    assert [warning.filename for warning in caught] == [__file__]
    assert strict.delete(filter={"tenant": {"!=": "a"}}) == 1


@pytest.mark.parametrize(
    "options", [{"sort": "-yaer"}, {"facets": ["yaer"]}, {"boost_by": "yaer"}, {"group_by": "yaer"}]
)
def test_an_unknown_key_in_a_search_warns(options):
    with pytest.warns(UnknownKeyWarning, match='"yaer"'):
        assert len(filled().search("高雄", **options)) == 1
    assert Index().search("高雄", **options) == []


def test_a_folder_without_meta_json_is_refused_and_left_alone(tmp_path):
    filled(tmp_path).close()
    (tmp_path / "meta.json").unlink()
    before = {file: file.read_bytes() for file in tmp_path.iterdir()}
    with pytest.raises(OSError, match="meta.json"):
        Index(tmp_path)
    assert {file: file.read_bytes() for file in tmp_path.iterdir()} == before


def test_a_writer_notices_that_its_lock_file_was_removed(tmp_path):
    first = filled(tmp_path)
    (tmp_path / ".tantivy-writer.lock").unlink()
    Index(tmp_path).add([{"id": 3, "text": ""}])
    with pytest.raises(LockedError, match="lock file was removed"):
        first.add([{"id": 4, "text": ""}])
    assert sorted(document["id"] for document in Index(tmp_path)) == [1, 2, 3]


def test_compact_leaves_nothing_of_a_deleted_document(tmp_path):
    def is_readable():
        return any(b"qzjxkvwpfb" in file.read_bytes() for file in tmp_path.iterdir())

    index = Index(tmp_path)
    index.add([*DOCUMENTS, {"id": 3, "text": "qzjxkvwpfb"}])
    index.delete([3])
    assert is_readable()
    index.compact()
    assert not is_readable() and list(index) == DOCUMENTS


@pytest.mark.skipif(sys.platform != "linux", reason="ru_maxrss is in kilobytes only there")
def test_add_does_not_hold_a_generator_in_memory(tmp_path):
    code = """
import resource, sys, tantivy_han
index = tantivy_han.Index(sys.argv[1])
before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
index.add({"id": id, "text": "", "padding": "x" * 20_000} for id in range(15_000))
print(len(index), (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before) // 1000)
"""
    count, megabytes = map(
        int, subprocess.check_output([sys.executable, "-c", code, tmp_path]).split()
    )
    assert count == 15_000 and megabytes < 150, "the documents are 300 MB"


def test_a_generator_may_use_the_index_that_it_feeds(tmp_path):
    def replacements():
        for document in index:
            index.delete([document["id"]])
            yield {**document, "id": -document["id"]}

    index = filled(tmp_path)
    index.add(replacements())
    assert sorted(document["id"] for document in index) == [-2, -1]


def test_threads_that_share_an_iterator_get_each_document_once():
    index = Index()
    index.add({"id": id, "text": "高雄"} for id in range(20_000))
    shared = iter(index)
    with ThreadPoolExecutor(4) as pool:
        parts = pool.map(lambda _: [document["id"] for document in shared], range(4))
    assert sorted(id for part in parts for id in part) == list(range(20_000))


def test_a_thread_that_ends_frees_none_of_the_strings_that_terms_keeps():
    """It would free them without the GIL, under a mutex that a fork could copy."""
    made = []
    thread = threading.Thread(target=lambda: made.extend(terms("xqzvk")))
    thread.start()
    thread.join()
    assert terms("xqzvk")[0] is made[0]


def test_a_fork_while_threads_that_made_terms_end():
    text = "".join(map(chr, range(0x4E00, 0x9000)))
    for _ in range(40):
        thread = threading.Thread(target=terms, args=[text])
        thread.start()
        thread.join()
        in_child(terms, "臺灣").join()


def test_a_date_is_not_before_its_own_midnight_in_utc():
    index, midnight = Index(), datetime(2024, 5, 1, tzinfo=timezone.utc)
    index.add([{"id": 1, "text": "", "at": date(2024, 5, 1)}])
    totals = [index.search(filter={"at": {sign: midnight}}).total for sign in ("<", "==", ">=")]
    assert totals == [0, 1, 1]


def test_a_running_reader_warns_when_only_the_words_have_drifted(tmp_path):
    filled(tmp_path).close()
    reader = Index(tmp_path)
    Index(tmp_path, user_words=["原生的"], reindex=True)
    with pytest.warns(DriftWarning, match="other user words"):
        assert [hit.id for hit in reader.search("云端")] == [1]
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert reader.get(2) == DOCUMENTS[1]
    with pytest.raises(DriftError):
        reader.add(DOCUMENTS)
