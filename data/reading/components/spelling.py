"""A file's own misspellings of the words of the rules. They are added to the rules, where the user sees them."""

import numpy as np
import pandas as pd

from data.model.names import one_edit_apart
from data.reading.components.glossary import glossary_words, ordinary_words
from data.reading.components.rules import WEAK, Rules
from data.reading.components.words import phrases, split

_SHORTEST = 6  # letters; one slip in a shorter word mostly makes another word, as brake and broke
_SURE = 9  # letters; one slip in so long a word seldom does, so the file need not hold the right spelling


def misspellings(texts: pd.Series, rules: Rules) -> list[tuple[str, str]]:
    """Return each word of `texts` that is a run-together or mistyped phrase of a rule, with its component."""
    words = split(texts)
    counts = dict(zip(words.vocabulary, np.bincount(words.code), strict=True))
    listed = [(name, word) for name, own in rules.items() for word in own]
    targets: dict[str, list[tuple[str, str, str]]] = {}  # by first letter, which is seldom the one mistyped
    for (name, word), phrase in zip(listed, phrases(word for _, word in listed), strict=True):
        if len(right := "".join(phrase)) >= _SHORTEST:
            targets.setdefault(right[0], []).append((right, name, WEAK * word.endswith(WEAK)))
    found = []
    for word, written in zip(words.vocabulary, words.written, strict=True):
        if word.isalpha() and not _is_known(word):
            near = {
                name: written + mark
                for right, name, mark in targets.get(word[0], ())
                if word == right
                or (one_edit_apart(word, right) and (len(right) >= _SURE or counts.get(right, 0) > counts[word]))
            }
            found += list(near.items()) * (len(near) == 1)
    return found


def _is_known(word: str) -> bool:
    """Return whether it is a word in its own right, as "started" is, and so no misspelling of starter."""
    verb = word.removesuffix("ing")
    return word.endswith("ed") or word in glossary_words() or not ordinary_words().isdisjoint([word, verb, verb + "e"])
