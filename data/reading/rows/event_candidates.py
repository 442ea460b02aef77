"""The columns of a log that might say what each row is."""

import pandas as pd

from data.model.tables import Event
from data.reading.columns.lexicon import terms
from data.reading.parsing.event_codes import is_yes_or_no, known_kinds
from data.reading.parsing.event_words import (
    ORDER_STATUSES,
    Meaning,
    has_any,
    is_failure_class,
    meaning_of,
    tells_time_of_day,
)
from data.reading.parsing.words import squash
from data.reading.rows.event_kinds import (
    CAUSES,
    FAILURE_HEADER,
    MOST_CODES,
    Candidate,
    LogTraits,
    is_sort,
    propose_kinds,
    says,
    share_of,
)
from data.reading.rows.validator import RowValidator

SAMPLE_ROWS = 3_000  # enough to tell codes from free text and measurements
FEW_CODES = 12  # a list of the sorts of work is seldom longer
# Words of headers over how a failure came to light and what followed. Their values never say what a row is.
CIRCUMSTANCES = (
    "stage phase discovered detected detection found how precautionary remedy resolution corrective effect consequence"
)
# Words of headers over values that only sound like a row's sort or cause, unless they name failures and other rows.
NOT_SORTS = (
    "direction bound route line location station stop department dept depot site model make priority weather shift "
    "by vendor supplier shop technician customer driver operator condition fuel vehicle asset equipment trade craft"
)
MIXED_LOGS = "delay delays alarm alarms stoppage stoppages disruption disruptions verspatung retard retraso"
_SHORT_TEXT = r"(?:\S+ ){1,8}\S+"  # a longer story may mention planned work in passing
_FIRST_CELLS = 50  # enough to show a time of day
_REUSABLE_ROLES = ("component", "notes", "id", "position", "serial")


def free_headers(validator: RowValidator) -> list[str]:
    reusable = [validator.roles[role] for role in _REUSABLE_ROLES if role in validator.roles]
    return [header for header in dict.fromkeys(validator.unused() + reusable) if header != validator.roles.get("event")]


def find_candidates(validator: RowValidator, traits: LogTraits, among: pd.Series | None = None) -> list[Candidate]:
    """Return the columns of repeated values or short texts that are free to be the event."""
    kept = validator.passed if among is None else validator.passed & among
    positions = kept.index[kept]
    sample = validator.cells.loc[positions[:: max(1, len(positions) // SAMPLE_ROWS)]]
    found = []
    for header in free_headers(validator):
        if says(header, CIRCUMSTANCES) and not says(header, "failure cause"):
            continue
        cells = sample[header]
        is_text = cells.str.fullmatch(_SHORT_TEXT).mean() > 0.5
        distinct = cells.nunique()
        is_coded = distinct <= min(MOST_CODES, max(FEW_CODES, len(cells) / 2))
        if distinct > 2 and not is_sort(header) and not cells.str.contains(r"[^\d.,:/ -]").any():
            continue  # measurements or dates
        is_unlikely = says(header, NOT_SORTS) and not says(header, f"failure {CAUSES}")
        is_unlikely = is_unlikely or tells_time_of_day(cells.tolist()[:_FIRST_CELLS])
        if is_unlikely and not (is_coded and _names_sorts_of_row(cells)):
            continue
        if (is_coded or is_text) and (has_event_answers(validator) or _may_say_anything(cells)):
            cells = validator.cells[header][kept] if is_coded else cells
            candidate = Candidate(header, propose_kinds(cells, traits))
            if not is_order_status(candidate) and not _describes_assets(header, sample, validator):
                found.append(candidate)
    return found


def _names_sorts_of_row(cells: pd.Series) -> bool:
    """Return whether one value stands for all failures, or the values name both failures and sound or planned rows."""
    values = cells.unique().tolist()
    if any(map(is_failure_class, values)):
        return True
    said = {meaning_of(value)[0] for value in values}
    is_planned = bool(said & {Meaning.SERVICE, Meaning.RENEWAL})
    return Meaning.FAILURE in said and (is_planned or Event.RUNNING in known_kinds(cells))


def has_event_answers(validator: RowValidator) -> bool:
    return any(topic.startswith("event ") for topic in validator.context.answers)


def _may_say_anything(cells: pd.Series) -> bool:
    """Return whether a header or any value could tell rows apart. This spares most columns the slower proposal."""
    header = str(cells.name)
    if is_sort(header) or "type" in terms(header) or says(header, MIXED_LOGS) or FAILURE_HEADER.search(squash(header)):
        return True
    if any(known_kinds(cells)) or is_yes_or_no(cells):
        return True
    usual = (None, Meaning.FAILURE, Meaning.PART)
    return any(meaning_of(text)[0] not in usual or is_failure_class(text) for text in cells.unique().tolist())


def _describes_assets(header: str, sample: pd.DataFrame, validator: RowValidator) -> bool:
    """Return whether a column, such as a van's duty, differs between assets but never within one."""
    if "asset" not in validator.roles or is_yes_or_no(sample[header]):
        return False
    within = sample[header].groupby(sample[validator.roles["asset"]]).nunique()
    return bool(len(sample) >= max(30, 3 * len(within)) and within.max() == 1 < sample[header].nunique())


def is_order_status(candidate: Candidate) -> bool:
    """Return whether a column says how far an order has got, where Planned is no kind of work."""
    codes = candidate.codes.head(MOST_CODES)
    statuses = codes["spelling"].map(lambda text: has_any(text, ORDER_STATUSES)).astype(bool)
    return share_of(codes, statuses) > 0.5 and not candidate.names_failures
