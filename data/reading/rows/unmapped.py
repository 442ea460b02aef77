"""Notes on the columns that play no role, with a warning where one could change what a log means."""

import pandas as pd

from data.model.notes import Remedy
from data.model.tables import Layout
from data.reading.columns.profile import counts_rows
from data.reading.columns.vocabulary import meanings
from data.reading.parsing.event_codes import is_no
from data.reading.parsing.words import squash
from data.reading.questions.context import listed
from data.reading.rows.component_names import offer_components
from data.reading.rows.validator import RowValidator

_NO_FAULT = "nff|ndf|ntf|no (?:fault|defect|trouble)(?: found)?"
_CONFIRMED = ("confirmed", "faultconfirmed", "failureconfirmed", "confirmedfailure", "faultfound", "defectfound")


def note_unused(layout: Layout | None, unused: tuple[str, ...], validator: RowValidator) -> None:
    context = validator.context
    if unused:
        # In a bare table of ages, a column that was passed over may well have held counts or outcomes.
        may_matter = not all(counts_rows(validator.cells[header]) for header in unused)
        say = context.warn if layout and not layout.has_dates and may_matter else context.inform
        say(f"Columns that were not used: {listed(unused, 12)}. One can be given a role.", "unused_columns")
    if layout is Layout.BY_AGE and not context.first_rules:
        for header in unused:
            _warn_if_it_counts(validator.cells[header][validator.passed], validator)
    if layout and layout.has_dates and validator.passed.any():
        for header in unused:
            _warn_if_it_matters(validator.cells[header][validator.passed], validator)
        offer_components(validator)


def _warn_if_it_counts(cells: pd.Series, validator: RowValidator) -> None:
    if meanings(str(cells.name)).keys() & {"count", "quantity"} and not cells.isin(["", "1"]).all():
        validator.context.warn(f"Each row counts as one event, whatever it has under {cells.name}.", "unused_quantity")


def _warn_if_it_matters(cells: pd.Series, validator: RowValidator) -> None:
    context, roles = validator.context, meanings(str(cells.name)).keys()
    _warn_if_it_counts(cells, validator)
    if "in_service" in roles:
        message = f"{cells.name} is not read from a log. Give it in an assets table, so that ages start there."
        context.warn(message, "in_service_in_log", Remedy("assets"))
    sound = is_no(cells) if squash(str(cells.name)) in _CONFIRMED else cells.str.fullmatch(_NO_FAULT, case=False)
    if sound.any():
        context.warn(
            f"{cells.name} marks {validator.name(cells.index[sound])} as no fault found, but was not used, so they "
            "may count as failures. Mark them in the event column, or with yes in a column named NFF.",
            "unused_no_fault",
            effect=float(sound.mean()),
        )
