"""The rules that name components, and the JSON in which they are saved and exchanged."""

import json
from collections.abc import Mapping, Sequence

from data.model.notes import InputError, Remedy
from data.model.tables import fold
from data.reading.components.words import phrases
from data.reading.questions.context import quoted

Rules = Mapping[str, Sequence[str]]  # each component's words and phrases

TOPIC = "component-rules"
UNCLASSIFIED = "Unclassified"  # the component of a text that no rule matches
WEAK = "?"  # ends a word that decides only where no other word does
_FORM = 'Give each component with a list of its words, as in {"Brakes": ["brake", "abs"]}.'


def to_json(rules: Rules) -> str:
    """Return the rules as a JSON object, with a line for each component."""
    lines = (json.dumps({name: words}, ensure_ascii=False)[1:-1] for name, words in rules.items())
    return "{\n  " + ",\n  ".join(lines) + "\n}"


def from_json(text: str) -> Rules:
    """Return the rules in `text`. Raises InputError if they are malformed or contradict each other."""
    try:
        pairs = json.loads(text.removeprefix("\ufeff"), object_pairs_hook=tuple)
    except json.JSONDecodeError as error:
        raise _refusal(f"The component rules are not valid JSON at line {error.lineno}. {_FORM}") from None
    if not isinstance(pairs, tuple):
        raise _refusal(f"The component rules are not a JSON object. {_FORM}")
    for name, words in pairs:
        if not isinstance(words, list) or not all(isinstance(word, str) for word in words):
            raise _refusal(f"The rule for {quoted(name)} is not a list of words. {_FORM}")
    return checked(pairs)


def checked(pairs: Sequence[tuple[str, Sequence[str]]]) -> Rules:
    """Return rules from pairs of a component and its words, joining one component's pairs whatever its case."""
    spellings = {fold(name): " ".join(name.split()) for name, _ in reversed(pairs)}
    given = [(spellings[fold(name)], word.strip()) for name, words in pairs for word in words]
    if not given:
        raise _refusal("The component rules hold no word. Give at least one component with a word.")
    rules: dict[str, list[str]] = {}
    owners: dict[tuple[str, ...], str] = {}
    for (name, word), phrase in zip(given, phrases(word for _, word in given), strict=True):
        if not name:
            raise _refusal(f"The word {quoted(word)} has no component. Name one, or remove the word.")
        if not phrase:
            raise _refusal(f"{quoted(word)}, under {quoted(name)}, has no letter or digit. Remove it.")
        if phrase not in owners:
            owners[phrase] = name
            rules.setdefault(name, []).append(word)
        elif owners[phrase] != name:
            raise _refusal(
                f"The word {quoted(word.removesuffix(WEAK))} stands under both {quoted(owners[phrase])} and "
                f"{quoted(name)}. Remove it from one of them."
            )
    return rules


def split_list(text: str) -> list[str]:
    """Return the words and phrases in a list that is written with commas."""
    return [" ".join(word.split()) for word in text.split(",") if word.strip()]


def _refusal(message: str) -> InputError:
    return InputError(message, Remedy(TOPIC))
