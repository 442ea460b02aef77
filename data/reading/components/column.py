"""A log's column of free text as components: which column, under which rules, and what to tell the user."""

from collections.abc import Iterable, Sequence

import pandas as pd

from data.model.notes import InputError, Remedy
from data.reading.components.glossary import count_with_glossary_phrase, glossary_rules
from data.reading.components.matching import classify
from data.reading.components.proposal import propose, sample
from data.reading.components.rules import TOPIC, UNCLASSIFIED, from_json, to_json
from data.reading.questions.context import ReadContext, quoted

_LEAST_RECOGNISED = 0.3  # of rows; a column in which the glossary finds less is about something else
_ROWS_TO_JUDGE = 2_000  # gives that share to about one point
_MUCH_UNCLASSIFIED = 0.25  # from this share on, the components' own counts are materially too low


def components_from_text(cells: pd.Series, context: ReadContext, jobs: pd.Series | None = None) -> pd.Series:
    """Return the component that each cell names: "" for an empty cell, and `UNCLASSIFIED` where no rule matches.

    The rules are the answer "component-rules", or else are proposed from `cells`. Either way they are learned, so
    that the next export is classed by the same rules. `jobs` numbers the lines of each work order that has several: a
    line that names nothing, such as "road test", takes the component of its job, and so is no further failure.
    """
    cells = cells.fillna("")
    try:
        rules = from_json(context.answers[TOPIC]) if context.answers.get(TOPIC) else propose(cells)
    except InputError as error:
        raise InputError(f"{context.place}: {error}", Remedy(TOPIC, scope=context.place)) from None
    context.learn(TOPIC, to_json(rules))
    context.texts = cells
    found = classify(cells, rules)
    named = found["component"].where(found["word"] != "")
    if jobs is not None:
        named = named.fillna(named[jobs.index].groupby(jobs).transform("first"))
    written = cells != ""
    _note(int((named.isna() & written).sum()), int(written.sum()), str(cells.name or ""), context)
    return named.fillna(UNCLASSIFIED).where(named.notna() | written, "")


def suggest_text_column(cells: pd.DataFrame, free_headers: Iterable[str]) -> str | None:
    """Return the one of `free_headers` whose text names a system in the most rows, if in enough."""
    rows = cells.sample(_ROWS_TO_JUDGE, random_state=0) if len(cells) > _ROWS_TO_JUDGE else cells
    shares = {header: _share_recognised(rows[header]) for header in free_headers}
    return max(
        (header for header in shares if shares[header] >= _LEAST_RECOGNISED), key=shares.__getitem__, default=None
    )


def shared_rules(contexts: Sequence[ReadContext]) -> str | None:
    """Return one answer "component-rules" for tables that were read together, or None if they agree already.

    Rules that one of them was given hold for the others. Otherwise they are proposed from all the texts.
    """
    classed = [context for context in contexts if context.texts is not None]
    if len({context.learned[TOPIC] for context in classed}) < 2:
        return None
    given = [context.answers[TOPIC] for context in classed if context.answers.get(TOPIC)]
    if len(given) == len(classed):
        return None
    return given[0] if given else to_json(propose(pd.concat([context.texts for context in classed])))


def _share_recognised(cells: pd.Series) -> float:
    """Return the share of cells in which the glossary finds a system, or 0 if it is the same system in all."""
    texts = sample(cells.fillna(""))
    if texts.nunique() < 2 or not texts.str.contains(r"[A-Za-z]{3}").any():
        return 0.0
    if count_with_glossary_phrase(texts) < _LEAST_RECOGNISED * len(cells):  # spares most columns the slower test
        return 0.0
    components = classify(texts, glossary_rules(texts))["component"]
    recognised = components[components != UNCLASSIFIED]
    return len(recognised) / len(cells) if recognised.nunique() > 1 else 0.0


def _note(unmatched: int, texts: int, header: str, context: ReadContext) -> None:
    source = f"Components were taken from the words in {quoted(header) if header else 'the text'}."
    if not unmatched:
        context.inform(source, "components_from_text", Remedy(TOPIC))
        return
    share = unmatched / texts
    message = (
        f"{source} No rule matches {unmatched:,} of {texts:,} rows ({f'{share:.0%}' if share >= 0.01 else 'under 1%'})"
        f", which count under {UNCLASSIFIED}. The fleet's totals include them."
    )
    if share < _MUCH_UNCLASSIFIED:
        context.inform(message, "unclassified_text", Remedy(TOPIC))
    else:
        context.warn(message, "unclassified_text", Remedy(TOPIC), share)
