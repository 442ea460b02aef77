"""Which component each text names, under a set of rules."""

import numpy as np
import pandas as pd

from data.reading.components.rules import UNCLASSIFIED, WEAK, Rules
from data.reading.components.words import Words, phrases, split

_BATCH = 100_000  # texts at a time, which bounds the memory that their words take


def classify(texts: pd.Series, rules: Rules) -> pd.DataFrame:
    """Return the `component` of each text, and the `word` of the rules that decided it ("" if none did).

    A phrase beats the words within it, and a word beats a weak word. Of the rest the first in the text wins, except
    that of words side by side the last does, because a "boom light" is a light.
    """
    listed = [(name, word) for name, words in rules.items() for word in words]
    sought = phrases(word for _, word in listed)
    weak = np.array([word.endswith(WEAK) for _, word in listed], dtype=bool)
    codes, distinct = pd.factorize(texts)
    winners = np.full(len(distinct), -1)
    for first in range(0, len(distinct), _BATCH):
        text, rule = _choose(split(distinct[first : first + _BATCH]), sought, weak)
        winners[first + text] = rule
    outcomes = pd.DataFrame([*listed, (UNCLASSIFIED, "")], columns=["component", "word"], dtype="str")
    return outcomes.take(winners[codes]).set_axis(texts.index)


def _choose(words: Words, sought: list[tuple[str, ...]], weak: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the texts that hold any of the phrases `sought`, and the phrase that wins in each."""
    start, end, rule = _find(words, sought)
    text = words.text[start]
    kept = ~weak[rule] | ~np.isin(text, text[~weak[rule]])
    start, end, rule, text = start[kept], end[kept], rule[kept], text[kept]
    last_of_run = np.ones(len(text), dtype=bool)
    last_of_run[:-1] = (start[1:] > end[:-1]) | (text[1:] != text[:-1])
    matched, first = np.unique(text[last_of_run], return_index=True)
    return matched, rule[last_of_run][first]


def _find(words: Words, sought: list[tuple[str, ...]]) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the start, end and number of each phrase found, in order, without those inside a longer one."""
    known = pd.Index(list(dict.fromkeys(word for phrase in sought for word in phrase)), dtype="str")
    code_of = {word: code for code, word in enumerate(known)}
    codes = known.get_indexer(words.vocabulary)[words.code]
    rule = np.full(len(codes), -1)
    start = np.flatnonzero(codes >= 0)
    prefix = np.zeros(len(start), dtype=int)  # which beginning of a phrase the words from `start` spell so far
    prefixes: dict[tuple[str, ...], int] = {(): 0}
    length = 0
    while len(start) and (longer := list(dict.fromkeys(p[: length + 1] for p in sought if len(p) > length))):
        steps = pd.Index([prefixes[p[:-1]] * len(known) + code_of[p[-1]] for p in longer])
        at = np.minimum(start + length, len(codes) - 1)
        prefix = steps.get_indexer(prefix * len(known) + codes[at])
        goes_on = (prefix >= 0) & (codes[at] >= 0) & (at == start + length) & (words.text[at] == words.text[start])
        start, prefix = start[goes_on], prefix[goes_on]
        prefixes = {p: number for number, p in enumerate(longer)}
        whole = {phrase: number for number, phrase in enumerate(sought)}
        found = np.array([whole.get(p, -1) for p in longer])[prefix]
        rule[start[found >= 0]] = found[found >= 0]
        length += 1
    start = np.flatnonzero(rule >= 0)
    end = start + np.array([len(phrase) for phrase in sought], dtype=int)[rule[start]]
    outermost = np.diff(np.maximum.accumulate(end), prepend=0) > 0
    return start[outermost], end[outermost], rule[start[outermost]]
