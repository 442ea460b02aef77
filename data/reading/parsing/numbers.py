"""Columns of text to numbers. The decimal mark is decided for a column, never for a cell."""

from collections.abc import Collection, Mapping

import numpy as np
import pandas as pd

from data.model.notes import Remedy
from data.model.units import UNIT_OF_WORD, factor
from data.reading.parsing.cells import extract, is_blank, per_distinct, plain_digits
from data.reading.parsing.number_forms import in_plain_form
from data.reading.questions.context import ReadContext, quoted

_MONEY = r"[$€£¥₽]|usd|eur|gbp|aud|cad|chf"
_PARTS = (
    rf"^(?P<before>[-+(]?) ?(?:{_MONEY})? ?(?P<sign>-?)(?P<digits>[\d.,](?:[\d.,:' ]*[\d.,])?)"
    rf"(?P<exponent>e[-+]?\d{{1,3}})? ?(?:{_MONEY})?(?P<word>\pL*)\.?(?P<after>[-)]?)$"
)
_CLOCK = r"^(?P<hours>\d{1,9}):(?P<minutes>[0-5]\d)(?::(?P<seconds>[0-5]\d))?$"
_MARKS = {"point": (".", ","), "comma": (",", ".")}  # the decimal mark, and the one between thousands
_LARGEST = 1e18


class Numbers:
    """A column split into signs, digits and units, with its digits read under each decimal mark."""

    def __init__(self, cells: pd.Series, first_rules: bool = False) -> None:
        self.cells = cells
        self.text_of_cell, distinct = pd.factorize(cells)
        text = plain_digits(pd.Series(distinct, dtype="str"))
        if not first_rules:
            text = in_plain_form(text)
        self.blank = is_blank(text)
        bare = text.str.fullmatch(r"[\d.,]+")  # most cells, which need no splitting
        self.parts = extract(text[~bare], _PARTS).reindex(text.index, fill_value="")
        self.parts["digits"] = self.parts["digits"].mask(bare, text)
        self.readings = pd.DataFrame({mark: _read(self.parts, *_MARKS[mark]) for mark in _MARKS})

    def shown_mark(self) -> str | None:
        """Return the mark that the cells prove, allowing for one typing error in five."""
        fits = self.readings.notna()
        proof = fits[fits["point"] != fits["comma"]].sum()
        return proof.idxmax() if proof.max() > 0 and proof.max() >= 4 * proof.min() else None

    def doubtful_cell(self) -> tuple[int, str] | None:
        readings = self.readings.fillna(-1)
        differ = (readings["point"] != readings["comma"]).to_numpy()[self.text_of_cell]
        return (self.cells.index[differ.argmax()], self.cells.iloc[differ.argmax()]) if differ.any() else None

    def written_unit(self) -> str | None:
        """Return the unit that most cells carry, as in `2010 h` or `41:18`."""
        words = self.parts["word"].mask(self.parts["digits"].str.contains(":"), "hours")
        units = words[words != ""].map(UNIT_OF_WORD)
        return units.mode().iloc[0] if units.notna().any() else None

    def values(self, mark: str, written: str | None, wanted: str | None) -> pd.DataFrame:
        """Return each `value` in the unit `wanted`, and whether it is `unreadable`. A bare one is in `written`."""
        parts = self.parts
        scale = per_distinct(parts["word"], lambda words: words.map(lambda w: _scale(w or written, wanted)))
        value = self.readings[mark] * scale.astype(float)
        value = value.fillna(_hours(parts["digits"]) * _scale("hours", wanted))
        negative = parts["before"].isin(["-", "("]) | parts["sign"].eq("-") | parts["after"].eq("-")
        value = value.mask(negative & (value > 0), -value).where(value < _LARGEST)
        distinct = pd.DataFrame({"value": value, "unreadable": value.isna() & ~self.blank})
        return distinct.take(self.text_of_cell).reset_index(drop=True)


def decimal_marks(columns: Mapping[str, Numbers], typed: Collection[str], context: ReadContext) -> dict[str, str]:
    """Return each column's mark. One that does not show its own follows the others of its table."""
    shown = {name: column.shown_mark() or ("point" if name in typed else None) for name, column in columns.items()}
    proven = {mark for name, mark in shown.items() if mark and name not in typed}
    beside = proven.pop() if len(proven) == 1 else None
    if beside:
        context.learn("decimal", beside)
    return {name: shown[name] or _unproven(name, columns[name], beside, context) for name in columns}


def _unproven(name: str, column: Numbers, beside: str | None, context: ReadContext) -> str:
    doubtful = column.doubtful_cell()
    if doubtful is None:
        return "point"
    if mark := context.answers.get("decimal", beside):
        return context.learn("decimal", mark)
    where = f"{quoted(doubtful[1])} under {name} (row {doubtful[0]})"
    if context.understood.get("separator") == "comma" and column.readings.notna().eq(
        column.readings["point"].notna(), axis="index"
    ).all(axis=None):
        context.warn(
            f"{where} was read with the point as the decimal mark. If the mark is the comma, say so.",
            "decimal_assumed",
            Remedy("decimal", "comma"),
        )
        return context.settle("decimal", "point")
    context.ask(
        "decimal",
        f"{where} depends on the decimal mark, and the other numbers do not settle it. Which is the decimal mark?",
    )
    return "point"


def _scale(word: str | None, wanted: str | None) -> float:
    return 1 if word is None else factor(UNIT_OF_WORD.get(word, word), wanted or "") or np.nan


def _read(parts: pd.DataFrame, decimal: str, thousands: str) -> pd.Series:
    grouped = rf"[1-9]\d{{0,2}}(?:[{thousands} ']\d{{3}})+|[1-9]\d?(?:[{thousands}]\d\d)+[{thousands}]\d{{3}}"
    digits = parts["digits"]
    digits = digits[digits.str.fullmatch(rf"(?:\d+|{grouped})(?:[{decimal}]\d*)?|[{decimal}]\d+")]
    plain = digits.str.replace(f"[{thousands} ']", "", regex=True).str.replace(decimal, ".")
    return _floats(plain + parts["exponent"][digits.index]).reindex(parts.index)


def _hours(digits: pd.Series) -> pd.Series:
    clock = extract(digits[digits.str.fullmatch(_CLOCK)], _CLOCK).replace("", "0")
    hours = _floats(clock["hours"]) + _floats(clock["minutes"]) / 60 + _floats(clock["seconds"]) / 3600
    return hours.reindex(digits.index)


def _floats(text: pd.Series) -> pd.Series:
    return text.astype("float64[pyarrow]").astype(float)
