"""The exceptions that Python has no class for."""


class DriftError(RuntimeError):
    """The index was built with other dictionaries or fields than it is opened with."""


class LockedError(RuntimeError):
    """Another `Index` is writing to the folder."""
