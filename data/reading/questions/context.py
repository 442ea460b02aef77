"""The record of reading one table: what was answered, decided, asked and noted on the way."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from itertools import islice

from data.notes import Note
from data.reading.questions.answers import OPTIONS, Question


@dataclass
class ReadContext:
    place: str  # the file, with its sheet
    answers: Mapping[str, str]
    understood: dict[str, str] = field(default_factory=dict)
    learned: dict[str, str] = field(default_factory=dict)  # what is worth knowing for the next export
    questions: dict[str, Question] = field(default_factory=dict)
    notes: list[Note] = field(default_factory=list)

    def settle(self, topic: str, guess: str) -> str:
        """The user's answer if there is one, else `guess`."""
        if topic in self.answers:
            return self.learn(topic, self.answers[topic])
        self.understood[topic] = guess
        return guess

    def learn(self, topic: str, value: str) -> str:
        self.understood[topic] = self.learned[topic] = value
        return value

    def ask(self, topic: str, message: str, options: Mapping[str, str] | None = None) -> None:
        options = options or OPTIONS[topic.partition(" ")[0]]
        self.questions.setdefault(topic, Question(topic, f"{self.place}: {message}", options))

    def inform(self, message: str) -> None:
        self.notes.append(Note("info", f"{self.place}: {message}"))

    def warn(self, message: str) -> None:
        self.notes.append(Note("warning", f"{self.place}: {message}"))


def listed(items: Collection[object], most: int = 5) -> str:
    """`a, b and c`, or `a, b and 7 more`."""
    words = [str(item) for item in islice(items, most)]
    if len(items) > most:
        words.append(f"{len(items) - most:,} more")
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def name_rows(numbers: Collection[int]) -> str:
    return f"row {listed(numbers)}" if len(numbers) == 1 else f"rows {listed(numbers)}"


def quoted(cell: str) -> str:
    return f'"{cell}"' if len(cell) <= 60 else f'"{cell[:57]}…"'
