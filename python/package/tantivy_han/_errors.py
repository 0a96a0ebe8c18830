"""The exceptions and warnings that Python has no class for."""


class DriftError(RuntimeError):
    """The index was built with other dictionaries or fields than it is opened with."""


class LockedError(RuntimeError):
    """Another `Index` is writing to the folder, or may be, as the lock file was removed."""


class DriftWarning(UserWarning):
    """The folder has been indexed again with other words since this `Index` was opened."""


class UnknownKeyWarning(UserWarning):
    """A call names a key, or a type of value for a key, that no document has."""
