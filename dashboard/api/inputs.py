"""Paths, bytes, open files and DataFrames, as the files that the reader takes."""

import csv
import datetime as dt
import os
from collections.abc import Sequence
from decimal import Decimal
from typing import IO, Any, TypeAlias

import numpy as np
import pandas as pd

from data.model.notes import InputError
from data.model.tables import Kind
from data.reading import SourceFile

Input: TypeAlias = str | os.PathLike | bytes | IO | pd.DataFrame | SourceFile
Inputs: TypeAlias = Input | Sequence[Input] | None


def listed(inputs: Any) -> list[Input]:
    """Return none, one or several inputs as a flat list."""
    if isinstance(inputs, list | tuple):
        return [item for part in inputs for item in listed(part)]
    return [] if inputs is None else [inputs]


def source_files(inputs: Inputs, kind: Kind | None) -> list[SourceFile]:
    """Return the inputs as files. Those without a name are called "log", "log 2", "usage" and so on."""
    title = str(kind or Kind.LOG)
    return [
        _source_file(item, title if number == 1 else f"{title} {number}", kind)
        for number, item in enumerate(listed(inputs), 1)
    ]


def _source_file(item: Any, name: str, kind: Kind | None) -> SourceFile:
    if isinstance(item, SourceFile):
        return SourceFile(item.name, item.content, kind or item.kind)
    if isinstance(item, str | os.PathLike):
        return SourceFile.from_path(os.fspath(item), kind)
    if isinstance(item, pd.DataFrame):
        return SourceFile(name, _csv(item), kind)
    content = item.read() if hasattr(item, "read") else item
    if not isinstance(content, str | bytes | bytearray):
        raise InputError(f"The {name} is of type {type(item).__name__}. Give a path, bytes or a DataFrame.")
    return SourceFile(name, content.encode() if isinstance(content, str) else bytes(content), kind)


def _csv(frame: pd.DataFrame) -> bytes:
    """Write a DataFrame so that its typed values can be read in only one way. A named index is a column."""
    named = [name for name in frame.index.names if name is not None and name not in frame.columns]
    frame = frame.reset_index(named) if named else frame
    cells = pd.DataFrame({number: _texts(column) for number, (_, column) in enumerate(frame.items())})
    headers = [_text(header) for header in frame.columns]
    return cells.to_csv(index=False, header=headers, quoting=csv.QUOTE_ALL).encode("utf-8-sig", "replace")


def _texts(column: pd.Series) -> np.ndarray:
    """Return a column as text, converting each distinct value once. A missing value is empty."""
    if pd.api.types.is_float_dtype(column) and column.dtype.itemsize < 8:
        column = column.astype(str).astype(float)  # or a 32-bit 0.1 would become 0.10000000149
    codes, distinct = pd.factorize(column.map(str, na_action="ignore") if _holds_lists(column) else column)
    return np.array([*map(_text, distinct), ""], dtype=object)[np.where(codes < 0, len(distinct), codes)]


def _holds_lists(column: pd.Series) -> bool:
    return column.dtype == object and not column.map(pd.api.types.is_hashable).all()


def _text(value: object) -> str:
    match value:
        case float() | np.floating() | Decimal():
            # At least four decimals, since 1.234 could also be read as 1234.
            number = float(value)
            return f"{number:.0f}" if number.is_integer() else np.format_float_positional(number, min_digits=4)
        case dt.datetime():  # one with a time zone keeps its local time
            return f"{value:%Y-%m-%d %H:%M:%S}".removesuffix(" 00:00:00")
        case dt.timedelta():
            minutes, seconds = divmod(round(abs(value.total_seconds())), 60)
            return f"{'-' if value.days < 0 else ''}{minutes // 60}:{minutes % 60:02}:{seconds:02}"
        case _:
            return str(value)
