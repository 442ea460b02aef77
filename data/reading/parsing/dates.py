"""Columns of text to dates. The order of day and month is decided for a column, never for a cell."""

import datetime as dt
import re
from collections.abc import Mapping
from functools import lru_cache

import pandas as pd

from data.model.tables import DATE
from data.reading.parsing.cells import extract, is_blank, per_distinct, plain_digits, split_after
from data.reading.parsing.date_forms import OTHER_MONTH_NAMES, in_plain_form
from data.reading.questions.answers import OPTIONS
from data.reading.questions.context import ReadContext, quoted

ORDERS = ("dmy", "mdy", "ymd")
DATE_SYSTEM = "date-system"  # understood as "1904" for a workbook that counts its days from that year
_SERIAL_OF_1970 = {"1900": 25_569, "1904": 24_107}
_MONTH_NAMES = (
    "january januar janvier janv enero ene январь января янв",
    "february februar février févr fév febrero февраль февраля фев",
    "march märz mär mrz mars marzo март марта мар",
    "april avril avr abril abr апрель апреля апр",
    "may mai mayo май мая",
    "june juni juin junio июнь июня июн",
    "july juli juillet juil julio июль июля июл",
    "august août agosto ago август августа авг",
    "september sept septembre septiembre сентябрь сентября сен",
    "october oktober okt octobre octubre октябрь октября окт",
    "november novembre noviembre ноябрь ноября ноя",
    "december dezember dez décembre déc diciembre dic декабрь декабря дек",
)
_MONTHS = {name: n for n, names in enumerate(_MONTH_NAMES, 1) for name in [names[:3], *names.split()]}
_ANY_MONTH = rf"(?<![^\W\d])(?:{'|'.join([*_MONTHS, *OTHER_MONTH_NAMES.values()])})(?![^\W\d])"
_MAY_BE_A_DATE = re.compile(  # three numbers, a long one, a year with a month, or a month's name with a number
    rf"\d\D+\d+\D+\d|\d{{6}}|\d{{4}}\D+\d|\d\D+\d{{4}}|^(?=.*\d).*{_ANY_MONTH}", re.IGNORECASE
)
_FILLER = re.compile(  # weekdays, the "th" of 4th, and the like
    r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(?:st|nd|rd|th)\b|\b(?:of|de|г)\b|[年月日]"
)
_TO_THE_HOUR = r"^(?P<day>[^:]*?)(?:[ t,_]+(?:at )?(?P<hour>\d\d?):)?$"
_PAST_THE_HOUR = (
    r"^(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d)(?:[.,]\d+)?)?"
    r" ?(?P<half>[ap]\.?m\.?)? ?(?:z|[a-z]{3,4}|(?:utc|gmt)?[-+]\d\d(?::?\d\d)?)?$"
)
_NUMBER = re.compile(r"\d{1,8}(?:[.,]\d+)?")
_COMPACT = r"^(\d{8})t?(\d\d)(\d\d)(\d\d)z?$"
_SERIAL = r"[2-7]\d{4}(?:[.,]\d+)?"  # days since 1899-12-30, as spreadsheets count: 1954 to 2118
_UNIX = r"1\d{9}(?:\d{3})?|0[3-9]\d{8}"  # in seconds or milliseconds
_NEVER = (
    r"0+[-/.]0+[-/.]0+.*|00000000|9999.*|.*[-/.]9999(?: .*)?"
    r"|still .*|in service|installed|running|open|active"
)


def is_date(cell: str) -> bool:
    """Return whether a cell is plainly a date or a month, and could not be a number."""
    if not 5 <= len(cell) <= 40 or re.fullmatch(r"\d+(?:[.,]\d+)?", cell):
        return False
    stamp = re.match(_TO_THE_HOUR, "".join(cell.lower().partition(":")[:2]))
    return bool(stamp and any(_days(stamp["day"])[:3]))


def share_of_dates(cells: pd.Series) -> float:
    """Return the share of a column's first filled cells that are plainly dates, in any form that can be read."""
    sample = cells[~is_blank(cells)].head(50).str.slice(0, 100).tolist()
    likely = [cell for cell in sample if _MAY_BE_A_DATE.search(cell) and not _NUMBER.fullmatch(cell)]
    if all(map(is_date, likely)):  # spares most columns the slow rewriting
        return len(likely) / max(1, len(sample))
    return sum(map(is_date, in_plain_form(plain_digits(pd.Series(likely, dtype="str"))))) / len(sample)


def parse_dates(columns: Mapping[str, pd.Series], context: ReadContext) -> dict[str, pd.DataFrame]:
    """Return for each column its `value`, whether a cell is `unreadable`, and whether it is a `month` alone.

    A column that does not show its own order follows the others of its table.
    """
    parsed = {name: _DateColumn(cells, context) for name, cells in columns.items()}
    shown = {order for column in parsed.values() if (order := column.shown_order())}
    beside = shown.pop() if len(shown) == 1 else None
    return {name: column.dates(_order(name, column, beside, context)) for name, column in parsed.items()}


def _order(name: str, column: "_DateColumn", beside: str | None, context: ReadContext) -> str:
    if not column.depends_on_order:
        return ORDERS[0]
    possible, answer = column.possible_orders(), context.answers.get("date-order")
    if order := column.shown_order():
        if answer and answer != order and column.fits[answer].sum() >= column.fits[order].sum():
            return context.learn("date-order", answer)
        if answer and answer != order:
            context.inform(
                f"The dates under {name} only fit the order {order}, so {answer} was not used.", "date_order_overruled"
            )
        return context.learn("date-order", order)
    if order := answer or (beside if beside in possible else None):
        return context.learn("date-order", order)
    if column.readings_differ(possible).any():
        row, cell = column.example(possible)
        context.ask(
            "date-order",
            f"{quoted(cell)} under {name} (row {row}) can be read in more than one way, and the other dates "
            "do not settle it. In which order are day, month and year?",
            {order: OPTIONS["date-order"][order] for order in possible},
        )
    return possible[0]


class _DateColumn:
    """A column split into days and times, with each distinct day read in every order."""

    def __init__(self, cells: pd.Series, context: ReadContext) -> None:
        self.cells = cells
        self.stamp_of_cell, stamps = pd.factorize(cells)
        text = plain_digits(pd.Series(stamps, dtype="str"))
        if not context.first_rules:
            text = in_plain_form(text)
        self.blank = (is_blank(text) | text.str.fullmatch(_NEVER)).to_numpy()
        self.counted = _counted(text, context.understood.get(DATE_SYSTEM, "1900"))
        if (compact := text.str.fullmatch(_COMPACT)).any():
            text[compact] = text[compact].str.replace(_COMPACT, r"\1 \2:\3:\4", regex=True)
        written, self.time = _days_and_times(text.mask(self.blank | self.counted.notna(), ""))
        self.day_of_stamp, days = pd.factorize(written)
        readings = pd.DataFrame([_days(day) for day in days], columns=[*ORDERS, "month"])
        self.month = readings.pop("month").to_numpy(bool)
        self.days = readings.astype(DATE)
        self.fits = self.days.notna()
        self.depends_on_order = self.readings_differ(list(ORDERS)).any()

    def readings_differ(self, orders: list[str]) -> pd.Series:
        days = self.days[orders].fillna(pd.Timestamp("0001-01-01"))
        return days.ne(days[orders[0]], axis="index").any(axis="columns")

    def possible_orders(self) -> list[str]:
        """Return the orders that read about as many days as any does. One cell in twenty may be a typing error."""
        fits = self.fits[self.fits.any(axis="columns") & ~self.fits.all(axis="columns")]
        if fits["ymd"].sum() <= fits[["dmy", "mdy"]].sum().max() and not self._year_first_is_tighter():
            fits = fits.drop(columns="ymd")
        best = fits[fits.sum().idxmax()]
        return [
            order
            for order, fit in fits.items()
            if (best & ~fit).sum() <= 19 * (fit & ~best).sum() and fit.sum() >= min(1, best.sum())
        ]

    def _year_first_is_tighter(self) -> bool:
        """Return whether the dates span less with the year first. Days read as years scatter them over decades."""
        days = self.days[self.readings_differ(list(ORDERS))]
        spans = days.max() - days.min()
        return bool(days["ymd"].notna().all() and spans["ymd"] < spans[["dmy", "mdy"]].min())

    def shown_order(self) -> str | None:
        possible = self.possible_orders() if self.depends_on_order else []
        return possible[0] if len(possible) == 1 else None

    def example(self, orders: list[str]) -> tuple[int, str]:
        doubtful = self.readings_differ(orders).to_numpy()[self.day_of_stamp][self.stamp_of_cell]
        return self.cells.index[doubtful.argmax()], self.cells.iloc[doubtful.argmax()]

    def dates(self, order: str) -> pd.DataFrame:
        value = self.counted.fillna(pd.Series(self.days[order].to_numpy()[self.day_of_stamp]) + self.time)
        stamps = pd.DataFrame(
            {"value": value, "unreadable": value.isna() & ~self.blank, "month": self.month[self.day_of_stamp]}
        )
        return stamps.take(self.stamp_of_cell).reset_index(drop=True)


def _counted(text: pd.Series, date_system: str) -> pd.Series:
    """Return the dates that are written as a count: a spreadsheet's days, or Unix time."""
    serial = text[text.str.fullmatch(_SERIAL)].str.replace(",", ".").astype(float)
    unix = text[text.str.fullmatch(_UNIX)].str.slice(0, 10).astype(float)
    seconds = pd.concat([((serial - _SERIAL_OF_1970[date_system]) * 86_400).round(), unix])
    return pd.to_datetime(seconds.astype("int64"), unit="s").astype(DATE).reindex(text.index)


def _days_and_times(stamps: pd.Series) -> tuple[pd.Series, pd.Series]:
    """Split cells into days and local times. An offset is dropped, so that no event changes its day.

    A million stamps may all differ, but cut at the hour, each half repeats.
    """
    heads, tails = split_after(stamps, ":")
    head, tail = per_distinct(heads, _to_the_hour), per_distinct(tails, _past_the_hour)
    hour = head["hour"].mask(tail["half"].notna() & (head["hour"] <= 12), head["hour"] % 12 + tail["half"])
    seconds = (3600 * hour + tail["seconds"]).mask(hour.isna(), 0)
    return head["day"], pd.to_timedelta(seconds.where(seconds <= 86_400), unit="s").astype("timedelta64[us]")


def _to_the_hour(heads: pd.Series) -> pd.DataFrame:
    parts = extract(heads, _TO_THE_HOUR)
    return parts.assign(hour=pd.to_numeric(parts["hour"]))


def _past_the_hour(tails: pd.Series) -> pd.DataFrame:
    parts = extract(tails, _PAST_THE_HOUR)
    seconds = 60 * pd.to_numeric(parts["minute"]) + pd.to_numeric(parts["second"]).fillna(0)
    return pd.DataFrame({"seconds": seconds, "half": parts["half"].str[:1].map({"a": 0, "p": 12})})


@lru_cache(maxsize=2**15)
def _days(text: str) -> tuple[dt.date | None, dt.date | None, dt.date | None, bool]:
    """Return a day as each of `ORDERS` reads it, and whether the text names only a month."""
    fields = _fields(text)
    if len(fields) == 2:
        month = _month(*fields)
        return month, month, month, month is not None
    if len(fields) != 3:
        return None, None, None, False
    a, b, c = fields
    if len(a) == 4 and a.isdigit():
        return _date(a, b, c), _date(a, b, c), _date(a, b, c), False
    if a in _MONTHS or b in _MONTHS:
        day = _date(c, a, b) if a in _MONTHS else _date(c, b, a)
        return day, day, day, False
    return _date(c, b, a), _date(c, a, b), _date(a, b, c), False


def _fields(text: str) -> list[str]:
    text = _FILLER.sub(" ", text[:60]).strip(" ,.")
    if text.isdigit():
        if len(text) in (6, 8) and text[:2] in ("19", "20") and text[4:6] <= "12":
            return [field for field in (text[:4], text[4:6], text[6:]) if field]
        return [text[:2], text[2:4], text[4:]] if len(text) == 8 else []
    fields = re.findall(r"\d+|[^\W\d]+", text)
    return fields if re.fullmatch(r"[\w\-/., ]+", text) and text[0] != "-" else []


def _month(a: str, b: str) -> dt.date | None:
    if len(a) == 4 and a.isdigit():
        return _date(a, b, "1")
    return _date(b, a, "1") if len(b) == 4 or a in _MONTHS else None


def _date(year: str, month: str, day: str) -> dt.date | None:
    if len(year) not in (2, 4) or len(day) > 2 or (month not in _MONTHS and len(month) > 2):
        return None
    try:
        century = 0 if len(year) == 4 else 2000 if int(year) < 69 else 1900
        return dt.date(century + int(year), _MONTHS.get(month) or int(month), int(day))
    except ValueError:
        return None
