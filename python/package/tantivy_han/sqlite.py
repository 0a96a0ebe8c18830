"""Full-text search in SQLite: the FTS5 tokenizer `han`, `han_query` and `han_snippet`."""

from typing import Protocol

from tantivy_han import _native

__all__ = ["load"]


class _Connection(Protocol):
    def enable_load_extension(self, enable: bool, /) -> None: ...

    def load_extension(self, path: str, /) -> None: ...


def load(connection: _Connection) -> None:
    """Adds the extension to a connection of `sqlite3` or `apsw`. Each connection needs it.

    It leaves the loading of extensions disabled, so that no SQL statement can load a library.

    Raises:
        RuntimeError: this Python's `sqlite3` was built without support for extensions.
        TypeError: `connection` is no connection of either module.
    """
    if not hasattr(connection, "enable_load_extension"):
        if hasattr(connection, "create_collation"):
            raise RuntimeError(
                "this Python's sqlite3 module cannot load extensions: "
                "use a connection of the package apsw, or another build of Python"
            )
        raise TypeError(
            f"expected a connection of sqlite3 or apsw, not {type(connection).__name__}"
        )
    connection.enable_load_extension(True)
    try:
        connection.load_extension(_native.__file__)
    finally:
        connection.enable_load_extension(False)
