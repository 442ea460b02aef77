"""The kind of event to propose for each value of a column, and how sure that is."""

import re
from collections import Counter
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

import pandas as pd

from data.model.tables import Event, Layout
from data.reading.columns.lexicon import terms
from data.reading.columns.vocabulary import meanings
from data.reading.parsing.event_codes import CENSORED, FLAG_WORDS, codes_of, is_flag, is_yes, standard_kinds
from data.reading.parsing.event_words import Meaning, is_failure_class, meaning_of
from data.reading.parsing.words import squash, words
from data.reading.questions.answers import BLANK_CODE, SKIP

MOST_CODES = 500  # a column with more values is free text
SMALL_SHARE = 0.05  # of the rows; fewer change little
READINGS_SHARE, FEWEST_READINGS = 0.8, 20  # so many rows without a failure are readings, and no renewals
OUTSIDE_SHARE = 0.2  # where outside causes are this common, a cause of unknown meaning is likely one more
WORD = r"\pL{4}"  # fewer letters in a row are a code

# Words of headers.
CAUSES = "reason reas cause incident grund ursache motif causa motivo причина"
SORTS = f"{CAUSES} type typ kind class category cat event activity code cd status state purpose art tipo вид тип"
PARTS = "part component assembly subassembly system subsystem item"
FAILURE_HEADER = re.compile("fail|fault|breakdown|broken|ausfall|panne|falla|отказ")
_RENEWING = re.compile("^s$|^p$|sched|plan|overhaul|replace|removal|expired|hardtime|план")
_KINDS = {
    Meaning.FAILURE: Event.FAILURE,
    Meaning.PART: Event.FAILURE,
    Meaning.RENEWAL: Event.SCHEDULED,
    Meaning.SERVICE: Event.SERVICE,
    Meaning.NO_FAULT: Event.NO_FAULT_FOUND,
    Meaning.HEALTHY: Event.RUNNING,
    Meaning.OUTSIDE: SKIP,
    Meaning.OPERATIONS: SKIP,
}


class Basis(StrEnum):
    """What a proposed kind rests on, from the surest to the least sure."""

    STANDARD = "standard"
    PLAIN = "plain"
    WORDS = "words"
    UNKNOWN = "unknown"


@dataclass(frozen=True)
class LogTraits:
    """What the rest of a log says about the meaning of its codes."""

    layout: Layout
    of_removals: bool = False  # every row takes a part off, so planned work renews it
    has_sensors: bool = False
    component: str | None = None  # the header of that column


@dataclass(frozen=True, eq=False)
class Candidate:
    """A column with a kind proposed for each value. It is `trusted` if a header or an answer makes it the event."""

    header: str
    codes: pd.DataFrame
    trusted: bool = False
    rivals: tuple[str, ...] = ()  # other columns that might be the event

    @property
    def known(self) -> pd.Series:
        return self.codes["basis"].ne(Basis.UNKNOWN) & (self.codes.index != BLANK_CODE)

    @property
    def others(self) -> pd.Series:
        """The codes that are known to be no failures."""
        return self.codes["basis"].ne(Basis.UNKNOWN) & self.codes["kind"].ne(Event.FAILURE)

    @property
    def names_failures(self) -> bool:
        return bool((self.known & ~self.others).any())

    @cached_property
    def has_failure_class(self) -> bool:
        """Whether one code stands for all failures, so that the other codes presumably stand for something else."""
        lists_failures = says(self.header, "failure fault defect damage mode")
        return not (lists_failures or self.is_free_text) and any(map(is_failure_class, self.codes["spelling"]))

    @property
    def is_free_text(self) -> bool:
        """Whether its values are sentences that seldom repeat, and no list of codes."""
        codes = self.codes
        most = MOST_CODES if says(self.header, SORTS) else min(MOST_CODES, max(12, codes["rows"].sum() / 4))
        return bool(len(codes) > most and codes["spelling"].str.contains(" ").mean() > 0.5)

    @property
    def is_plain(self) -> bool:
        """Whether its words leave no doubt that it tells failures from other rows."""
        sure = self.codes["basis"].isin([Basis.STANDARD, Basis.PLAIN]) & self.known
        are_words = not any(map(is_flag, self.codes.index))
        is_about_events = self.names_failures or says(self.header, SORTS)
        return are_words and is_about_events and share_of(self.codes, sure) >= 1 - SMALL_SHARE


def standard_codes(cells: pd.Series, layout: Layout) -> pd.DataFrame:
    """Return a row for each code, commonest first, with its `spelling`, `rows`, `kind` and `basis`.

    Only the standard codes are known. Any other is proposed as a failure.
    """
    counts = cells.value_counts()
    spellings: dict[str, str] = {}
    rows: Counter[str] = Counter()
    for spelling, code, count in zip(counts.index, codes_of(counts.index.to_series()), counts.tolist(), strict=True):
        spellings.setdefault(code, code if code == BLANK_CODE else spelling)
        rows[code] += count
    codes = [code for code, _ in rows.most_common()]
    kinds = standard_kinds(codes, str(cells.name), layout)
    records = [
        (spellings[code], rows[code], str(kind or Event.FAILURE), str(Basis.STANDARD if kind else Basis.UNKNOWN))
        for code, kind in zip(codes, kinds, strict=True)
    ]
    return pd.DataFrame(records, pd.Index(codes, dtype="str"), ["spelling", "rows", "kind", "basis"])


def propose_kinds(cells: pd.Series, traits: LogTraits) -> pd.DataFrame:
    """Return `standard_codes`, with the other codes read by their words and all of them fitted to this log."""
    codes, header = standard_codes(cells, traits.layout), squash(str(cells.name))
    column = Candidate(str(cells.name), codes)
    names_parts = cells.name == traits.component or says(column.header, PARTS)
    has_other_words = names_parts or codes["basis"].eq(Basis.STANDARD).mean() < 0.5
    if says(column.header, PARTS) or (traits.layout.has_dates and has_other_words):  # a vehicle has a suspension
        codes.loc[codes.index.isin(["suspension", "end"]), ["kind", "basis"]] = str(Event.FAILURE), str(Basis.UNKNOWN)
    has_class = traits.layout is Layout.DATED and column.has_failure_class
    lists_causes = says(column.header, CAUSES) or has_class or not names_parts
    _read_words(codes, lists_causes and not column.is_free_text)
    if has_class:
        _skip_unknown_words(codes, column.header)
    if "type" in terms(column.header) and "m2" in codes.index:  # SAP's malfunction report, beside its other notices
        codes.loc[codes.index.isin(["m1", "m3"]), ["kind", "basis"]] = Event.SERVICE.value, Basis.WORDS.value
    if not traits.layout.has_dates:
        _read_survivors(codes)
    _read_flags(codes, header)
    if traits.of_removals or traits.layout in (Layout.INSTALLATIONS, Layout.LIFE_TABLE):
        codes["kind"] = codes["kind"].replace(Event.SERVICE.value, Event.SCHEDULED.value)
    else:
        _read_as_work_orders(codes, header, traits)
    return codes


def says(header: str, known: str) -> bool:
    """Return whether a header has one of these space-separated words."""
    return not set(words(header)).isdisjoint(known.split())


def is_sort(header: str) -> bool:
    """Return whether a header speaks of a type, a reason or a status, also within a compound such as Auftragsart."""
    return says(header, SORTS) or ("type" in terms(header) and len(words(header)) == 1 < len(terms(header)))


def share_of(codes: pd.DataFrame, chosen: pd.Series) -> float:
    """Return the share of rows that have one of the `chosen` codes."""
    return float(codes["rows"][chosen].sum() / max(1, codes["rows"].sum()))


def _read_words(codes: pd.DataFrame, lists_causes: bool) -> None:
    # Outside a list of causes, "passenger step" and "driver reports a noise" are failures.
    unread = [] if lists_causes else [Meaning.OPERATIONS, Meaning.HEALTHY]
    kinds, bases = codes["kind"].tolist(), codes["basis"].tolist()
    for place, spelling in enumerate(codes["spelling"].tolist()):
        meaning, is_plain = meaning_of(spelling) if bases[place] == Basis.UNKNOWN else (None, False)
        if meaning and meaning not in unread:
            kinds[place], bases[place] = str(_KINDS[meaning]), str(Basis.PLAIN if is_plain else Basis.WORDS)
    codes["kind"], codes["basis"] = pd.array(kinds, dtype="str"), pd.array(bases, dtype="str")
    unknown, outside = codes["basis"].eq(Basis.UNKNOWN), codes["kind"].eq(SKIP)
    names_failures = (codes["kind"].eq(Event.FAILURE) & ~unknown & (codes.index != BLANK_CODE)).any()
    if lists_causes and names_failures and outside.sum() > 1 and share_of(codes, outside) >= OUTSIDE_SHARE:
        codes.loc[unknown, "kind"] = SKIP
        codes.loc[codes.index == BLANK_CODE, ["kind", "basis"]] = SKIP, Basis.UNKNOWN.value


def _skip_unknown_words(codes: pd.DataFrame, header: str) -> None:
    """Propose to leave out unknown words, and empty cells unless the header names the event column."""
    blank = codes.index == BLANK_CODE
    codes.loc[codes["basis"].eq(Basis.UNKNOWN) & codes["spelling"].str.contains(WORD) & ~blank, "kind"] = SKIP
    if "event" not in meanings(header):
        codes.loc[blank, ["kind", "basis"]] = SKIP, Basis.UNKNOWN.value


def _read_survivors(codes: pd.DataFrame) -> None:
    """Propose as survivors Right beside Left or Interval, and the empty cells of a column that marks only failures."""
    if "right" in codes.index and codes.index.isin(["left", "interval"]).any():
        codes.loc["right", ["kind", "basis"]] = CENSORED, Basis.WORDS.value
    if codes["kind"].eq(Event.FAILURE).all() and codes["basis"].get(BLANK_CODE) == Basis.UNKNOWN:
        codes.loc[BLANK_CODE, "kind"] = CENSORED


def _read_flags(codes: pd.DataFrame, header: str) -> None:
    """Propose kinds for a yes and a no under an unknown header, and for the empty cells of a column of failures."""
    blank = pd.Series(codes.index == BLANK_CODE, index=codes.index)
    if all(map(is_flag, codes.index[~blank])) and not blank.all():
        yes = codes.index.map(is_yes).to_numpy(dtype=bool)
        yes_fails = not FLAG_WORDS.search(header) or bool(re.search("un(?:plan|sched)", header))
        unread = codes["basis"].eq(Basis.UNKNOWN) | (blank & yes[~blank].all() & codes["kind"].eq(Event.FAILURE))
        if codes["basis"][~blank].eq(Basis.UNKNOWN).any() or FAILURE_HEADER.search(header):
            codes.loc[unread & (yes != yes_fails), ["kind", "basis"]] = CENSORED, Basis.WORDS.value
    elif FAILURE_HEADER.search(header) and share_of(codes, blank) >= READINGS_SHARE:
        codes.loc[blank, ["kind", "basis"]] = CENSORED, Basis.WORDS.value


def _read_as_work_orders(codes: pd.DataFrame, header: str, traits: LogTraits) -> None:
    """Make planned work service unless its code says that it renews, and readings without a failure running."""
    planned = codes.index[codes["kind"].eq(Event.SCHEDULED) & codes["basis"].eq(Basis.STANDARD)]
    for code in planned:
        if not _RENEWING.search(header if is_flag(code) or code == BLANK_CODE else squash(code)):
            codes.loc[code, "kind"] = Event.SERVICE.value
    sound = codes["kind"].eq(CENSORED) & ~codes.index.str.fullmatch("[sc]|.*(?:cens|susp).*")
    are_most = share_of(codes, sound) >= READINGS_SHARE and codes["rows"].sum() >= FEWEST_READINGS
    if (are_most or traits.has_sensors) and not FLAG_WORDS.search(header):
        codes.loc[sound, "kind"] = Event.RUNNING.value
