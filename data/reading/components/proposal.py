"""Rules for a file that has none yet: the glossary, the file's misspellings of it, and its own frequent words."""

import numpy as np
import pandas as pd

from data.reading.components.glossary import glossary_rules, ordinary_words
from data.reading.components.matching import classify
from data.reading.components.rules import WEAK, Rules
from data.reading.components.spelling import misspellings
from data.reading.components.words import split

_SAMPLE = 20_000  # texts, which is enough to count any word that deserves a rule
_FEWEST_TEXTS, _LEAST_SHARE = 5, 0.005  # a rarer word would make a component with too few failures to analyse
_MOST_PROPOSED = 15  # as many as a person will check
_NOUN = r"\pL{3,}"
_VERB_OR_ADVERB = r".{3,}(?:ed|ing|ly)"


def propose(texts: pd.Series) -> Rules:
    """Return the rules for `texts`, before any editing."""
    texts = sample(texts)
    rules = {name: list(words) for name, words in glossary_rules(texts).items()}
    for name, word in misspellings(texts, rules):
        rules[name].append(word)
    for word in _frequent_words(texts, rules):
        rules.setdefault(word.capitalize(), []).append(word + WEAK)
    return rules


def sample(texts: pd.Series) -> pd.Series:
    """Return the texts that are not empty, or as many of them as are needed, the same ones each time."""
    texts = texts[texts != ""]
    return texts.sample(_SAMPLE, random_state=0) if len(texts) > _SAMPLE else texts


def candidate_words(texts: pd.Series) -> pd.DataFrame:
    """Return each `word` that could name a component, once for each `text` (by number) that holds it."""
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
    """Return the commonest word of the unmatched texts, then that of those still unmatched, and so on."""
    left = candidate_words(texts[classify(texts, rules)["word"] == ""])
    chosen: list[str] = []
    while len(left) and len(chosen) < _MOST_PROPOSED:
        counts = left["word"].value_counts()
        if counts.iloc[0] < max(_FEWEST_TEXTS, _LEAST_SHARE * len(texts)):
            break
        chosen.append(counts.index[0])
        left = left[~left["text"].isin(left["text"][left["word"] == chosen[-1]])]
    return chosen
