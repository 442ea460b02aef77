"""Texts cut into words, so that case, accents, punctuation and plurals do not count.

Saved rules are matched through these functions, so a change here changes how stored fleets are classed.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

_PAUSE = ","  # stands for the punctuation that parts two phrases
_TIDYING = {r"[\p{Mn}'’]": "", r"[,;:()]|\.$|^-$": f" {_PAUSE} ", rf"[^\pL\pN\pM{_PAUSE} ]": " "}
_PLURALS = {r"(..)ies$": r"\1y", r"(..)ie$": r"\1y", r"(ss|x|ch|sh)es$": r"\1", r"(..[^s])s$": r"\1"}


@dataclass(frozen=True, eq=False)
class Words:
    """The words of many texts, end to end."""

    text: np.ndarray  # for each word, the number of its text
    code: np.ndarray  # for each word, its place in `vocabulary`
    vocabulary: pd.Index  # the distinct words, in the singular
    written: pd.Index  # each of those as it is first written


def split(texts: Iterable[str]) -> Words:
    """Return the words of `texts`."""
    plain = pa.array(texts if isinstance(texts, pd.Series | pd.Index) else list(texts), pa.large_string())
    if isinstance(plain, pa.ChunkedArray):
        plain = plain.combine_chunks()
    # Tidying is slow, so it is done once for each distinct piece between spaces.
    of_text = pc.ascii_split_whitespace(plain)
    pieces = of_text.flatten().dictionary_encode()
    of_piece = pc.ascii_split_whitespace(
        _replace(pc.utf8_lower(pc.utf8_normalize(pieces.dictionary, "NFKD")), _TIDYING)
    )
    of_piece = of_piece.take(pieces.indices)
    found = of_piece.flatten()
    filled = pc.not_equal(found, "")
    spelt = found.filter(filled).dictionary_encode()
    codes, vocabulary = pd.factorize(_replace(spelt.dictionary, _PLURALS).to_pandas())
    written = spelt.dictionary.take(np.unique(codes, return_index=True)[1]).to_pandas()
    text = of_text.value_parent_indices().take(of_piece.value_parent_indices().filter(filled))
    return Words(text.to_numpy(), codes[spelt.indices.to_numpy()], vocabulary, pd.Index(written))


def phrases(texts: Iterable[str]) -> list[tuple[str, ...]]:
    """Return the words of each of a few short texts, such as those of the rules."""
    return list(_phrases(tuple(texts)))


@lru_cache(maxsize=64)  # the glossary's lists come up for every column of every sheet
def _phrases(texts: tuple[str, ...]) -> list[tuple[str, ...]]:
    words = split(texts)
    found: list[tuple[str, ...]] = [()] * len(texts)
    for text, word in zip(words.text.tolist(), words.vocabulary[words.code].tolist(), strict=True):
        found[text] += (word,) * (word != _PAUSE)
    return found


def _replace(texts: pa.Array, replacements: dict[str, str]) -> pa.Array:
    for pattern, replacement in replacements.items():
        texts = pc.replace_substring_regex(texts, pattern, replacement)
    return texts
