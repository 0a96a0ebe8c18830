"""Processes that share a folder, and forks."""

import contextlib
import multiprocessing
import os
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from processes import in_child

from tantivy_han import Index, LockedError

WORKERS = 4


def document(id):
    return {"id": id, "text": "臺灣的圖書館", "brand": "a"}


def run_together(work):
    barrier = multiprocessing.get_context("fork").Barrier(WORKERS)
    for child in [in_child(work, worker, barrier) for worker in range(WORKERS)]:
        child.join()


@contextlib.contextmanager
def repeating(*jobs):
    """Each job runs again and again, on a thread of its own."""
    done = threading.Event()

    def repeat(job):
        while not done.is_set():
            job()

    with ThreadPoolExecutor(len(jobs)) as pool:
        futures = [pool.submit(repeat, job) for job in jobs]
        try:
            yield
        finally:
            done.set()
    for future in futures:
        future.result()


def test_four_processes_that_each_add_50_documents_leave_200(tmp_path):
    def work(worker, barrier):
        barrier.wait()
        index = Index(tmp_path, lock_timeout=60)
        for n in range(50):
            index.add([document(f"{worker}.{n}")])
            assert f"{worker}.{n}" in index

    run_together(work)
    assert len(Index(tmp_path)) == Index(tmp_path).search("图书馆").total == 200
    # They merged, and each deleted the files that the others no longer need.
    assert len(list(tmp_path.glob("*.store"))) <= 8


def test_processes_open_a_new_folder_together(tmp_path):
    def work(worker, barrier):
        for round in range(20):
            barrier.wait(60)
            with Index(tmp_path / str(round), fields={"text": 1}) as index:
                if worker == 0:
                    index.add([document(1)])

    run_together(work)
    assert [len(Index(folder)) for folder in tmp_path.iterdir()] == [1] * 20


def test_processes_move_a_folder_together(tmp_path):
    def work(worker, barrier):
        barrier.wait()
        index = Index(tmp_path, fields={"text": 1, "brand": 1}, reindex=True, lock_timeout=60)
        index.add([document(f"new {worker}")])

    Index(tmp_path).add(map(document, range(100)))
    run_together(work)
    assert Index(tmp_path).search("brand:a").total == 100 + WORKERS


def test_lock_timeout_holds_the_lock_only_while_it_writes(tmp_path):
    polite, holder = Index(tmp_path, lock_timeout=0.2), Index(tmp_path)
    polite.add([document(1)])
    holder.add([document(2)])
    start = time.monotonic()
    with pytest.raises(LockedError, match="lock_timeout"):
        polite.delete([1])
    assert time.monotonic() - start >= 0.2

    threading.Timer(0.1, holder.close).start()
    assert Index(tmp_path, lock_timeout=60).delete([1, 2]) == 2
    Index(tmp_path, lock_timeout=0).add([])


def test_a_busy_writer_lets_another_have_a_turn(tmp_path):
    busy, writes = Index(tmp_path, lock_timeout=60), []
    with repeating(lambda: writes.append(busy.add([document(1)]))):
        for _ in range(5):
            other, before = Index(tmp_path, lock_timeout=60), len(writes)
            other.add([document(2)])
            assert len(writes) - before < 10


@pytest.mark.parametrize("timeout, error", [(-1, ValueError), ("1", TypeError), (True, TypeError)])
def test_bad_timeouts(timeout, error):
    with pytest.raises(error, match="lock_timeout must be"):
        Index(lock_timeout=timeout)


def test_a_reader_follows_a_writer_that_deletes_files(tmp_path):
    writer, reader = Index(tmp_path), Index(tmp_path)
    writer.add(map(document, range(3)))

    def read():
        assert len(Index(tmp_path)) == reader.search("图书馆").total == 3

    with repeating(read):
        for n in range(60):
            writer.add([document(n % 3)])


@pytest.mark.parametrize("where", ["memory", "folder", "shared folder"])
def test_a_fork_while_other_threads_search_and_write(tmp_path, where):
    timeout = 60 if where == "shared folder" else None
    index = Index(None if where == "memory" else tmp_path, lock_timeout=timeout)
    index.add(map(document, range(50)))

    def search():
        assert index.search("图书馆", facets=["brand"]).facets == {"brand": {"a": 50}}

    def work():
        search()
        if timeout:
            index.add([document(2)])
        index.close()

    with repeating(search, search, lambda: index.add([document(1)])):
        for _ in range(30):
            in_child(work).join()


def test_children_that_live_on_do_not_block_their_parent(tmp_path):
    index, children = Index(tmp_path), []
    try:
        # Some of these forks come while a merge is deleting files, under a lock.
        for id in range(40):
            index.add([document(id)])
            children.append(in_child(signal.pause))
        index.close()
        assert Index(tmp_path).delete(range(40)) == 40
        assert all(os.waitpid(child.pid, os.WNOHANG) == (0, 0) for child in children)
    finally:
        for child in children:
            child.kill()


def test_a_child_does_not_keep_the_lock_of_a_parent_that_died(tmp_path):
    def grandchild():
        os.close(writing_end)
        os.read(reading_end, 1)

    def parent():
        index = Index(tmp_path)
        index.add([document(1)])
        in_child(grandchild)
        os._exit(0)

    reading_end, writing_end = os.pipe()
    with open(reading_end), open(writing_end, "w"):
        in_child(parent).join()
        assert Index(tmp_path, lock_timeout=10).delete([1]) == 1
