"""Keeps an `Index` safe across `os.fork`."""

import os
import weakref

from tantivy_han import _native

_indexes: weakref.WeakSet[_native.Index] = weakref.WeakSet()


def watch(index: _native.Index) -> _native.Index:
    """Has `index` told of every fork, so that a child never holds its parent's lock."""
    _indexes.add(index)
    return index


def _in_child() -> None:
    _native.after_fork_in_child()
    for index in _indexes:
        index.notice_fork()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_native.before_fork,
        after_in_parent=_native.after_fork_in_parent,
        after_in_child=_in_child,
    )
