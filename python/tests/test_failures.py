"""Ctrl-C, full disks, damaged files and permissions."""

import contextlib
import errno
import os
import random
import resource
import shutil
import signal
import stat
import tempfile
import threading
import time
from pathlib import Path

import pytest
from processes import in_child

from tantivy_han import Index

ONE = {"id": 1, "text": "臺灣的圖書館", "year": 2024}
NOBODY = 65534

either_locking = pytest.mark.parametrize("lock_timeout", [None, 5])


def noise(count, length):
    """Documents that do not compress."""
    rng, characters = random.Random(1), [chr(code) for code in range(0x4E00, 0x9FA5)]
    return [{"id": id, "text": "".join(rng.choices(characters, k=length))} for id in range(count)]


def files(folder):
    return {path.name for path in folder.iterdir() if path.suffix != ".lock"}


@contextlib.contextmanager
def interrupt_when(is_due):
    def wait():
        deadline = time.monotonic() + 30
        while not is_due() and time.monotonic() < deadline:
            time.sleep(0.001)
        os.kill(os.getpid(), signal.SIGINT)

    # A shell's background jobs start with the signal ignored.
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    thread = threading.Thread(target=wait)
    thread.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            yield
    finally:
        thread.join()
        signal.signal(signal.SIGINT, previous)


@contextlib.contextmanager
def files_limited_to(size):
    """Writes fail as on a full disk, but with EFBIG."""
    soft, hard = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, hard))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, (soft, hard))


@either_locking
def test_ctrl_c_stops_add_and_nothing_is_added(tmp_path, lock_timeout):
    index, batch = Index(tmp_path, lock_timeout=lock_timeout), noise(100, 500) * 200
    index.add([ONE])
    before = files(tmp_path)
    with interrupt_when(lambda: len(list(tmp_path.glob("*.store"))) > 1):
        index.add(batch)
    assert (list(index), files(tmp_path)) == ([ONE], before)
    index.add(batch[:3])
    assert len(index) == 3


def test_ctrl_c_stops_add_in_memory():
    index, read = Index(), threading.Event()

    def batch():
        yield from noise(100, 500) * 200
        read.set()

    with interrupt_when(read.is_set):
        index.add(batch())
    index.add([ONE])
    assert list(index) == [ONE]


def test_ctrl_c_stops_the_wait_for_the_lock(tmp_path):
    holder, waiter = Index(tmp_path), Index(tmp_path, lock_timeout=float("inf"))
    holder.add([])
    with interrupt_when((tmp_path / ".tantivy-han-turnstile.lock").exists):
        waiter.add([ONE])
    holder.close()
    assert waiter.delete([1]) == 0


def test_a_signal_handler_may_close_the_index_during_a_write(tmp_path):
    def handler(*_):
        with pytest.raises(RuntimeError, match="signal handler"):
            index.add([ONE])
        index.close()
        holder.close()

    def run():
        signal.signal(signal.SIGVTALRM, handler)
        holder.add([])
        threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGVTALRM]).start()
        index.add([ONE])

    holder, index = Index(tmp_path), Index(tmp_path, lock_timeout=30)
    in_child(run).join()
    assert list(index) == [ONE]


@either_locking
@pytest.mark.parametrize("size, count", [(0, 1), (700, 1), (20_000, 300), (20_000, 15_000)])
def test_a_full_disk_is_an_os_error_and_the_index_recovers(tmp_path, lock_timeout, size, count):
    index, batch = Index(tmp_path, lock_timeout=lock_timeout), noise(count, 50)
    kept = [ONE, {**ONE, "id": 0}]
    index.add(kept)
    before = files(tmp_path)
    with pytest.raises(OSError, match="cannot write") as caught, files_limited_to(size):
        index.add(batch)
    assert caught.value.errno == errno.EFBIG
    assert (list(index), files(tmp_path)) == (kept, before)
    index.add(batch[:1])
    assert Index(tmp_path).get(0) == batch[0]


def test_a_delete_that_fails_at_its_last_step_can_be_repeated(tmp_path):
    index = Index(tmp_path)
    index.add([ONE, {**ONE, "id": 2}])
    before = files(tmp_path)
    # There is room for the file of deletions, and none for meta.json.
    with pytest.raises(OSError), files_limited_to(700):
        index.delete([2])
    assert (len(index), files(tmp_path)) == (2, before)
    assert index.delete([2]) == 1


def test_a_merge_without_room_does_not_stop_small_writes(tmp_path):
    index, documents = Index(tmp_path, lock_timeout=5), noise(12, 1000)
    with files_limited_to(20_000):
        for document in documents:
            index.add([document])
    assert len(list(tmp_path.glob("*.store"))) == len(index) == 12
    index.add([])
    assert len(list(tmp_path.glob("*.store"))) == 1


DAMAGE = {
    "a changed byte": lambda data: bytes([data[0] ^ 1]) + data[1:],
    "a stretch of ones": lambda data: b"\xff" * 8 + data[8:],
    "half": lambda data: data[: len(data) // 2],
    "five bytes": lambda data: data[:5],
    "nothing": lambda data: b"",
    "no file": None,
}


@pytest.mark.parametrize("extension", ["idx", "pos", "term", "store", "fast", "fieldnorm", "del"])
def test_a_damaged_file_is_an_os_error_that_names_it(tmp_path, extension):
    with Index(tmp_path) as index:
        index.add([ONE, *noise(20, 20)])
    [file] = tmp_path.glob(f"*.{extension}")
    whole = file.read_bytes()
    for damage in DAMAGE.values():
        file.write_bytes(damage(whole)) if damage else file.unlink()
        with pytest.raises(OSError, match=file.name):
            Index(tmp_path)


@pytest.mark.parametrize("byte, message", [(b"\x7f", "IO error"), (b"\xff", "idx is damaged")])
def test_a_file_that_is_damaged_while_it_is_open_is_an_os_error(tmp_path, byte, message):
    """tantivy notices the first byte, and panics at the second."""
    index = Index(tmp_path)
    index.add({**ONE, "id": id} for id in range(300))
    assert len(index) == 300
    [file] = tmp_path.glob("*.idx")
    with file.open("r+b") as opened:
        opened.write(byte * (file.stat().st_size - 150))
    with pytest.raises(OSError, match=message):
        index.search("图书馆")


@pytest.mark.parametrize("has_lock_files", [True, False])
def test_a_read_only_folder_can_be_searched(has_lock_files):
    def use():
        # Nothing is read-only to root.
        if os.getuid() == 0:
            os.setuid(NOBODY)
        index = Index(folder, reindex=True)
        assert index.search("图书馆", facets=["year"]).facets == {"year": {2024: 1}}
        with pytest.raises(PermissionError, match=folder.name):
            index.add([ONE])

    # Another user cannot enter pytest's own folders.
    folder = Path(tempfile.mkdtemp())
    Index(folder).add([ONE])
    for file in folder.iterdir():
        file.unlink() if file.suffix == ".lock" and not has_lock_files else file.chmod(0o444)
    folder.chmod(0o555)
    try:
        in_child(use).join()
    finally:
        folder.chmod(0o700)
        shutil.rmtree(folder)


@pytest.mark.parametrize("umask", [0o002, 0o022, 0o077])
def test_every_file_follows_the_umask(tmp_path, umask):
    previous = os.umask(umask)
    try:
        Index(tmp_path, lock_timeout=1).add([ONE, ONE])
    finally:
        os.umask(previous)
    assert {stat.S_IMODE(file.stat().st_mode) for file in tmp_path.iterdir()} == {0o666 & ~umask}
