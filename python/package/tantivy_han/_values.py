"""Values that JSON has no type for. The native module calls `to_json`."""

import datetime
import operator
import sys
from decimal import Decimal
from typing import Any
from uuid import UUID


def to_json(value: Any) -> object:  # noqa: ANN401
    """`value` in a type that is nearer to JSON's, or `NotImplemented`."""
    # Whoever has a value of these packages has imported them.
    numpy, pandas = sys.modules.get("numpy"), sys.modules.get("pandas")
    if pandas and (value is pandas.NA or value is pandas.NaT):
        return None
    if numpy and isinstance(value, numpy.generic | numpy.ndarray):
        return _from_numpy(value)
    if isinstance(value, datetime.datetime) and value.utcoffset() is not None:
        # Strings sort by time only within one time zone.
        return value.astimezone(datetime.timezone.utc).isoformat()
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    if isinstance(value, Decimal):
        return None if value.is_nan() else float(value)
    if isinstance(value, UUID):
        return str(value)
    return operator.index(value) if hasattr(value, "__index__") else NotImplemented


def _from_numpy(value: Any) -> object:  # noqa: ANN401
    if value.ndim > 0:
        return list(value)
    match value.dtype.kind:
        case "M":
            # `item` gives an int for anything finer than microseconds.
            moment = value.item()
            moment = value.astype("datetime64[us]").item() if isinstance(moment, int) else moment
            return NotImplemented if isinstance(moment, int) else moment
        case "f":
            return float(value)
        case "b" | "i" | "u" | "U":
            return value.item()
        case _:
            return NotImplemented
