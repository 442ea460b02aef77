"""Digests of values and of the program, by which results are found on disk."""

import hashlib
import sys
from collections.abc import Callable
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
_PLAIN = (str, int, float, type(None), date, timedelta, Enum, np.generic)

Write = Callable[[Any], None]  # takes any buffer of bytes


def fingerprint(*values: Any) -> bytes:
    """Return a digest that differs wherever the values' contents do.

    It reads plain values, arrays, tables and dataclasses, or an object's own `fingerprint`. Anything else raises
    TypeError.
    """
    digest = hashlib.sha256()
    _write(values, digest.update)
    return digest.digest()


@cache
def code_version() -> bytes:
    """Return a digest of fleetlife's source and of the versions of the libraries that compute its results."""
    files = sorted(file for package in _PACKAGES for file in (PACKAGE_ROOT / package).rglob("*.py"))
    libraries = [library.__version__ for library in (np, pd, pa, scipy)]
    return fingerprint(sys.version, libraries, [file.read_bytes() for file in files])


def _write(value: Any, write: Write) -> None:
    """Spell out the value. Each part states its type and length, so that no two values run together."""
    if isinstance(value, _PLAIN):
        write(f"{value.item() if isinstance(value, np.generic) else value!r};".encode())
    elif isinstance(value, bytes):
        write(b"%d bytes" % len(value))
        write(value)
    elif isinstance(value, (tuple, list)):
        write(b"%d items" % len(value))
        for item in value:
            _write(item, write)
    elif hasattr(type(value), "fingerprint"):
        write(value.fingerprint)
    elif is_dataclass(value) and not isinstance(value, type):
        _write((type(value).__name__, *(getattr(value, field.name) for field in fields(value))), write)
    elif isinstance(value, np.ndarray):
        write(f"{value.dtype.str}{value.shape}".encode())
        if value.dtype == object:
            _write(value.tolist(), write)
        else:
            write(np.ravel(value).view(np.uint8))
    elif isinstance(value, dict):
        _write(("dict", *value.items()), write)
    elif isinstance(value, (set, frozenset)):
        _write(("set", *sorted(map(fingerprint, value))), write)
    elif isinstance(value, pd.DataFrame):
        _write(("table", value.index, *value.items()), write)
    elif isinstance(value, (pd.Series, pd.Index)):
        _write_column(value, write)
    else:
        raise TypeError(f"A {type(value).__name__} has no fingerprint.")


def _write_column(column: pd.Series | pd.Index, write: Write) -> None:
    if isinstance(column, pd.Series):
        _write_column(column.index, write)
    if isinstance(column, pd.RangeIndex):
        write(repr(column).encode())
    elif isinstance(column.dtype, pd.StringDtype):  # read where Arrow holds it, as a million texts are slow in Python
        whole = pa.table([pa.array(column.array)], ["texts"])[0].cast(pa.large_string()).combine_chunks()
        offsets = np.frombuffer(whole.buffers()[1], np.int64)[whole.offset : whole.offset + len(whole) + 1]
        _write((np.asarray(column.isna()), offsets - offsets[0]), write)
        write((whole.buffers()[2] or b"")[offsets[0] : offsets[-1]])
    else:
        _write(column.to_numpy(), write)
