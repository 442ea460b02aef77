"""The shipped glossary, and the part of it that fits a file."""

import tomllib
from collections import Counter
from functools import cache
from importlib.resources import files

import pandas as pd

from data.reading.components.matching import classify
from data.reading.components.rules import WEAK, Rules, split_list
from data.reading.components.words import phrases

_COMMON = "common"
_USUAL_KIND = "road vehicle"  # where no word tells the kind of machine
_MIXED_FLEET = 1 / 3  # a second kind counts with this share of the first kind's texts; fewer are stray words

_Entries = dict[tuple[str, ...], tuple[str, str]]  # the component and the word as written, by its phrase


def glossary_rules(texts: pd.Series) -> Rules:
    """The common rules, with those of the kinds of machine that `texts` are about."""
    entries: _Entries = {}
    for kind in [*machine_kinds(texts), _COMMON]:
        entries |= {phrase: entry for phrase, entry in _glossary()[kind].items() if phrase not in entries}
    rules: dict[str, list[str]] = {}
    for name, word in entries.values():
        rules.setdefault(name, []).append(word)
    return rules


def machine_kinds(texts: pd.Series) -> list[str]:
    """The kinds of machine that `texts` are about, the likeliest first, told by the words that only one kind has."""
    tables = Counter(phrase for entries in _glossary().values() for phrase in entries)
    telling = {
        kind: [word for phrase, (_, word) in entries.items() if tables[phrase] == 1 and not word.endswith(WEAK)]
        for kind, entries in _glossary().items()
    }
    counts = classify(texts, telling)["component"].value_counts().filter(set(telling) - {_COMMON})
    ranked = sorted(counts.index, key=lambda kind: (-counts[kind], kind))
    return [kind for kind in ranked if counts[kind] >= _MIXED_FLEET * counts.max()] or [_USUAL_KIND]


@cache
def ordinary_words() -> frozenset[str]:
    """Verbs, sides, symptoms and the like, which never name a component."""
    return frozenset(word for phrase in phrases(_load("ordinary_words.toml").values()) for word in phrase)


@cache
def _glossary() -> dict[str, _Entries]:
    glossary = {}
    for kind, table in _load("glossary.toml").items():
        entries = [(name, word) for name, words in table.items() for word in split_list(words)]
        glossary[kind] = dict(zip(phrases(word for _, word in entries), entries, strict=True))
    return glossary


def _load(name: str) -> dict:
    return tomllib.loads(files(__package__).joinpath(name).read_text(encoding="utf-8"))
