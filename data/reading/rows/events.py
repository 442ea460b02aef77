"""Each row's kind of event: from the answers, the standard codes and the proposals, with one question a column."""

from dataclasses import replace

import pandas as pd

from data.model.notes import Remedy
from data.model.tables import Event, Layout
from data.reading.parsing.event_codes import CENSORED, code_of, codes_of, is_flag, is_sap_order_type, standard_kinds
from data.reading.questions.answers import BLANK_CODE, NO_COLUMN, OTHER_CODES, SKIP
from data.reading.questions.context import ReadContext, listed, quoted
from data.reading.rows import first_rules
from data.reading.rows.event_column import choose_event_column
from data.reading.rows.event_kinds import MOST_CODES, SMALL_SHARE, Basis, Candidate, LogTraits, propose_kinds, share_of
from data.reading.rows.validator import RowValidator, count_rows

_EVERY_OTHER = f"event {OTHER_CODES}"
_MOST_LISTED = 12  # codes that a question shows, and that it suggests one by one
_MANY_TIES = 5  # failures seldom share an age so often
NOT_A_FAILURE = "not a failure"
AMOUNTS_LEFT_OUT = "amounts_left_out"
_NOTICEABLE_SHARE = 0.005  # of a cost or downtime; less is lost in rounding
_READ_AS = {SKIP: "left out", Event.NO_FAULT_FOUND: "no fault found", CENSORED: "not failed"}


def read_events(rows: pd.DataFrame, validator: RowValidator, traits: LogTraits, name: str) -> dict[str, int]:
    """Set each row's `event`, which may be `CENSORED`, and return the number of rows under each code."""
    context = validator.context
    if context.first_rules:
        column = first_rules.event_column(validator, traits.layout)
    else:
        column = choose_event_column(validator, traits, name)
    context.understood["column event"] = column.header if column else NO_COLUMN
    if column is None:
        validator.roles.pop("event", None)
        stated = _EVERY_OTHER in context.answers and not context.first_rules
        kind = context.settle(_EVERY_OTHER, "") if stated else Event.FAILURE.value
        rows["event"] = pd.Series(kind, index=rows.index, dtype="str")
        validator.drop(rows["event"].eq(SKIP), "you chose to leave out every row", NOT_A_FAILURE)
        return {}
    validator.roles["event"] = column.header
    cells = validator.column("event")
    if column.codes["rows"].sum() < validator.passed.sum():  # it was chosen from a sample of its rows
        column = replace(column, codes=propose_kinds(cells[validator.passed], traits))
    written, codes = codes_of(cells), _with_answers(column.codes, context)
    asked = len(context.questions)
    if not context.first_rules and not traits.layout.has_dates:
        _check_polarity(codes, rows["meter"][validator.passed].groupby(written), column.header, traits, context)
    if len(context.questions) == asked or not column.trusted:
        _ask_or_note(column, codes, traits, context)
    if not context.first_rules:
        _warn_if_all_fail(codes, column.header, context)
    shown = codes[codes["answered"] | (codes["rows"].rank(method="first", ascending=False) <= MOST_CODES)]
    for code, kind, answered in zip(shown.index, shown["kind"], shown["answered"], strict=True):
        context.understood[f"event {code}"] = context.learn(f"event {code}", kind) if answered else kind
    rows["event"] = written.map(codes["kind"]).fillna(Event.FAILURE.value).astype("str")
    _note_skipped_amounts(rows[validator.passed], written, codes, context)
    _set_aside_skipped(rows["event"].eq(SKIP), codes, validator)
    return dict(zip(shown["spelling"], shown["rows"].tolist(), strict=True))


def _with_answers(codes: pd.DataFrame, context: ReadContext) -> pd.DataFrame:
    """Return the codes with the user's kinds. An answer for every other code covers all but the standard ones."""
    given = {code_of(topic[6:]): kind for topic, kind in context.answers.items() if topic.startswith("event ")}
    answers = pd.Series(codes.index.map(given), index=codes.index, dtype="str")
    if OTHER_CODES in given:
        context.understood[_EVERY_OTHER] = given[OTHER_CODES]
        answers = answers.mask(answers.isna() & codes["basis"].ne(Basis.STANDARD), given[OTHER_CODES])
    return codes.assign(kind=answers.fillna(codes["kind"]), answered=answers.notna())


def _check_polarity(
    codes: pd.DataFrame, ages: "pd.api.typing.SeriesGroupBy", header: str, traits: LogTraits, context: ReadContext
) -> None:
    """Ask which of 0 and 1 is a failure, where the supposed failures share the greatest age, as survivors do."""
    if len(codes) != 2 or not all(map(is_flag, codes.index)) or codes["answered"].all():
        return
    usual = standard_kinds(codes.index, header, traits.layout)
    if not any(usual) and not codes["answered"].any():
        usual = codes["kind"].tolist()
    if set(usual) != {Event.FAILURE, CENSORED}:
        return
    failed, survived = codes.index if usual[0] == Event.FAILURE else codes.index[::-1]
    failures, survivors = ages.get_group(failed), ages.get_group(survived)
    last = failures.max()
    if (failures == last).sum() < min(_MANY_TIES, max(2, len(failures) / 2)) or survivors.max() >= last:
        return
    if codes["answered"].any():  # one answer settles both
        says_failed = codes["kind"][codes["answered"]].eq(Event.FAILURE).any()
        codes.loc[~codes["answered"], "kind"] = CENSORED if says_failed else Event.FAILURE.value
        return
    codes.loc[[failed, survived], "kind"] = [CENSORED, Event.FAILURE.value]
    context.ask(
        f"event {survived}",
        f"What does {survived} under {header} mean ({count_rows(len(survivors))})? It usually marks a survivor, but "
        f"the rows with {failed} ({len(failures):,}) stop together at {last:,g}, as survivors do at the end of a test.",
        suggested={f"event {survived}": Event.FAILURE.value, f"event {failed}": Event.RUNNING.value},
    )


def _ask_or_note(column: Candidate, codes: pd.DataFrame, traits: LogTraits, context: ReadContext) -> None:
    header, unanswered = column.header, ~codes["answered"]
    unknown, fails = codes["basis"].eq(Basis.UNKNOWN), codes["kind"].eq(Event.FAILURE)
    doubtful = unanswered & (unknown | (codes["basis"].eq(Basis.WORDS) & ~fails))
    effect = float(codes["rows"][doubtful].sum() / max(1, codes["rows"][fails | doubtful].sum()))
    by_words = column.is_free_text and not context.first_rules and bool(column.others.any())
    if by_words and column.trusted:
        doubtful &= False
        context.inform(f"Rows count as failures unless the words under {header} say otherwise.", "events_from_text")
    is_new_code = (doubtful & unknown).any() and (context.first_rules or codes["answered"].any())
    if not column.trusted and not (column.is_plain or codes["answered"].all()):
        suggested = {} if by_words else _suggestions(codes, traits.layout)
        context.ask(
            "column event",
            f"Does {header} say which rows are failures? {_proposal(codes)}",
            {header: f"Yes, {header}"}
            | {rival: f"No, {rival} does" for rival in column.rivals}
            | {NO_COLUMN: "No: every row is a failure"},
            {"column event": header} | suggested,
        )
    elif doubtful.any() and (effect >= SMALL_SHARE or is_new_code):
        suggested = _suggestions(codes, traits.layout)
        first = f"event {codes.index[doubtful][0]}"
        topic = first if first in suggested and _EVERY_OTHER not in suggested else _EVERY_OTHER
        asked = listed([_cell(spelling) for spelling in codes["spelling"][doubtful]], 3)
        message = f"What {'does' if doubtful.sum() == 1 else 'do'} {asked} under {header} mean? {_proposal(codes)}"
        context.ask(topic, message, suggested=suggested)
    else:
        if doubtful.any():
            message = f"The meaning of some codes under {header} was guessed. {_proposal(codes[doubtful], 'Read as')}"
            first = codes.index[doubtful][0]
            context.warn(message, "guessed_codes", Remedy(f"event {first}"), effect)
        _note_assumptions(codes[unanswered & ~doubtful], codes["rows"][fails].sum(), header, traits.layout, context)


def _warn_if_all_fail(codes: pd.DataFrame, header: str, context: ReadContext) -> None:
    """Warn where codes that say nothing were all answered as failures, as the suggested answer has them."""
    unread = codes["answered"] & codes["basis"].eq(Basis.UNKNOWN)
    if len(codes) > 1 and codes["kind"].eq(Event.FAILURE).all() and share_of(codes, unread) > 0.5:
        context.warn(
            f"Every code under {header} counts as a failure: {listed([_cell(text) for text in codes['spelling']])}. "
            "Mark those that are none. If all are failures, say that no column is the event.",
            "every_code_a_failure",
            Remedy("column event", NO_COLUMN),
        )


def _suggestions(codes: pd.DataFrame, layout: Layout) -> dict[str, str]:
    """Return answers that settle every code: one each, or one for all the unknown ones if they are many."""
    open_codes = codes[~codes["answered"] & codes["basis"].ne(Basis.STANDARD)]
    survivor = Event.SCHEDULED if layout.has_dates else Event.RUNNING
    kinds = open_codes["kind"].replace(CENSORED, survivor.value)
    if len(kinds) <= _MOST_LISTED:
        return {f"event {code}": kind for code, kind in kinds.items()}
    rest = next(iter(kinds[open_codes["basis"].eq(Basis.UNKNOWN)]), kinds.mode()[0])
    return {f"event {code}": kind for code, kind in kinds[kinds != rest].items()} | {_EVERY_OTHER: rest}


def _cell(spelling: str) -> str:
    return "an empty cell" if spelling == BLANK_CODE else quoted(spelling)


def _proposal(codes: pd.DataFrame, lead: str = "Proposed as") -> str:
    """Return the commonest values of each kind with their counts, as a sentence."""
    if codes["basis"].eq(Basis.UNKNOWN).all() and codes["kind"].eq(Event.FAILURE).all():
        lead = f"Nothing shows which codes are failures, so all are {lead.lower()}"
    most = max(3, _MOST_LISTED // codes["kind"].nunique() + 2)
    parts = [
        f"{_READ_AS.get(str(kind), kind)}: "
        + listed([f"{_cell(text)} ({rows:,})" for text, rows in zip(own["spelling"], own["rows"], strict=True)], most)
        for kind, own in codes.groupby("kind", sort=False)
    ]
    return f"{lead} {'; '.join(parts)}."


def _note_assumptions(codes: pd.DataFrame, failures: int, header: str, layout: Layout, context: ReadContext) -> None:
    """Say what was assumed of the codes that do not speak for themselves."""
    short = codes[codes.index.str.len() <= len(BLANK_CODE)]
    orders = short.loc[sorted(filter(is_sap_order_type, short.index))]
    if len(orders):
        read = listed([f"{o.upper()} as {orders['kind'][o]} ({orders['rows'][o]:,})" for o in orders.index], 12)
        others = orders["rows"][orders["kind"].ne(Event.FAILURE)]
        context.warn(
            f"SAP order types were read as follows: {read}. Sites define these differently, so correct any that "
            "yours does.",
            "sap_order_types",
            Remedy(f"event {str(others.idxmax()).upper()}", Event.FAILURE.value) if len(others) else None,
            float(others.sum() / max(1, failures + others.sum())),
        )
    if flags := sorted(filter(is_flag, short.index)):
        read = listed([f"{code} was read as {codes['kind'][code]}" for code in flags])
        context.inform(f"Under {header}, {read}.", "event_flags", Remedy(f"event {flags[0]}"))
    if codes["kind"].get(BLANK_CODE) == Event.FAILURE and layout is not Layout.INSTALLATIONS:
        context.warn(
            f"Rows with nothing under {header} ({codes['rows'][BLANK_CODE]:,}) were counted as failures. If they are "
            "not, say what they are.",
            "blank_event",
            Remedy(f"event {BLANK_CODE}", SKIP),
            float(codes["rows"][BLANK_CODE] / failures),
        )
    if len(service := codes[codes["kind"].eq(Event.SERVICE) & ~codes.index.isin(orders.index)]):
        context.inform(
            f"{count_rows(service['rows'].sum())} with {listed([_cell(text) for text in service['spelling']])} under "
            f"{header} count as service, which renews nothing. If that work fits a new part, mark it as scheduled.",
            "service_rows",
            Remedy(f"event {service.index[0]}", Event.SCHEDULED.value),
        )


def _note_skipped_amounts(rows: pd.DataFrame, written: pd.Series, codes: pd.DataFrame, context: ReadContext) -> None:
    """Say how much cost and downtime goes with the rows whose code is left out, as no total will hold it."""
    amounts, skipped = rows.filter(["cost", "downtime"]).abs(), rows["event"].eq(SKIP)
    shares = (amounts[skipped].sum() / amounts.sum()).loc[lambda share: share >= _NOTICEABLE_SHARE]
    if len(shares):
        by_code = amounts[skipped][shares.idxmax()].groupby(written).sum().sort_values(ascending=False)
        held = " and ".join(f"{share:.0%} of the file's {name}" for name, share in shares.items())
        names = listed([_cell(text) for text in codes["spelling"][by_code.index]])
        context.inform(
            f"The totals leave out the rows with {names}, which hold {held}. To count that, mark them as service.",
            AMOUNTS_LEFT_OUT,
            Remedy(f"event {by_code.index[0]}", Event.SERVICE.value),
            float(shares.max()),
        )


def _set_aside_skipped(skipped: pd.Series, codes: pd.DataFrame, validator: RowValidator) -> None:
    proposed = codes.index[codes["kind"].eq(SKIP) & ~codes["answered"]]
    remedy = Remedy(f"event {proposed[0]}", Event.FAILURE.value) if len(proposed) else None
    validator.set_aside(skipped, validator.roles["event"], "is a code that is left out", NOT_A_FAILURE, remedy)
