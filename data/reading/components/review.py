"""What a set of rules makes of some texts, for the user to check."""

from dataclasses import dataclass

import pandas as pd

from data.reading.components.matching import classify
from data.reading.components.proposal import candidate_words
from data.reading.components.rules import Rules

_WORDS_SHOWN = 30
_TEXTS_SEARCHED = 20_000  # the commonest unmatched texts, in which the words to show are counted


@dataclass(frozen=True, eq=False)
class RuleReview:
    components: pd.DataFrame  # by name, most rows first: `rows`, `words` (the most used first) and an `example`
    unmatched_rows: int
    unmatched_words: pd.DataFrame  # the commonest of those rows: `word`, `rows` and an `example`


def review(texts: pd.Series, rules: Rules) -> RuleReview:
    """Return each component's rows and commonest text, and the commonest words of the rows that no rule matches."""
    distinct = texts[texts != ""].value_counts().rename_axis("example").reset_index(name="rows")
    distinct = distinct.join(classify(distinct["example"], rules))
    matched, unmatched = distinct[distinct["word"] != ""], distinct[distinct["word"] == ""]
    uses = matched.groupby("word")["rows"].sum().to_dict()
    components = _tally(matched, "component").reindex(list(rules)).fillna({"rows": 0, "example": ""})
    components["words"] = [sorted(words, key=lambda word: -uses.get(word, 0)) for words in rules.values()]
    searched = unmatched.head(_TEXTS_SEARCHED).reset_index(drop=True)
    words = candidate_words(searched["example"]).join(searched[["rows", "example"]], on="text")
    return RuleReview(
        components.astype({"rows": int}).sort_values("rows", ascending=False, kind="stable"),
        int(unmatched["rows"].sum()),
        _tally(words, "word").nlargest(_WORDS_SHOWN, "rows").reset_index(),
    )


def _tally(texts: pd.DataFrame, by: str) -> pd.DataFrame:
    return texts.groupby(by).agg(rows=("rows", "sum"), example=("example", "first"))
