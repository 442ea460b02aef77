"""A parts list: each component of a system, by its mean life or by its datasheet's failure rate."""

import math
import re
from dataclasses import dataclass

import pandas as pd

from core.distributions.laws import DN, LAWS, Exponential, Law
from core.systems.datasheet import FIT, mttf_from_rate
from core.systems.system import Part, System
from data.model.allowed import Range
from data.model.notes import InputError, Level, Note
from data.reading import NO_ANSWERS, Answers, SourceFile, parse_numbers, read_grid

_HOURS = "( in)?( (h|hr|hrs|hours))?"
_HEADERS = {  # for each column, the headers that mean it, the surest first
    "component": [
        "components?( name)?",
        "(part|item|element)s?( name| type)?",
        "name|description|type|part (number|no)",
    ],
    "quantity": ["(quantity|qty)( per .*)?", "count|n|number|number of .*|pcs|pieces|units"],
    "mttf": [f"(mttf|mean life|mean time to failure){_HOURS}", f"(mtbf|mean|mu|μ){_HOURS}"],
    "fit": ["((datasheet|failure rate|rate|lambda|λ) (in )?)?fits?( rate)?"],
    "test_hours": [f"(test|test (time|duration|length)|t ?test){_HOURS}", "hours tested"],
    "nu": ["nu|ν", "v|cv|cov|scatter|coefficient of variation"],
    "law": ["law|life law|distribution"],
}
# Wider than a fleet's ranges, since a parts list describes a design. They only keep the calculation finite.
_ALLOWED = {
    "quantity": Range("a whole number from 1 to 10,000,000", 1, 1e7, whole=True),
    "mttf": Range("a mean life above zero", 1e-6, 1e60),
    "fit": Range("the failures in 10⁹ hours, above zero", 1e-6, 1e9),
    "test_hours": Range("the length of the maker's test, 1 hour or more", 1, 1e9),
    "nu": Range("a scatter of 0.001 or more, such as 0.8", 0.001, 1e30),
}
_EXTREME_NU = 5  # a larger scatter is more likely a percentage or a standard deviation than a ratio
_TEXT = ("component", "law")
COLUMNS = tuple(_HEADERS)


@dataclass(frozen=True, eq=False)
class PartsList:
    """The parts of a system. `rows` has `COLUMNS`, NaN where nothing was given, and is indexed by row in `source`."""

    source: str
    rows: pd.DataFrame

    def system(self, nu: float) -> System:
        """Return the series system of these parts, with the scatter `nu` for those that state none."""
        if self._filled.empty:
            raise InputError(f"{self.source} lists no parts. Add a row for each component.")
        return System(tuple(self._part(row, nu) for row in self._filled.itertuples()))

    def notes(self, nu: float) -> tuple[Note, ...]:
        """Return notes on what `system` has to assume."""
        rows = self._filled

        def note(level: Level, code: str, which: pd.Series, text: str) -> tuple[Note, ...]:
            have = "has" if which.sum() == 1 else "have"
            return (Note(level, f"{which.sum()} of {len(rows)} parts {have} {text}", code),) if which.any() else ()

        return (
            *note(
                "warning",
                "part_without_quantity",
                rows.quantity.isna(),
                "no quantity, so one is assumed. Fill in quantity.",
            ),
            *note(
                "warning",
                "part_with_two_lives",
                rows.mttf.notna() & rows.fit.notna(),
                "mttf and fit. The life follows mttf.",
            ),
            *note(
                "warning",
                "extreme_scatter",
                rows.nu > _EXTREME_NU,
                f"a scatter above {_EXTREME_NU}, which is extreme. It is a ratio, such as 0.8.",
            ),
            *note("info", "scatter_assumed", rows.nu.isna(), f"no scatter, so ν = {nu:g} is assumed. Fill in nu."),
        )

    @property
    def _filled(self) -> pd.DataFrame:
        rows = self.rows.assign(**{name: self.rows[name].astype("str").fillna("").str.strip() for name in _TEXT})
        return rows[(rows.component != "") | rows[list(_ALLOWED)].notna().any(axis=1)]

    def _part(self, row: pd.Series, nu: float) -> Part:
        try:
            given = _checked(row)
            rate = given["fit"] * FIT if "fit" in given else None
            law = _law(row.law.casefold() or DN.name, {"nu": nu} | given)
        except ValueError as error:
            raise InputError(f"{self.source}, row {row.Index}: {error}") from error
        return Part(row.component or f"Row {row.Index}", law, int(given.get("quantity", 1)), rate)


def _checked(row: pd.Series) -> dict[str, float]:
    """Return the numbers that a row gives. Raises if one is out of range."""
    given = {name: float(getattr(row, name)) for name in _ALLOWED if pd.notna(getattr(row, name))}
    for name, value in given.items():
        if not _ALLOWED[name].accepts(value):
            raise ValueError(f"{name} is {value:g}. Give {_ALLOWED[name].description}.")
    return given


def _law(name: str, given: dict[str, float]) -> Law:
    """Return the named law with the part's mean life, or with the life that its FIT implies."""
    if name not in LAWS:
        raise ValueError(f'"{name}" is not a law. Leave it empty, or give one of {", ".join(LAWS)}.')
    if "mttf" in given:
        return LAWS[name].with_moments(given["mttf"], given["nu"])
    if "fit" not in given:
        raise ValueError("no life is given. Fill in mttf, or fit and test_hours.")
    if name == Exponential.name:
        return Exponential(1 / (given["fit"] * FIT))
    if name != DN.name:
        raise ValueError("a FIT gives the life under the DN law only. Empty the law, or fill in mttf.")
    if "test_hours" not in given:
        raise ValueError(
            "a FIT says nothing of the life without the length of the test behind it. "
            "Fill in test_hours from the maker's reliability report."
        )
    return DN(mttf_from_rate(given["fit"] * FIT, given["test_hours"], given["nu"]), given["nu"])


def read_parts(file: SourceFile, answers: Answers = NO_ANSWERS) -> PartsList:
    """Read a parts list. Raises if it has neither a mean life nor a FIT column, or an unreadable number."""
    grid = read_grid(file, answers)
    found = {name: _column(grid, patterns) for name, patterns in _HEADERS.items()}
    if found["mttf"] is None and found["fit"] is None:
        raise InputError(
            f"No mttf or fit column in {file.name}. Its columns are {', '.join(map(str, grid.columns))}. "
            "Name the mean life mttf, or the datasheet's failures in 10⁹ hours fit."
        )
    rows = pd.DataFrame(math.nan, grid.index, list(COLUMNS))
    for name, cells in found.items():
        if cells is not None:
            rows[name] = cells if name in _TEXT else _numbers(cells, file, answers)
    return PartsList(file.name, rows)


def _column(grid: pd.DataFrame, patterns: list[str]) -> pd.Series | None:
    headers = [re.sub(r"[\W_]+", " ", str(header).casefold()).strip() for header in grid.columns]
    matches = (i for pattern in patterns for i, header in enumerate(headers) if re.fullmatch(pattern, header))
    return next((grid.iloc[:, i] for i in matches), None)


def _numbers(cells: pd.Series, file: SourceFile, answers: Answers) -> pd.Series:
    numbers = parse_numbers(cells, answers)
    unread = cells[numbers.isna() & ~cells.str.strip().str.casefold().isin(["", "-", "–", "—", "n/a"])]
    if len(unread):
        raise InputError(
            f'{file.name}, row {unread.index[0]}: "{unread.iloc[0]}" under {cells.name} is not a number. '
            "Correct it or leave it empty."
        )
    return numbers
