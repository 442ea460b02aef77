"""Digests of values and of the program, by which results are found on disk."""

import hashlib
import sys
from collections.abc import Iterator
from dataclasses import fields, is_dataclass
from datetime import date, timedelta
from enum import Enum
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import scipy

PACKAGE_ROOT = Path(__file__).parents[3]
_PACKAGES = ("core", "data", "dashboard")


def fingerprint(*values: Any) -> bytes:
    """Return a digest that differs wherever the values' contents do.

    It reads plain values, arrays, tables and dataclasses, or an object's own `fingerprint`. Anything else raises
    TypeError.
    """
    digest = hashlib.sha256()
    for piece in _pieces(values):
        digest.update(piece)
    return digest.digest()


@cache
def code_version() -> bytes:
    """Return a digest of fleetlife's source and of the versions of the libraries that compute its results."""
    files = sorted(file for package in _PACKAGES for file in (PACKAGE_ROOT / package).rglob("*.py"))
    libraries = [library.__version__ for library in (np, pd, pa, scipy)]
    return fingerprint(sys.version, libraries, [file.read_bytes() for file in files])


def _pieces(value: Any) -> Iterator[Any]:
    """Yield buffers that spell out the value. Each part states its type and length, so no two values run together."""
    if isinstance(value, np.generic):
        value = value.item()
    if value is None or isinstance(value, str | int | float | date | timedelta | Enum):
        yield f"{value!r};".encode()
    elif isinstance(value, bytes):
        yield from (b"%d bytes" % len(value), value)
    elif isinstance(value, tuple | list):
        yield b"%d items" % len(value)
        for item in value:
            yield from _pieces(item)
    elif isinstance(value, dict):
        yield from _pieces(("dict", *value.items()))
    elif isinstance(value, set | frozenset):
        yield from _pieces(("set", *sorted(map(fingerprint, value))))
    elif isinstance(value, np.ndarray):
        yield f"{value.dtype.str}{value.shape}".encode()
        yield from _pieces(value.tolist()) if value.dtype == object else [np.ravel(value).view(np.uint8)]
    elif isinstance(value, pd.DataFrame):
        yield from _pieces(("table", value.index, *value.items()))
    elif isinstance(value, pd.Series | pd.Index):
        yield from _column(value)
    elif hasattr(type(value), "fingerprint"):
        yield value.fingerprint
    elif is_dataclass(value) and not isinstance(value, type):
        yield from _pieces((type(value).__name__, *(getattr(value, field.name) for field in fields(value))))
    else:
        raise TypeError(f"A {type(value).__name__} has no fingerprint.")


def _column(column: pd.Series | pd.Index) -> Iterator[Any]:
    if isinstance(column, pd.Series):
        yield from _column(column.index)
    if isinstance(column, pd.RangeIndex):
        yield repr(column).encode()
    elif isinstance(column.dtype, pd.StringDtype):  # read where Arrow holds it, as a million texts are slow in Python
        whole = pa.table([pa.array(column.array)], ["texts"])[0].cast(pa.large_string()).combine_chunks()
        offsets = np.frombuffer(whole.buffers()[1], np.int64)[whole.offset : whole.offset + len(whole) + 1]
        yield from _pieces((np.asarray(column.isna()), offsets - offsets[0]))
        yield (whole.buffers()[2] or b"")[offsets[0] : offsets[-1]]
    else:
        yield from _pieces(column.to_numpy())
