"""How well a column suits a role: the score of its header times that of its values."""

from math import prod

from data.model.units import UNIT_OF_WORD
from data.reading.columns.lexicon import UNKNOWN
from data.reading.columns.profile import Column
from data.reading.columns.vocabulary import SYNONYMS, unit_in
from data.reading.parsing.words import squash

ENOUGH = 0.45  # the least score at which a header that is not in the vocabulary takes a role
DATE_ROLES = ("date", "installed", "removed", "since", "until", "in_service", "retired")
_UNKNOWN_WORD, _FOREIGN_TERM = 0.8, 0.25  # `Lead Unit` may well be the asset, and `Unit Cost` is not
_LISTED_FLOOR, _LISTED_BONUS = 0.6, 0.1  # a header in the vocabulary beats one that only has the same words
_RANK_SPREAD = 0.05  # and of two such headers, the earlier one wins
_OTHER_DATES = {"end", "closed", "changed", "installed", "removed", "acquired", "retired", "person", "model"}

# For each role, the terms of which a header needs one, then those that it may also have. A weight is 1 unless given.
_WHEN = "date time"
_TERMS = {
    "asset": ("asset unit:.9 fleet:.7 machinery:.65 system:.5", "number code name:.9 text:.6 serial:.6"),
    "component": (
        "component part:.9 system:.85 fault:.6",
        "name text code:.95 number:.9 type:.95 asset:.7 work:.9 machinery:.7",
    ),
    "date": (
        "date time fault incident reported:.95 created:.85",
        "start:.97 order:.95 work:.9 actual:.8 planned:.6 downtime:.95 asset:.9",
    ),
    "installed": ("installed", f"{_WHEN} part component asset machinery"),
    "removed": ("removed", f"{_WHEN} part component"),
    "since": ("start downtime:.9", f"{_WHEN} actual work order"),
    "until": ("end closed:.9", f"{_WHEN} actual fault incident downtime work order"),
    "in_service": ("acquired", f"{_WHEN} asset unit start actual"),
    "retired": ("retired", f"{_WHEN} asset unit actual"),
    "time_of_day": ("time", "start:.9 fault incident reported:.95 created:.85"),
    "meter": (
        "meter measure:.8 running:.7",
        "time total asset unit machinery fault incident actual work:.7 created order",
    ),
    "life": ("life", "time measure running total part component fault work"),
    "downtime": (
        "downtime duration:.8",
        "time measure total actual fault incident asset unit work:.8 person:.7 place:.6",
    ),
    "cost": ("cost", "total:1.1 actual work order fault"),
    "event": ("fault", "asset unit machinery state"),
    "id": ("order reported:.8 incident:.8 fault:.6 work:.6", "number code:.7"),
    "notes": ("remark text:.9", "fault incident work order reported"),
    "position": ("position", "part component code name number"),
    "serial": ("serial", "part component number"),
}


def _weights(listed: str) -> dict[str, float]:
    return {term: float(weight or 1) for term, _, weight in (entry.partition(":") for entry in listed.split())}


_HEADS = {role: _weights(heads) for role, (heads, _) in _TERMS.items()}
_WEIGHTS = {role: {UNKNOWN: _UNKNOWN_WORD} | _weights(" ".join(both)) for role, both in _TERMS.items()}


def scores(column: Column) -> dict[str, float]:
    """Return the roles that the column could play, each with a score of up to about 1."""
    if column.counts_rows and squash(column.header) in ("n", "number", "item", "itemno", "itemnumber"):
        return {}
    if squash(column.header) in ("unit", "units", "uom", "meterunit") and _holds_units(column):
        return {"unit_of_row": 1.0}
    found = {}
    for role, names in SYNONYMS.items():
        header = _by_terms(role, column)
        if role in column.meanings:
            rank = column.meanings[role] / (names.count(",") + 1)
            header = max(header, _LISTED_FLOOR) + _LISTED_BONUS + _RANK_SPREAD * (1 - rank)
            found[role] = 0 if _contradicts(role, column) else header * _by_values(role, column)
        elif header >= ENOUGH and _confirms(role, column) and not _contradicts(role, column):
            found[role] = score if (score := header * _by_values(role, column)) >= ENOUGH else 0
    return {role: score for role, score in found.items() if score}


def _holds_units(column: Column) -> bool:
    return bool(column.filled and column.values.isin(UNIT_OF_WORD).all())


def _by_terms(role: str, column: Column) -> float:
    heads = column.terms & _HEADS.get(role, {}).keys()
    if role == "date" and not column.terms & _OTHER_DATES:  # whatever else its header says, its values will tell
        return max(ENOUGH, bool(heads) * prod(_WEIGHTS[role].get(term, _UNKNOWN_WORD) for term in column.terms))
    if not heads:
        return 0
    best = max(heads, key=_HEADS[role].__getitem__)
    others = column.terms - heads  # `Failed part` is no worse than `Part`
    weights = dict.fromkeys(column.common_terms, _UNKNOWN_WORD) | _WEIGHTS[role]
    return prod(weights.get(term, _FOREIGN_TERM) for term in others | {best})


def _confirms(role: str, column: Column) -> bool:
    """Return whether the values bear out a role that only the words of the header suggest."""
    if not column.filled:
        return role in ("removed", "retired") and "date" in column.terms
    if role in DATE_ROLES:
        return column.is_date
    if role == "time_of_day":
        return column.is_time_of_day
    if column.meanings and role != "component":
        return False
    if role == "downtime":
        has_unit = bool(unit_in(column.header)) or column.mostly(r"\d.*(?:\pL|:\d\d)")
        return has_unit and column.mostly(r"\d.*")
    if role in ("meter", "life", "cost"):
        return column.is_number and not column.is_flag
    if role == "event":
        return UNKNOWN not in column.terms and column.distinct == 2 and column.mostly("[01]")
    if role == "notes":
        return column.is_worded
    if role == "id":
        return column.mostly(r"\S*\d\S*") and not column.is_measurement
    if role == "component" and not column.terms & {"component", "part", "system"}:
        return _names_faults(column)
    is_name = not (column.is_measurement or column.is_free_text or (column.is_flag and not column.is_number))
    return is_name and not (role == "component" and column.is_flag)


def _names_faults(column: Column) -> bool:
    """Return whether a column such as `Failure` holds a few recurring names of what failed, and not whether it did."""
    recur = 1 < column.distinct <= len(column.values) / 2
    is_named = column.mostly(r".*\pL.*") and column.mostly(".{3,}")
    return recur and is_named and not column.is_flag and not column.has_event_codes


def _contradicts(role: str, column: Column) -> bool:
    """Return whether the values rule out a role, whatever the header says."""
    if role in DATE_ROLES:
        return column.is_flag or column.is_time_of_day
    if role == "event" and column.counts_failures:
        return True
    if role == "meter" and "calendar" in column.terms and column.mostly(r"(?:19|20)\d\d"):
        return True
    if role in ("meter", "life") and column.distinct > 2 and column.mostly(r"\pL{3}\D*"):
        return True
    if role in ("downtime", "cost") and column.distinct > 1 and column.mostly(r"\pL{2}\D*"):
        return True
    return role in ("event", "meter", "life", "downtime", "time_of_day", "entry", "notes", "status") and column.is_date


def _by_values(role: str, column: Column) -> float:
    """Return the share of its score that a column keeps, so that the better of two rivals wins."""
    if role not in ("asset", "component", "date", "meter", "id", "cost", "downtime"):
        return 1 if column.filled else 0.9
    faults = [(not column.filled, 0.5), (column.filled < 0.5, 0.7)]
    is_constant = column.distinct == 1 and len(column.values) > 5
    if role == "date":
        is_month = column.mostly(r"\d{4}-\d\d|\pL+[- ]\d+|\d\d?/\d{4}")
        faults += [(not column.is_date, 0.6), (is_month, 0.7), (is_constant, 0.6), (column.filled < 0.9, 0.9)]
    elif role == "component":
        faults += [(not column.is_worded, 0.8), (column.is_free_text, 0.6), (is_constant, 0.9)]
    elif role == "asset":
        faults += [(is_constant, 0.75), (column.is_free_text or column.is_measurement, 0.5)]
    return prod(share for applies, share in faults if applies)
