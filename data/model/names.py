"""Which names of assets and components are one name, and which only look alike."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence

import pandas as pd

from data.model.tables import fold

_FEWEST_DIGITS = 4  # 20101 is taken for 20-101, but 11 is not taken for 1-1
_SHORTEST_WORD = 4  # letters; shorter words that differ by one, such as LH and RH, are different words
_LONGEST_COMPARED = 80  # characters; a longer name is a description, and costly to compare
_SHORTEST_ASSET = 3  # characters; any shorter name is one slip from many others
_RARE = 5  # a misspelt asset has at most a fifth of the records of the asset that was meant
_USUAL_PATTERN = 0.05  # share of the assets that must be written alike for that to be a way of numbering them
_LOOKALIKES = str.maketrans("oil", "011")


def asset_key(name: str) -> tuple[str, ...]:
    """Return the runs of letters and of digits in a name, without case, spacing, punctuation or zero padding."""
    letters_joined = re.sub(r"(?<=[^\W\d_])[\W_]+(?=[^\W\d_])", "", name.casefold())
    runs = re.findall(r"\d+|[^\W\d_]+", letters_joined)
    return tuple(run.lstrip("0") or "0" for run in runs) or (fold(name),)


def commonest_first(names: pd.Series) -> list[str]:
    """Return the distinct names by falling frequency, and equally common ones in order of appearance."""
    return names.value_counts(sort=False).sort_values(ascending=False, kind="stable").index.tolist()


def commonest_spellings(names: Sequence[str]) -> dict[str, str]:
    """Map each of `names`, given commonest first, to the first that differs from it only in case and spacing."""
    first = {fold(name): name for name in reversed(names)}
    return {name: first[fold(name)] for name in names}


def in_commonest_spelling(values: pd.Series) -> pd.Series:
    """Return the values with, say, DENVER and Denver both in the commoner of their spellings."""
    return values.map(commonest_spellings(commonest_first(values)))


def asset_spellings(names: Sequence[str], listed: Collection[str] = ()) -> dict[str, str]:
    """Map each name to its asset's usual one: that of the assets table, or else the first of `names`.

    Names with one `asset_key` are one asset, unless the assets table lists more than one of them.
    """
    spellings, listed = commonest_spellings(names), {fold(name) for name in listed}
    keys = {name: asset_key(name) for name in dict.fromkeys(spellings.values())}
    punctuated = defaultdict(set)
    for name, key in keys.items():
        if re.search(r"\d[\W_]+\d", name) and len(re.findall(r"\d", name)) >= _FEWEST_DIGITS:
            punctuated[asset_key(_squeezed(name))].add(key)
    alike = defaultdict(list)
    for name, key in keys.items():
        alike[next(iter(punctuated[key])) if len(punctuated.get(key, ())) == 1 else key].append(name)
    usual: dict[str, str] = {}
    for group in alike.values():
        in_table = [name for name in group if fold(name) in listed]
        usual |= {name: name if len(in_table) > 1 else (in_table or group)[0] for name in group}
    return {name: usual[spelling] for name, spelling in spellings.items()}


def near_matches(
    names: Sequence[str] | Mapping[str, int], *, assets: bool = False, listed: Collection[str] = ()
) -> list[tuple[str, str]]:
    """Return (likely misspelling, likely meaning) for names that are at most one slip of the keyboard apart.

    `names` has the commonest first, or gives each name's number of records. Components may also differ in word order
    and plurals, but not in their numbers. An asset is suspected only if it is rare, is not `listed` in the assets
    table, and is not numbered as the others are; or if it differs from another only as `asset_spellings` allows.
    """
    counts = names if isinstance(names, Mapping) else dict.fromkeys(names, 1)
    ordered = sorted((name for name in counts if 0 < len(name) <= _LONGEST_COMPARED), key=lambda name: -counts[name])
    return list(_misspelt_assets(ordered, counts, set(listed)) if assets else _misspelt_components(ordered))


def _misspelt_components(names: Sequence[str]) -> Iterator[tuple[str, str]]:
    known = _OneEditIndex()
    for name in names:
        words = [re.sub(r"(?<=...)s$", "", word) for word in re.findall(r"[^\W_]+", name.casefold())]
        numbers = re.findall(r"\d+", name)
        forms = {"".join(words), "".join(sorted(words))} - {""}
        close = (other for form in sorted(forms) for other in known.near(form))
        meant = next((o for o in close if re.findall(r"\d+", o) == numbers and not _differ_in_a_code(name, o)), None)
        if meant:
            yield name, meant
        else:
            for form in forms:
                known.add(form, name)


def _differ_in_a_code(name: str, other: str) -> bool:
    """Return whether only short words tell the two apart, as in Pump A and Pump B."""
    ours, theirs = (set(re.findall(r"[^\W_]+", text.casefold())) for text in (name, other))
    return _squeezed(name) != _squeezed(other) and 0 < max(map(len, ours ^ theirs), default=0) < _SHORTEST_WORD


def _misspelt_assets(names: Sequence[str], counts: Mapping[str, int], listed: set[str]) -> Iterator[tuple[str, str]]:
    spellings = asset_spellings(names, listed)
    yield from ((name, usual) for name, usual in spellings.items() if name != usual)
    names = [name for name in names if spellings[name] == name]
    pattern = {name: re.sub(r"\d", "0", re.sub(r"[^\W\d_]", "a", _squeezed(name))) for name in names}
    numbered = Counter(pattern[name] for name in names if name in listed or not listed)
    usual = {shape for shape, count in numbered.items() if listed or count > max(_USUAL_PATTERN * len(names), 1)}
    suspects = [name for name in names if name not in listed and pattern[name] not in usual]
    suspects = [name for name in suspects if len(pattern[name]) >= _SHORTEST_ASSET]
    known = _OneEditIndex()
    for name in names if suspects else ():
        if name in listed or pattern[name] in usual:
            known.add(_squeezed(name), name)
    for name in suspects:
        close = [other for other in known.near(_squeezed(name)) if counts[other] >= _RARE * counts[name]]
        likely = [other for other in close if _without_slips(other) == _without_slips(name)] or close
        if len(likely) == 1 or (likely and likely is not close):
            yield name, max(likely, key=counts.__getitem__)


def _squeezed(name: str) -> str:
    """Return the letters and digits of a name, in lower case."""
    return re.sub(r"[\W_]+", "", name.casefold())


def _without_slips(name: str) -> str:
    """Return the name without the commonest typing errors: a doubled character, and O, I or L for a digit."""
    return re.sub(r"(.)\1+", r"\1", _squeezed(name).translate(_LOOKALIKES))


class _OneEditIndex:
    """Finds the texts that differ by at most one character added, dropped, changed or swapped with its neighbour."""

    def __init__(self) -> None:
        self._entries: dict[str, list[tuple[str, str]]] = defaultdict(list)

    def add(self, text: str, name: str) -> None:
        for shortened in _deletions(text):
            self._entries[shortened].append((text, name))

    def near(self, text: str) -> list[str]:
        found = (entry for shortened in _deletions(text) for entry in self._entries.get(shortened, ()))
        return list(dict.fromkeys(name for other, name in found if one_edit_apart(text, other)))


def _deletions(text: str) -> list[str]:
    return [text[:place] + text[place + 1 :] for place in range(len(text), -1, -1)]


def one_edit_apart(text: str, other: str) -> bool:
    """Return whether the texts are equal but for one character added, dropped, changed or swapped with the next."""
    if abs(len(text) - len(other)) > 1:
        return False
    differing = (place for place, (ours, theirs) in enumerate(zip(text, other, strict=False)) if ours != theirs)
    shared = next(differing, min(len(text), len(other)))
    ours, theirs = text[shared:], other[shared:]
    swapped = theirs[1:2] + theirs[:1] + theirs[2:]
    return ours[1:] in (theirs, theirs[1:]) or ours in (theirs[1:], swapped)
