"""The standard event codes, and the kind of event that each stands for."""

import re
from collections.abc import Collection

import pandas as pd

from data.model.tables import Event, Layout, fold
from data.reading.parsing.cells import is_blank, per_distinct
from data.reading.parsing.words import squash
from data.reading.questions.answers import BLANK_CODE

CENSORED = "censored"  # not a failure; the layout decides whether the part was removed or runs on
_SAMPLED_CODES = 100  # enough to tell whether a column holds event codes

_CODES = {
    Event.FAILURE: "failure failures failed fail f fault faulty defect defective broken breakdown bd "
    "u us unscheduled unsched unplanned unserviceable unscheduledremoval cm em corrective "
    "correctivemaintenance "
    "emergency reactive repair repaired replacement replaced "
    "dead died exact ausfall panne falla отказ m2",
    Event.SCHEDULED: "scheduled sched planned pm preventive preventative preventivemaintenance "
    "pdm predictive "
    "scheduledremoval scheduledreplacement plannedreplacement preventivereplacement overhaul timeexpired "
    "lifeexpired hardtime geplant плановый",
    Event.NO_FAULT_FOUND: "nofaultfound nff nofault nodefectfound ndf notroublefound ntf cannotduplicate cnd",
    Event.RUNNING: "running stillrunning inservice operating working alive survived surviving ok",
    Event.END: "end ended endofobservation endofrecord retired",
    CENSORED: "censored rightcensored suspended suspension susp notfailed unfailed nofailure",
}
_KIND_OF_CODE = {squash(code): kind for kind, codes in _CODES.items() for code in codes.split()}
_YES, _NO = {"1", "yes", "y", "true", "x", "ja", "да"}, {"0", "no", "n", "false", "nein", "нет"}
# What yes and no mean under each header.
_FLAGS = {
    "failed failure fail event observed delta": (Event.FAILURE, CENSORED),
    "censored rightcensored censor censoring suspended suspension": (CENSORED, Event.FAILURE),
    "survived running": (Event.RUNNING, Event.FAILURE),
    "scheduled planned preventive": (Event.SCHEDULED, Event.FAILURE),
    "unscheduled unplanned breakdown": (Event.FAILURE, Event.SCHEDULED),
}
_FLAG_OF_HEADER = {header: kinds for headers, kinds in _FLAGS.items() for header in headers.split()}
FLAG_WORDS = re.compile("cens|susp|surviv|plan|sched|prevent|running|alive|active")  # where yes is no failure
_SAP_ORDER = re.compile(r"pm\d\d")


def known_kinds(cells: pd.Series) -> list[str | None]:
    """Return the kind that each distinct code has under any header, or None."""
    keys = {_key(code) for code in cells[~is_blank(cells)].unique()[:_SAMPLED_CODES]}
    return [_word(key, keys) for key in keys]


def is_yes_or_no(cells: pd.Series) -> bool:
    keys = {_key(code) for code in cells[~is_blank(cells)].unique()[:10]}
    return bool(keys) and keys <= _YES | _NO


def is_no(cells: pd.Series) -> pd.Series:
    return _is_among(cells, _NO)


def says_no_fault(cells: pd.Series) -> pd.Series:
    """Return where a column such as NFF holds a yes, or a code for no fault found."""
    return _is_among(cells, _YES | set(_CODES[Event.NO_FAULT_FOUND].split()))


def _is_among(cells: pd.Series, keys: set[str]) -> pd.Series:
    return per_distinct(cells, lambda distinct: distinct.map(_key).isin(keys))


def codes_of(cells: pd.Series) -> pd.Series:
    """Return each cell's code, as the topic "event CODE" names it."""
    return per_distinct(cells, lambda distinct: distinct.map(code_of).mask(is_blank(distinct), BLANK_CODE))


def standard_kinds(codes: Collection[str], header: str, layout: Layout) -> list[str | None]:
    """Return the `Event` or `CENSORED` that each of a column's codes usually stands for, or None."""
    keys = {_key(code) for code in codes if code != BLANK_CODE}
    header = squash(header).removeprefix("is")
    return [_guess(code, keys, header, layout) for code in codes]


def is_flag(code: str) -> bool:
    return _key(code) in _YES | _NO


def is_yes(code: str) -> bool:
    return _key(code) in _YES


def is_sap_order_type(code: str) -> bool:
    return bool(_SAP_ORDER.fullmatch(code))


def code_of(cell: str) -> str:
    """Return the standard spelling of a code, with 1.0 as 1."""
    return re.sub(r"^(\d+)[.,]0+$", r"\1", fold(cell))


def _key(code: str) -> str:
    return code if re.match(r"-?\d|\W+$", code := code_of(code)) else squash(code)


def _word(key: str, keys: Collection[str]) -> str | None:
    if key == "s":  # scheduled beside U, suspended beside F, and never a failure
        return Event.SCHEDULED if "u" in keys else CENSORED
    if key == "c":  # censored beside F, corrective beside P
        return CENSORED if "f" in keys else Event.FAILURE if "p" in keys else None
    if key == "p" and ("c" in keys or "u" in keys):
        return Event.SCHEDULED
    if key == "f" and "t" in keys:  # false
        return None
    if _SAP_ORDER.fullmatch(key):
        return Event.FAILURE if key == "pm01" else Event.SCHEDULED
    return _KIND_OF_CODE.get(key)


def _guess(code: str, keys: set[str], header: str, layout: Layout) -> str | None:
    if code == BLANK_CODE:
        return _blank(keys, header, layout)
    key = _key(code)
    if key not in _YES | _NO:
        return _word(key, keys)
    if any(re.fullmatch(r"-?\d+", other) for other in keys - {"0", "1"}):
        return None  # 1 and 2, say, follow no one convention
    usual = (Event.FAILURE, CENSORED) if key.isdigit() and not FLAG_WORDS.search(header) else (None, None)
    return _FLAG_OF_HEADER.get(header, usual)[key in _NO]


def _blank(keys: set[str], header: str, layout: Layout) -> str | None:
    """Return the kind of an empty cell: a no if all others say yes, and unknown if it may mark a survivor."""
    if keys and keys <= _YES and header in _FLAG_OF_HEADER:
        return _FLAG_OF_HEADER[header][1]
    if layout.has_dates or not any(_guess(key, keys, header, layout) == Event.FAILURE for key in keys):
        return Event.FAILURE
    return None
