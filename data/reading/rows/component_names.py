"""Each row's component: from its column, from a complaint's text, or the whole asset."""

import pandas as pd

from data.model.notes import Remedy
from data.model.tables import UNSPECIFIED, WHOLE_ASSET, Event
from data.reading.components import components_from_text, suggest_text_column
from data.reading.parsing.cells import tidy_names
from data.reading.parsing.event_words import STOPS, Meaning, has_any, meaning_of
from data.reading.parsing.words import squash
from data.reading.questions.context import listed
from data.reading.rows.attributes import LONGEST_VALUE
from data.reading.rows.validator import RowValidator

FROM_TEXT = "components-from"
_OPEN = [Event.RUNNING, Event.END]
_FEWEST_SYSTEM_COLUMNS = 3  # two columns may complement each other by chance
_FEWEST_PARTS, _MOST_PARTS = 4, 60  # fewer are trades, such as electrical; more are remarks
_SAMPLE_ROWS, _MOST_ROWS = 2_000, 0.9  # the other rows may have none or two entries by mistake


def name_components(rows: pd.DataFrame, job: pd.Series | None, validator: RowValidator) -> None:
    """Give every row a component. An unnamed row that only closes an asset's record speaks for all of them."""
    if header := _text_column(validator):
        validator.roles[FROM_TEXT] = header
        named = components_from_text(validator.cells[header][validator.passed], validator.context, job)
        rows["component"] = named.reindex(rows.index, fill_value="").mask(rows["event"].isin(_OPEN), "")
    elif "component" in validator.roles:
        if "component" not in rows:
            rows["component"] = tidy_names(validator.column("component"))
        if validator.roles["component"] == validator.roles.get("event"):  # "No failure" is no component
            rows["component"] = rows["component"].mask(rows["event"].isin(_OPEN), "")
    if "component" not in rows or rows["component"].eq("").all():
        rows["component"] = WHOLE_ASSET
        return
    of_a_part = "installed" in rows or "asset" not in rows
    unnamed = rows["component"].eq("") & (of_a_part | ~rows["event"].isin(_OPEN)) & validator.passed
    rows["component"] = rows["component"].mask(unnamed, UNSPECIFIED)
    if (matters := unnamed & rows["event"].ne(Event.SERVICE)).any():
        validator.context.warn(
            f"No component is named in {validator.name(rows.index[matters])}, so that counts under {UNSPECIFIED}.",
            "unnamed_component",
            effect=float(matters.sum() / validator.passed.sum()),
        )


def offer_components(validator: RowValidator) -> None:
    """Say that a log has no components, and offer a column of text to take them from."""
    context, roles = validator.context, validator.roles
    if roles.keys() & {"component", FROM_TEXT}:
        return
    free = [*validator.unused(), *filter(None, [roles.get("notes")])]
    message = "There is no component column, so every event counts for the whole asset."
    if len(headers := _one_column_per_system(validator)) >= _FEWEST_SYSTEM_COLUMNS:
        message += f" Each row has an entry under one of {listed(headers)}, which together may name it."
        context.inform(message, "no_component", Remedy("column component", "+".join(headers)))
    elif "column component" not in context.learned and (header := _column_of_parts(validator)):
        context.warn(
            f"Every event counts for the whole asset, but {header} seems to name components. If it does, say so.",
            "component_unused",
            Remedy("column component", header),
        )
    elif FROM_TEXT not in context.learned and (header := suggest_text_column(validator.cells, free)):
        message += f" Components can be taken from the words under {header}."
        context.inform(message, "components_in_text", Remedy(FROM_TEXT, header))
    else:
        context.inform(f"{message} If there is one, name it.", "no_component", Remedy("column component"))


def _column_of_parts(validator: RowValidator) -> str | None:
    """Return an unused column of a few short names, most of which are those of parts."""
    if validator.context.first_rules or FROM_TEXT in validator.context.learned:
        return None
    for header, cells in validator.cells[validator.unused()].head(_SAMPLE_ROWS).items():
        names = [name for name in cells.unique().tolist() if name]
        if _FEWEST_PARTS <= len(names) <= min(_MOST_PARTS, len(cells) / 3) and max(map(len, names)) <= LONGEST_VALUE:
            are_parts = sum(map(_names_a_part, names)) > len(names) / 2
            if are_parts and cells.groupby(validator.column("asset").head(_SAMPLE_ROWS)).nunique().max() > 1:
                return str(header)
    return None


def _names_a_part(name: str) -> bool:
    return meaning_of(name)[0] is Meaning.PART and not has_any(name, STOPS)


def _one_column_per_system(validator: RowValidator) -> list[str]:
    """Return the sparse columns of words of which nearly every row fills exactly one, or else none."""
    sample = validator.cells[validator.unused()].head(_SAMPLE_ROWS)
    sparse = [header for header in sample if 0 < sample[header].ne("").mean() < _MOST_ROWS]
    worded = [header for header in sparse if sample[header].str.contains(r"^$|\pL{3}").all()]
    return worded if sample[worded].ne("").sum(axis="columns").eq(1).mean() >= _MOST_ROWS else []


def _text_column(validator: RowValidator) -> str | None:
    context = validator.context
    if FROM_TEXT not in context.answers:
        return None
    name = context.answers[FROM_TEXT]
    alike = (header for header in validator.cells if name and squash(header) == squash(name))
    header = name if not name or name in validator.cells else next(alike, None)
    return header if header is None else context.learn(FROM_TEXT, header)
