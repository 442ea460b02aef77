"""What the reader may ask about a file, and what the user has answered."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Self

EVERY_TABLE = ""


@dataclass(frozen=True)
class Question:
    """Something that a file leaves open. `topic` is the name of a flag, such as "date-order" or "column date"."""

    topic: str
    message: str
    options: Mapping[str, str]  # each answer, with its description

    @property
    def flag(self) -> str:
        """The command-line option that answers it."""
        name, _, subject = self.topic.partition(" ")
        choices = "NAME" if name == "column" else "|".join(self.options)
        if not subject:
            return f"--{name} {choices}"
        return f'--{name} "{subject}={choices}"' if " " in subject else f"--{name} {subject}={choices}"


@dataclass(frozen=True)
class Answers:
    """Answers by scope, then by topic.

    A scope is `EVERY_TABLE`, the name of a file or sheet, or a table's signature. A signature stands for
    the table's headers, so it finds next week's export whatever that is called.
    """

    scopes: Mapping[str, Mapping[str, str]] = field(default_factory=dict)

    def __or__(self, newer: Self) -> Self:
        """These answers with `newer` laid over them."""
        names = {**self.scopes, **newer.scopes}
        return type(self)({n: {**self.scopes.get(n, {}), **newer.scopes.get(n, {})} for n in names})

    def __hash__(self) -> int:
        return hash(self.to_json())

    def to_json(self) -> str:
        return json.dumps(self.scopes, sort_keys=True)

    @classmethod
    def from_json(cls, text: str) -> Self:
        return cls(json.loads(text))


NO_ANSWERS = Answers()
