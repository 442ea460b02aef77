"""A draft to its final reading: kind, layout and a column for each role, asked for where none was found."""

from data.model.tables import Kind
from data.reading.columns import amounts, component_settings, missing, shape
from data.reading.columns.assignment import Assignment
from data.reading.columns.drafts import Draft
from data.reading.questions.answers import NO_COLUMN, SKIP

_FEWEST_READINGS = 20  # fewer rows may be evenly spaced by chance
_EVENLY_SPACED = 0.8  # the share of equal steps in readings that have some gaps


def assign(draft: Draft, setting: shape.Setting) -> Assignment | None:
    """Return how a table is to be read, taking the suggested answer to each question. None if not at all."""
    context = draft.context
    improve = not context.first_rules
    if improve and (setting.kind or setting.likely or draft.likely_kind) in (None, Kind.LOG, Kind.USAGE):
        missing.find_date(draft)
        missing.find_asset(draft, setting)
        if sign := _sign_of_no_log(draft, setting):
            context.understood["table"] = context.ask("table", f"{sign} What is this table?", suggested={"table": SKIP})
            return None
    kind = shape.find_kind(draft.grid.cells, draft.roles, setting, context)
    layout = shape.find_layout(draft.grid.cells, draft.roles, context) if kind is Kind.LOG else None
    form = layout or kind
    if kind is Kind.USAGE and "asset" in draft.roles and shape.month_columns(draft.grid.cells):
        used = {"asset": draft.roles["asset"]}
    else:
        if layout and improve:
            amounts.find_cost(draft)
            amounts.find_downtime(draft, layout)
            amounts.warn_of_counts(draft)
        if kind is Kind.COMPONENTS:
            answered = [role for role in sum(shape.FORMS[kind], ()) if draft.is_answered(role)]
            headers = draft.grid.cells if improve else ()
            draft.roles = component_settings.with_settings(draft.roles, headers, answered)
        used = shape.columns_of(form, draft.roles, context)
        missing.ask_for_needed(draft, form, used)
        context.understood |= {f"column {role}": used.get(role, NO_COLUMN) for role in sum(shape.FORMS[form], ())}
    aids = {role: draft.roles[role] for role in shape.AIDS if role in draft.roles}
    return Assignment(draft.grid, kind, layout, used, aids, tuple(draft.sources), setting.name)


def _sign_of_no_log(draft: Draft, setting: shape.Setting) -> str | None:
    """Return why a table with dates and assets may hold no events at all."""
    if "table" in draft.context.answers or setting.kind is Kind.USAGE:
        return None
    if setting.beside_a_log and draft.opened.alone and draft.is_ledger and "meter" not in draft.roles:
        return "Its rows look like movements of stock."
    if _holds_sensor_readings(draft):
        return "Its rows are measurements at a fixed interval, and no column marks a failure."
    return None


def _holds_sensor_readings(draft: Draft) -> bool:
    date, asset, unused = draft.column("date"), draft.column("asset"), draft.unused()
    if not date or draft.roles.keys() & {"component", "event", "meter", "notes"}:
        return False
    if len(date.values) < _FEWEST_READINGS or sum(column.is_measurement for column in unused) < 2:
        return False
    if any(column.is_flag or column.has_event_codes for column in unused):
        return False
    steps = (date.dates.groupby(asset.sample).diff() if asset else date.dates.diff()).dropna()
    return bool(len(steps) and steps.value_counts(normalize=True).iloc[0] >= _EVENLY_SPACED)
