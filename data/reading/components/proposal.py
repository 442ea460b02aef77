"""Rules for a file that has none yet: the glossary, the file's misspellings of it, and its own frequent words."""

import numpy as np
import pandas as pd

from data.reading.components.glossary import glossary_rules, ordinary_words
from data.reading.components.matching import classify
from data.reading.components.rules import WEAK, Rules
from data.reading.components.words import phrases, split

_SAMPLE = 20_000  # texts, which is enough to count any word that deserves a rule
_SHORTEST_MISSPELT = 6  # letters; one slip in a shorter word mostly makes another word, as brake and broke
_FEWEST_TEXTS, _LEAST_SHARE = 5, 0.01  # a rarer word would make a component with too few failures to analyse
_MOST_PROPOSED = 15  # as many as a person will check
_NOUN = r"\pL{3,}"
_VERB_OR_ADVERB = r".{3,}(?:ed|ing|ly)"


def propose(texts: pd.Series) -> Rules:
    """The rules for `texts`, before any editing."""
    texts = sample(texts)
    rules = {name: list(words) for name, words in glossary_rules(texts).items()}
    for name, word in _misspellings(texts, rules):
        rules[name].append(word)
    for word in _frequent_words(texts, rules):
        rules.setdefault(word.capitalize(), []).append(word + WEAK)
    return rules


def sample(texts: pd.Series) -> pd.Series:
    """The texts that are not empty, or as many of them as are needed, the same ones each time."""
    texts = texts[texts != ""]
    return texts.sample(_SAMPLE, random_state=0) if len(texts) > _SAMPLE else texts


def candidate_words(texts: pd.Series) -> pd.DataFrame:
    """Each `word` that could name a component, once for each `text` (by number) that holds it."""
    words = split(texts)
    vocabulary = words.vocabulary
    nouns = (
        vocabulary.str.fullmatch(_NOUN)
        & ~vocabulary.str.fullmatch(_VERB_OR_ADVERB)
        & ~vocabulary.isin(ordinary_words())
    )
    kept = np.asarray(nouns, dtype=bool)[words.code]
    return pd.DataFrame({"text": words.text[kept], "word": words.written[words.code[kept]]}).drop_duplicates()


def _frequent_words(texts: pd.Series, rules: Rules) -> list[str]:
    """The commonest word of the unmatched texts, then the commonest of those still unmatched, and so on."""
    left = candidate_words(texts[classify(texts, rules)["word"] == ""])
    chosen: list[str] = []
    while len(left) and len(chosen) < _MOST_PROPOSED:
        counts = left["word"].value_counts()
        if counts.iloc[0] < max(_FEWEST_TEXTS, _LEAST_SHARE * len(texts)):
            break
        chosen.append(counts.index[0])
        left = left[~left["text"].isin(left["text"][left["word"] == chosen[-1]])]
    return chosen


def _misspellings(texts: pd.Series, rules: Rules) -> list[tuple[str, str]]:
    """Each word of `texts` that is one slip from a commoner word of one component, with that component."""
    words = split(texts)
    counts = dict(zip(words.vocabulary, np.bincount(words.code), strict=True))
    listed = [(name, word) for name, own in rules.items() for word in own]
    spelt = phrases(word for _, word in listed)
    known = ordinary_words().union(*spelt)
    targets: dict[str, list[tuple[str, str, str]]] = {}  # by first letter, which is seldom the one mistyped
    for (name, word), (right, *more) in zip(listed, spelt, strict=True):
        if not more and len(right) >= _SHORTEST_MISSPELT and right in counts:
            targets.setdefault(right[0], []).append((right, name, WEAK * word.endswith(WEAK)))
    found = []
    for word, written in zip(words.vocabulary, words.written, strict=True):
        if word.isalpha() and word not in known:
            near = {
                (name, written + mark)
                for right, name, mark in targets.get(word[0], ())
                if counts[right] > counts[word] and _one_slip(word, right)
            }
            found += list(near) * (len(near) == 1)
    return found


def _one_slip(word: str, right: str) -> bool:
    """Whether one letter is added, dropped or changed, or two are swapped. Started is not a slip for starter."""
    if abs(len(word) - len(right)) > 1 or word.endswith("ed"):
        return False
    same = next((i for i, (a, b) in enumerate(zip(word, right, strict=False)) if a != b), min(len(word), len(right)))
    a, b = word[same:], right[same:]
    return a[1:] in (b, b[1:]) or a == b[1:] or a == b[1::-1] + b[2:]
