"""The shipped glossary, and the part of it that fits a file."""

import tomllib
from functools import cache
from importlib.resources import files

import pandas as pd

from data.reading.components.matching import classify
from data.reading.components.rules import WEAK, Rules, split_list
from data.reading.components.words import phrases

_COMMON = "common"
_USUAL_KIND = "road vehicle"  # where the words do not tell the kind of machine
_LEAST_SHARE = 0.05  # of the texts that a kind must explain; fewer are stray words, such as a truck's "flap"

_Entries = dict[tuple[str, ...], tuple[str, str]]  # the component and the word as written, by its phrase


def glossary_rules(texts: pd.Series) -> Rules:
    """Return the common rules, with those of the kinds of machine that `texts` are about."""
    entries: _Entries = {}
    for kind in [*machine_kinds(texts), _COMMON]:
        entries |= {phrase: entry for phrase, entry in _glossary()[kind].items() if phrase not in entries}
    rules: dict[str, list[str]] = {}
    for name, word in entries.values():
        rules.setdefault(name, []).append(word)
    return rules


def count_with_glossary_phrase(texts: pd.Series) -> int:
    """Return how many texts hold a word or phrase of the glossary, whatever the kind of machine."""
    words = [word for entries in _glossary().values() for _, word in entries.values()]
    return int(classify(texts, {_COMMON: words})["word"].ne("").sum())


def machine_kinds(texts: pd.Series) -> list[str]:
    """Return the kinds of machine that `texts` are about.

    The first is the kind whose words explain the most texts that the common words do not. A mixed fleet has further
    kinds, each of which explains enough of what is left.
    """
    left = texts[~_holds(texts, _COMMON)].reset_index(drop=True)
    holding = pd.DataFrame({kind: _holds(left, kind) for kind in _glossary() if kind != _COMMON})
    kinds: list[str] = []
    while len(holding) and holding.sum().max() >= _LEAST_SHARE * len(texts):
        kinds.append(holding.sum().idxmax())
        holding = holding[~_holds(left, kinds[-1], weak=True)]
        left = left[holding.index]
    return kinds or [_USUAL_KIND]


@cache
def glossary_words() -> frozenset[str]:
    """Return every word of the glossary, whatever the kind of machine."""
    return frozenset(word for entries in _glossary().values() for phrase in entries for word in phrase)


@cache
def ordinary_words() -> frozenset[str]:
    """Verbs, sides, symptoms and the like, which never name a component."""
    return frozenset(word for phrase in phrases(_load("ordinary_words.toml").values()) for word in phrase)


def _holds(texts: pd.Series, kind: str, weak: bool = False) -> pd.Series:
    """Return which texts hold a word of this table of the glossary. Weak words count only if `weak`."""
    words = [word for _, word in _glossary()[kind].values() if weak or not word.endswith(WEAK)]
    return classify(texts, {kind: words})["word"] != ""


@cache
def _glossary() -> dict[str, _Entries]:
    glossary = {}
    for kind, table in _load("glossary.toml").items():
        entries = [(name, word) for name, words in table.items() for word in split_list(words)]
        glossary[kind] = dict(zip(phrases(word for _, word in entries), entries, strict=True))
    return glossary


def _load(name: str) -> dict:
    return tomllib.loads(files(__package__).joinpath(name).read_text(encoding="utf-8"))
