"""The record of reading one table: what was answered, decided, asked and noted on the way."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from itertools import islice

import pandas as pd

from data.model.notes import Level, Note, Remedy
from data.reading.questions.answers import FIRST_RULES, OPTIONS, RULES, Question


@dataclass
class ReadContext:
    place: str  # the file, with its sheet
    answers: Mapping[str, str]
    understood: dict[str, str] = field(default_factory=dict)
    learned: dict[str, str] = field(default_factory=dict)  # what is worth knowing for the next export
    questions: dict[str, Question] = field(default_factory=dict)
    notes: list[Note] = field(default_factory=list)
    texts: pd.Series | None = None  # the free text that components were taken from

    @property
    def first_rules(self) -> bool:
        """Whether the table is to be read exactly as fleets of format version 1 read it."""
        return self.answers.get(RULES) == FIRST_RULES

    def fork(self, more_answers: Mapping[str, str]) -> "ReadContext":
        """Return a copy to read on with, under further answers."""
        records = (dict(self.understood), dict(self.learned), dict(self.questions), list(self.notes))
        return ReadContext(self.place, {**self.answers, **more_answers}, *records)

    def settle(self, topic: str, guess: str) -> str:
        """Return the user's answer if there is one, else `guess`."""
        if topic in self.answers:
            return self.learn(topic, self.answers[topic])
        self.understood[topic] = guess
        return guess

    def learn(self, topic: str, value: str) -> str:
        self.understood[topic] = self.learned[topic] = value
        return value

    def ask(
        self,
        topic: str,
        message: str,
        options: Mapping[str, str] | None = None,
        suggested: Mapping[str, str] | None = None,
    ) -> str:
        """Record an open question and return the answer to read on with: the first option, unless `suggested`."""
        options = options or OPTIONS[topic.partition(" ")[0]]
        suggested = suggested or {topic: next(iter(options))}
        question = Question(topic, f"{self.place}: {message}", options, suggested, self.place)
        return self.questions.setdefault(topic, question).suggested.get(topic, next(iter(options)))

    def inform(
        self, message: str, code: str = "other", remedy: Remedy | None = None, effect: float | None = None
    ) -> None:
        self._note("info", message, code, remedy, effect)

    def warn(
        self, message: str, code: str = "other", remedy: Remedy | None = None, effect: float | None = None
    ) -> None:
        self._note("warning", message, code, remedy, effect)

    def _note(self, level: Level, message: str, code: str, remedy: Remedy | None, effect: float | None) -> None:
        remedy = remedy and replace(remedy, scope=self.place)
        self.notes.append(Note(level, f"{self.place}: {message}", code, remedy, effect))


def listed(items: Collection[object], most: int = 5) -> str:
    """Return the items as `a, b and c`, or `a, b and 7 more`."""
    words = [str(item) for item in islice(items, most)]
    if len(items) > most:
        words.append(f"{len(items) - most:,} more")
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def name_rows(numbers: Collection[int]) -> str:
    return f"row {listed(numbers)}" if len(numbers) == 1 else f"rows {listed(numbers)}"


def quoted(cell: str) -> str:
    return f'"{cell}"' if len(cell) <= 60 else f'"{cell[:57]}…"'
