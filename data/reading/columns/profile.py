"""What the values of each column look like, judged on a sample of the rows."""

import re
from collections import Counter
from functools import cached_property

import numpy as np
import pandas as pd

from data.reading.columns.lexicon import UNKNOWN, terms
from data.reading.columns.vocabulary import meanings
from data.reading.parsing.cells import is_blank
from data.reading.parsing.dates import parse_dates, share_of_dates
from data.reading.parsing.event_codes import is_yes_or_no, known_kinds
from data.reading.parsing.words import words
from data.reading.questions.context import ReadContext, listed, quoted

_BLOCKS, _BLOCK_ROWS = 20, 100  # runs of adjacent rows, so that the lines of a job or an asset stay together
_MOST = 0.8  # a column is of a type if this share of its cells are; the rest may be typing errors
_DATES_TRIED = 40
_FEWEST_SHARING = 3  # headers; more that share a word have it from their table's name, as in Work Order Type
_NUMBER = r"[-+(]? ?(?:\pL{0,2}\$|[€£¥₽₹])? ?-?\d[\d.,:'’\pZ]*(?:e[-+]?\d+)? ?(?:[$€£¥₽]|\pL{1,7})?\)?"
_MAY_BE_A_DATE = re.compile(r"(?![\d]*[.,]?\d*$)(?=.*\d\d).{5,50}")  # spares most columns the slower test
SERIAL_DAY = r"[2-5]\d{4}(?:[.,]\d+)?"  # as spreadsheets count: 1954 to 2064
_COMPACT_DATE = r"(?:19|20)\d\d(?:0[1-9]|1[0-2])(?:0[1-9]|[12]\d|3[01])(?:t?\d{6}z?)?"
_UNIX_TIME = r"1\d{9}(?:\d{3})?(?:\.0+)?"
_SERIAL_MOMENT = r"4\d{4}[.,]\d{6,}"  # a day from 2009 to 2036 with its time; no meter has so many decimals
_TIME_OF_DAY = r"(?:[01]?\d|2[0-4]):\d\d(?::\d\d)? ?(?:[ap]m)?"
_COUNT_WORDS = {"failures", "breakdowns", "faults", "breaks", "defects", "incidents", "outages", "stops", "count"}
_OF_A_COUNT = {"fault", "incident", "downtime", "number", "quantity", "total"}
_WORDS_IN_A_NAME = 4  # values that average more, and seldom repeat, are sentences


class Column:
    """A column's header, and the properties of its values, each worked out when first asked for."""

    def __init__(self, cells: pd.Series, sample: pd.Series, common_terms: frozenset[str] = frozenset()) -> None:
        self.header = str(cells.name)
        self.cells, self.sample = cells, sample
        self.terms, self.meanings = terms(self.header), meanings(self.header)
        self.common_terms = common_terms  # those of most headers of its table, which say little of any one

    @cached_property
    def values(self) -> pd.Series:
        """The filled cells of the sample, in lower case."""
        return self.sample[~is_blank(self.sample)].str.lower()

    @property
    def filled(self) -> float:
        return len(self.values) / len(self.sample)

    @cached_property
    def distinct(self) -> int:
        return int(self.values.nunique())

    @property
    def repeats(self) -> bool:
        return self.distinct < len(self.values)

    @cached_property
    def is_unique(self) -> bool:
        """Whether nearly every row of the whole column has a value of its own."""
        return bool(self.cells.nunique() >= 0.95 * len(self.cells))

    @cached_property
    def names(self) -> set[str]:
        """The distinct values of the whole column, without case or leading zeros."""
        return set(self.cells.drop_duplicates().str.lower().str.lstrip("0")) - {""}

    @cached_property
    def is_date(self) -> bool:
        """Whether it holds dates: as written, as Unix time, or as counted days under a header that says so."""
        tried = self.values.iloc[:: max(1, len(self.values) // _DATES_TRIED)]
        if any(_MAY_BE_A_DATE.fullmatch(cell) for cell in tried[:10]) and share_of_dates(tried) > 0.5:
            return True
        if self.terms & {"measure", "number", "asset", "order", "cost"} and "date" not in self.terms:
            return False
        is_timed = self.terms & {"date", "time", "start", "end"} and self.mostly(f"{_UNIX_TIME}|{_SERIAL_MOMENT}")
        return bool(is_timed or self.mostly(_COMPACT_DATE) or ("date" in self.terms and self.mostly(SERIAL_DAY)))

    @cached_property
    def is_time_of_day(self) -> bool:
        return self.mostly(_TIME_OF_DAY)

    @cached_property
    def is_number(self) -> bool:
        return self.mostly(_NUMBER) and not self.is_date

    @cached_property
    def is_measurement(self) -> bool:
        """Whether it holds numbers with fractions or currency signs, which no identifier has."""
        return self.is_number and self.values.str.contains(r"[.,]\d*[1-9]\d*$|[$€£¥₽]").mean() > 0.3

    @cached_property
    def is_flag(self) -> bool:
        return is_yes_or_no(self.values)

    @cached_property
    def has_event_codes(self) -> bool:
        return any(known_kinds(self.values))

    @cached_property
    def is_worded(self) -> bool:
        """Whether it holds words, as opposed to codes such as `013` or `SL-9`."""
        return self.mostly(r".*(?:\pL{4}|\p{Han}).*|\pL{3}")

    @cached_property
    def is_free_text(self) -> bool:
        spaces = self.values.str.count(" ").mean()
        return bool(spaces + 1 > _WORDS_IN_A_NAME and self.distinct > len(self.values) / 2 and self.is_worded)

    @cached_property
    def counts_rows(self) -> bool:
        return counts_rows(self.cells)

    @cached_property
    def counts_failures(self) -> bool:
        """Whether it holds whole numbers that are no codes, under a header such as `Failed` or `No of stops`."""
        named = set(words(self.header))
        if named & _COUNT_WORDS:
            return self.terms <= _OF_A_COUNT and self.mostly(r"\d+") and not self.is_flag
        is_varied = bool(named) and named <= {"fail", "failed"} and self.mostly(r"\d+") and self.distinct > 3
        return is_varied and bool(self.numbers.max() > self.distinct)

    @cached_property
    def dates(self) -> pd.Series:
        """The sample as dates, in the likeliest order of day and month."""
        parsed = parse_dates({self.header: self.sample}, ReadContext("", {}))
        return parsed[self.header]["value"].set_axis(self.sample.index)

    @cached_property
    def numbers(self) -> pd.Series:
        """The sample as numbers, roughly: good enough to compare sizes."""
        plain = self.sample.str.replace(r"[.,' ](\d{3})\b", r"\1", regex=True).str.replace(",", ".")
        return pd.to_numeric(plain.str.replace(r"[^\d.]", "", regex=True), errors="coerce")

    def mostly(self, pattern: str) -> bool:
        return bool(len(self.values) and self.values.str.fullmatch(pattern).mean() >= _MOST)

    def is_constant_within(self, key: "Column") -> bool:
        """Return whether rows that share a value of `key` share this one too. False if no rows share one."""
        shared = key.values[key.values.duplicated(keep=False)]
        return bool(len(shared) and self.sample[shared.index].groupby(shared).nunique().eq(1).mean() >= _MOST)

    def rises(self, date: "Column | None", asset: "Column | None") -> bool:
        """Return whether it seldom falls from one row of an asset to the next, by date or else down the file."""
        numbers = self.numbers[date.dates.sort_values(kind="stable").index] if date else self.numbers
        steps = (numbers.groupby(asset.sample).diff() if asset else numbers.diff()).dropna()
        return bool(len(steps) and steps.ge(0).mean() >= _MOST and steps.gt(0).any())

    def is_about_one_day(self, date: "Column") -> bool:
        """Return whether rows that share a value mostly lie within a day of each other."""
        shared = self.values[self.values.duplicated(keep=False)]
        spans = date.dates[shared.index].groupby(shared).agg(["min", "max"]).diff(axis="columns")["max"]
        return bool(spans.le(pd.Timedelta(days=1)).mean() >= _MOST)

    def described(self) -> str:
        """Return the header with its commonest values, for a question."""
        common = self.sample[self.values.index].value_counts().index[:3]
        return f"{self.header} ({listed([quoted(cell) for cell in common]) or 'empty'})"


Columns = dict[str, Column]  # by header


def counts_rows(cells: pd.Series) -> bool:
    """Return whether a column starts 1, 2, 3 and so on."""
    first = cells.head(20).tolist()
    return len(first) > 1 and first == [str(number + 1) for number in range(len(first))]


def profile(cells: pd.DataFrame) -> Columns:
    """Return the columns of a grid by header."""
    sample = cells
    if len(cells) > _BLOCKS * _BLOCK_ROWS:
        starts = np.linspace(0, len(cells) - _BLOCK_ROWS, _BLOCKS).astype(int)
        sample = cells.iloc[np.add.outer(starts, np.arange(_BLOCK_ROWS)).ravel()]
    uses = Counter(term for header in cells for term in terms(str(header)) - {UNKNOWN})
    common = frozenset(term for term, count in uses.items() if count > max(_FEWEST_SHARING, len(cells.columns) / 2))
    return {header: Column(cells[header], sample[header], common) for header in cells}
