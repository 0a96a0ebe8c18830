"""An index on disk, and the processes that share it."""

import os
import random
import signal
import subprocess
import sys
import time

import pytest
import tantivy
from processes import in_child

from tantivy_han import DriftError, DriftWarning, Index, LockedError

ONE = {"id": 1, "text": "雲端原生的應用", "year": 2024}
TWO = {"id": 2, "text": "高雄"}
BATCH = 200

ADD_FOR_EVER = f"""
import itertools, sys
from tantivy_han import Index

index = Index(sys.argv[1])
for call in itertools.count(len(index) // {BATCH}):
    index.add({{"id": f"{{call}}.{{n}}", "text": "臺灣的圖書館" * 20}} for n in range({BATCH}))
    print(call + 1, flush=True)
"""


def test_it_opens_again(tmp_path):
    folder = tmp_path / "新しい" / "index"
    with Index(folder) as index:
        index.add([ONE])
    with pytest.raises(ValueError, match="the index is closed"):
        index.search("雲端")
    assert [hit.document for hit in Index(str(folder)).search("云端")] == [ONE]


def test_a_tilde_is_the_home_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    monkeypatch.chdir(tmp_path)
    Index("~/new").add([ONE])
    assert os.listdir() == ["home"] and len(Index(tmp_path / "home/new")) == 1
    (tmp_path / "home/words.txt").write_text("原生的", encoding="utf-8")
    Index(user_dictionaries=["~/words.txt"])

    # Where the first release put it.
    Index(tmp_path / "~/old").add([ONE])
    assert len(Index("~/old")) == 1


def test_it_stays_in_its_folder_when_the_process_moves(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    index = Index("index", lock_timeout=1)
    monkeypatch.chdir(tmp_path / "index")
    index.add([ONE])
    assert len(Index(tmp_path / "index")) == 1


def test_a_process_killed_during_add_keeps_every_call_that_returned(tmp_path):
    rng = random.Random(1)
    for _ in range(8):
        command = [sys.executable, "-c", ADD_FOR_EVER, tmp_path]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
            first = process.stdout.readline()
            time.sleep(rng.uniform(0, 0.2))
            process.kill()
            returned = int((first + process.stdout.read()).split()[-1])
        assert process.returncode == -signal.SIGKILL

        with Index(tmp_path) as index:
            # The call that was cut short is there whole or not at all.
            assert len(index) in (returned * BATCH, (returned + 1) * BATCH)
            found = {hit.id for hit in index.search("图书馆", len(index))}
            assert found >= {f"{call}.{n}" for call in range(returned) for n in range(BATCH)}


def test_there_is_one_writer_and_any_number_of_readers(tmp_path):
    first, second = Index(tmp_path), Index(tmp_path)
    first.add([ONE])
    assert second.get(1) == ONE
    with pytest.raises(LockedError, match="another Index is writing"):
        second.add([TWO])
    with pytest.raises(LockedError):
        second.delete([1])
    first.close()
    second.add([TWO])
    del second
    assert Index(tmp_path).delete([1, 2]) == 2


def test_many_small_writes_are_merged(tmp_path):
    for id in range(30):
        Index(tmp_path).add([{"id": id, "text": "高雄"}])
    assert len(list(tmp_path.glob("*.store"))) < 15


def test_a_forked_process_can_search_and_is_told_that_it_cannot_write(tmp_path):
    def work():
        assert index.search("云端")
        with pytest.raises(RuntimeError, match="forked"):
            index.add([TWO])
        index.close()

    index = Index(tmp_path)
    index.add([ONE])
    in_child(work).join()
    with pytest.raises(LockedError):
        Index(tmp_path).add([TWO])
    index.add([TWO])
    assert len(index) == 2


@pytest.mark.parametrize(
    "entry, cause", [("原生的", "other user words"), ("応 = 原", "other character variants")]
)
def test_drift_is_refused_until_the_index_is_rebuilt(tmp_path, entry, cause):
    with Index(tmp_path) as index:
        index.add([ONE, TWO])
        index.delete([2])
    stale = Index(tmp_path)
    with pytest.raises(DriftError, match=f"{cause}.*reindex=True"):
        Index(tmp_path, user_words=[entry])

    Index(tmp_path, user_words=[entry], reindex=True)
    rebuilt, fresh = Index(tmp_path, user_words=[entry]), Index(user_words=[entry])
    fresh.add([ONE])
    assert rebuilt.search("原生的應用") == fresh.search("原生的應用") != []
    assert len(rebuilt) == 1
    with pytest.warns(DriftWarning) if "words" in cause else pytest.raises(DriftError):
        stale.search("云端")
    with pytest.raises(DriftError):
        stale.add([TWO])


def test_the_first_write_decides_the_dictionaries(tmp_path):
    plain, other = Index(tmp_path), Index(tmp_path, user_words=["原生的"])
    plain.add([ONE])
    assert len(Index(tmp_path)) == 1
    with pytest.raises(DriftError):
        len(other)


def test_another_kind_of_index_is_left_alone(tmp_path):
    tantivy.Index(tantivy.SchemaBuilder().add_text_field("text").build(), str(tmp_path))
    before = (tmp_path / "meta.json").read_bytes()
    with pytest.raises(ValueError, match="that Index did not create"):
        Index(tmp_path)
    assert (tmp_path / "meta.json").read_bytes() == before


def test_a_damaged_folder_is_an_error(tmp_path):
    Index(tmp_path).add([ONE])
    with pytest.raises(FileExistsError):
        Index(tmp_path / "meta.json")
    next(tmp_path.glob("*.term")).unlink()
    with pytest.raises(OSError, match=r"\.term"):
        Index(tmp_path)
    (tmp_path / "meta.json").write_text("{")
    with pytest.raises(OSError, match="meta.json"):
        Index(tmp_path)


def test_rust_opens_the_folder(tmp_path):
    Index(tmp_path).add([ONE, TWO])
    manifest = os.path.join(os.path.dirname(__file__), "../Cargo.toml")
    cargo = ["cargo", "run", "--quiet", "--release", "--manifest-path", manifest]
    found = subprocess.check_output([*cargo, "--example", "open", tmp_path, "云端"], text=True)
    assert found == "1\n"
