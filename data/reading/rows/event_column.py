"""Which column tells a log's failures from its other rows, judged by its values."""

import re
from dataclasses import replace

import pandas as pd

from data.model.notes import Remedy
from data.model.tables import Event, Layout
from data.reading.columns.lexicon import terms
from data.reading.parsing.event_codes import CENSORED, FLAG_WORDS, code_of, codes_of, is_flag, is_yes, known_kinds
from data.reading.parsing.words import squash, words
from data.reading.questions.answers import BLANK_CODE, SKIP
from data.reading.questions.context import listed
from data.reading.rows.event_candidates import (
    FEW_CODES,
    MIXED_LOGS,
    SAMPLE_ROWS,
    find_candidates,
    free_headers,
    has_event_answers,
    is_order_status,
)
from data.reading.rows.event_kinds import (
    CAUSES,
    FAILURE_HEADER,
    PARTS,
    SMALL_SHARE,
    SORTS,
    WORD,
    Basis,
    Candidate,
    LogTraits,
    is_sort,
    propose_kinds,
    says,
    share_of,
)
from data.reading.rows.validator import RowValidator, count_rows

LARGE_SHARE = 0.2  # so many other rows, counted as failures, would raise the figures by a quarter

_WORK = "work job order wo maintenance maint activity notification notifictn task movement transaction"
_CLASSES = "type typ class kind category"
_TERMS_OF_A_CLASS = {"type", "code", "number", "order", "work", "reported", "incident", "downtime", "state"}
_OF_FAILURES = "failure fault defect problem damage symptom"  # a header over the sorts of failure, which all count
_LABELS = "target label class anomaly"


def choose_event_column(validator: RowValidator, traits: LogTraits, name: str) -> Candidate | None:
    """Return the column that says what each row is. `name` is that of the sheet or file."""
    context, named = validator.context, None
    if "event" in validator.roles:
        named = Candidate(
            validator.roles["event"], propose_kinds(_kept(validator, validator.roles["event"]), traits), True
        )
    if "column event" in context.learned:
        return named
    if named and named.others.any() and not is_order_status(named):
        return _finer_column(named, validator, traits) or named
    candidates = find_candidates(validator, traits)
    answered = {code_of(topic[6:]) for topic in context.answers if topic.startswith("event ")}
    for candidate in [*filter(None, [named]), *candidates]:
        if any(code != BLANK_CODE and not is_flag(code) for code in answered.intersection(candidate.codes.index)):
            return Candidate(candidate.header, candidate.codes, trusted=True)
    if named and (_names_what_failed(named, validator) or is_order_status(named)):
        named = None
    telling = [c for c in candidates if _tells_apart(c, traits) and _is_material(c, validator)]
    if named and (named.names_failures or not telling):
        return named
    if telling:
        best, *rivals = sorted(telling, key=lambda candidate: -_score(candidate, validator))
        if best.is_plain:  # next week's export may have too few rows to show it
            context.learn("column event", best.header)
        return replace(best, rivals=tuple(rival.header for rival in rivals))
    flags = [c for c in candidates if _may_flag_failures(c, traits)]
    flags.sort(key=lambda candidate: not _is_headed_failure(candidate.header))
    unread = [c for c in candidates if _may_hide_other_rows(c, validator, name)]
    unread.sort(key=lambda candidate: not says(candidate.header, f"{CAUSES} {_CLASSES}"))
    unread += [c for c in candidates if c not in unread and _has_opaque_sorts(c, validator, traits)]
    possible = flags + unread
    return replace(possible[0], rivals=tuple(rival.header for rival in possible[1:])) if possible else None


def warn_of_other_rows(failed: pd.Series, validator: RowValidator, traits: LogTraits, name: str) -> None:
    """Warn where a further column says that some of the rows counted as failures are none."""
    found = [
        candidate
        for candidate in find_candidates(validator, traits, failed)
        if not candidate.is_free_text and (_tells_apart(candidate, traits) or _flags_planned_work(candidate, traits))
    ]
    if not found:
        is_warned = any(note.code == "every_code_a_failure" for note in validator.context.notes)
        may_be_mixed = not is_warned and ("event" in validator.roles or "component" not in validator.roles)
        if may_be_mixed and failed.all() and _is_mixed(validator, name):
            message = "Every row counts as a failure, though many delays and alarms are none. Say which."
            validator.context.warn(message, "every_row_a_failure", Remedy("column event"))
        return
    best = max(found, key=lambda candidate: _score(candidate, validator))
    others = best.codes[best.others & best.codes["kind"].isin([SKIP, Event.SERVICE, Event.SCHEDULED])]
    if len(others) and len(others) < len(best.codes):
        validator.context.warn(
            f"{best.header} says {listed(others['spelling'])} in {count_rows(others['rows'].sum())} that count as "
            "failures. If they are none, leave them out.",
            "maybe_not_failures",
            Remedy(f"where {best.header}!={','.join(others['spelling'])}", "keep"),
            float(others["rows"].sum() / best.codes["rows"].sum()),
        )


def _finer_column(named: Candidate, validator: RowValidator, traits: LogTraits) -> Candidate | None:
    """Return a column of reasons that agrees on the planned work, but says that many of the repairs are no failures."""
    if traits.layout is not Layout.DATED or has_event_answers(validator):
        return None
    for header in free_headers(validator):
        if says(header, CAUSES) and validator.cells[header].head(SAMPLE_ROWS).nunique() <= 2 * FEW_CODES:
            finer = Candidate(header, propose_kinds(_kept(validator, header), traits), rivals=(named.header,))
            by_named, by_finer = (
                codes_of(_kept(validator, c.header)).isin(c.codes.index[c.others]) for c in (named, finer)
            )
            if finer.names_failures and by_finer[by_named].all() and by_finer[~by_named].mean() >= LARGE_SHARE:
                return finer
    return None


def _kept(validator: RowValidator, header: str) -> pd.Series:
    return validator.cells[header][validator.passed]


def _names_what_failed(named: Candidate, validator: RowValidator) -> bool:
    """Return whether a column headed Failure holds parts. It is the component, if the log has none."""
    codes = named.codes
    is_coded = codes["basis"].eq(Basis.STANDARD) & named.known | codes.index.str.fullmatch(r".|-?\d+")
    if squash(named.header) not in ("failure", "failed") or is_coded.any():
        return False
    if "component" not in validator.roles and "column component" not in validator.context.learned:
        validator.roles["component"] = validator.context.understood["column component"] = named.header
    return True


def _tells_apart(candidate: Candidate, traits: LogTraits) -> bool:
    """Return whether some of a column's values say in words that their rows are no failures."""
    codes, header = candidate.codes, candidate.header
    if traits.layout is Layout.DATED and candidate.has_failure_class and codes["kind"].ne(Event.FAILURE).any():
        return True
    in_words = candidate.others & (codes["spelling"].str.len() > 1) & ~codes.index.map(is_flag).to_numpy(dtype=bool)
    if not in_words.any():
        return candidate.is_plain and bool(candidate.others.any())  # F and S
    if not traits.layout.has_dates and (in_words & codes["kind"].eq(CENSORED)).any():
        return True  # failure modes, with a word for the survivors
    if says(header, _OF_FAILURES) and not codes["kind"].eq(Event.RUNNING).any():
        return bool((in_words & codes["kind"].ne(SKIP)).any())
    if not codes["kind"][in_words].ne(Event.RUNNING).any() and not candidate.names_failures:
        return False  # In service, OK
    is_readable = candidate.names_failures and share_of(codes, candidate.known) >= 0.5
    return is_readable or is_sort(header) or header == traits.component or candidate.is_free_text


def _is_material(candidate: Candidate, validator: RowValidator) -> bool:
    codes = candidate.codes
    others = codes["kind"].ne(Event.FAILURE) if candidate.has_failure_class else candidate.others
    if candidate.is_plain or share_of(codes, others) >= LARGE_SHARE:
        return True
    planned = candidate.others & codes["kind"].isin([Event.SERVICE, Event.SCHEDULED])
    return (
        candidate.header in validator.unused()
        and not candidate.is_free_text
        and share_of(codes, planned) >= SMALL_SHARE
    )


def _score(candidate: Candidate, validator: RowValidator) -> float:
    merits = (
        candidate.is_plain,
        candidate.names_failures,
        candidate.has_failure_class,
        (candidate.codes["basis"].ne(Basis.WORDS) & candidate.known & ~candidate.others).any(),  # and plainly so
        says(candidate.header, SORTS),
        candidate.header in validator.unused(),
        not candidate.is_free_text,
    )
    return (
        share_of(candidate.codes, candidate.known)
        + share_of(candidate.codes, candidate.others)
        + sum(map(bool, merits)) / 2
    )


def _flags_planned_work(candidate: Candidate, traits: LogTraits) -> bool:
    is_planned = candidate.codes["kind"].isin([Event.SERVICE, Event.SCHEDULED])
    return _may_flag_failures(candidate, traits) and share_of(candidate.codes, is_planned) >= LARGE_SHARE


def _is_headed_failure(header: str) -> bool:
    return bool(FAILURE_HEADER.search(squash(header))) or Event.FAILURE in known_kinds(pd.Series([header], dtype="str"))


def _may_flag_failures(candidate: Candidate, traits: LogTraits) -> bool:
    codes, header = candidate.codes, squash(candidate.header)
    filled = codes.index.drop(BLANK_CODE, errors="ignore")
    if len(codes) < 2 or not all(map(is_flag, filled)):
        return False
    if not traits.layout.has_dates or FLAG_WORDS.search(header) or re.search("fail|breakdown", header):
        return True
    is_rare = share_of(codes, pd.Series(codes.index.map(is_yes), index=codes.index)) < LARGE_SHARE
    is_label = bool(FAILURE_HEADER.search(header)) or says(candidate.header, _LABELS)
    return is_label and is_rare and traits.has_sensors


def _may_hide_other_rows(candidate: Candidate, validator: RowValidator, name: str) -> bool:
    """Return whether codes that say nothing stand where a log of delays or of all work has its sorts of row."""
    header, codes = candidate.header, candidate.codes
    if len(codes) < 2 or candidate.is_free_text or share_of(codes, candidate.known) > 0.5 or says(header, _OF_FAILURES):
        return False
    if "type" in terms(header) and (says(header, _WORK) or terms(header) & {"order", "reported"}):
        return True
    is_bare = set(words(header)) <= set(f"{SORTS} {MIXED_LOGS} id no number".split())
    is_cause = says(header, f"{SORTS} {MIXED_LOGS}") and not says(header, "status state min minutes mins duration")
    return _is_mixed(validator, name) and is_cause and (is_bare or header in validator.unused())


def _has_opaque_sorts(candidate: Candidate, validator: RowValidator, traits: LogTraits) -> bool:
    """Return whether a header says reason, type or the like over a few codes that vary within an asset."""
    header, codes = candidate.header, candidate.codes.drop(BLANK_CODE, errors="ignore")
    is_class = "type" in terms(header) and terms(header) <= _TERMS_OF_A_CLASS  # and not Submitter type
    if not (is_class or says(header, CAUSES)) or says(header, f"{_OF_FAILURES} {PARTS}"):
        return False
    if traits.layout is not Layout.DATED or traits.of_removals or header not in validator.unused():
        return False
    if not 1 < len(codes) <= FEW_CODES or share_of(codes, codes["spelling"].str.contains(WORD)) > 0.5:
        return False
    return bool(_kept(validator, header).groupby(_kept(validator, validator.roles["asset"])).nunique().max() > 1)


def _is_mixed(validator: RowValidator, name: str) -> bool:
    return any(says(text, MIXED_LOGS) for text in (name, *validator.cells))
