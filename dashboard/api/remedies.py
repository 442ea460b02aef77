"""The flags that settle notes, questions and errors, quoted so that they can be pasted into a shell.

They are here, below the commands, because the messages in the JSON documents end with them.
"""

import shlex
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from dashboard.api.validation import InvalidArgument
from data.model.notes import InputError, Note, Remedy
from data.reading.questions.answers import EVERY_TABLE, FIRST_RULES, NO_COLUMN, RULES, OpenQuestions, Question
from data.store import Damaged

# What stands for the value of a flag when none is suggested.
_PLACEHOLDERS = {"column": "NAME", "event": "KIND"} | dict.fromkeys(["assets", "usage", "components"], "FILE")
_MOST_CHOICES = 12  # about one line of a terminal


def flag(topic: str, value: str | None = None, scope: str = EVERY_TABLE) -> str:
    """Return the flag that gives `value` for an answer's or a setting's `topic`. Without a value, its name."""
    name, argument = _name_and_argument(topic, value, scope)
    return option(name, argument) if argument is not None else f"--{name}"


def _name_and_argument(topic: str, value: str | None, scope: str) -> tuple[str, str | None]:
    name, _, subject = topic.partition(" ")
    name = name.replace("_", "-")
    if name == "sheet":
        argument, scope = subject or value, scope.partition(", sheet ")[0]
    elif name == "where":
        name, argument = "no-where" if value == "" else name, subject or None
    elif name == RULES:
        argument = "first" if value == FIRST_RULES else "current"
    elif subject:
        argument = f"{subject}={_PLACEHOLDERS[name] if value is None else value}"
    else:
        argument = _PLACEHOLDERS.get(name) if value is None else value
    return name, f"{scope}:{argument}" if scope and argument is not None else argument


def option(name: str, argument: str) -> str:
    """Return a flag with its argument, quoted for a shell."""
    return f"--{name.replace('_', '-')}{'=' if argument.startswith('-') else ' '}{shlex.quote(argument)}"


def suggestions(question: Question, several_files: bool) -> list[tuple[str, str | None]]:
    """Return the name and argument of each flag that settles a question in the likeliest way."""
    scope = _scope(question.scope, several_files)
    return [_name_and_argument(topic, value, scope) for topic, value in question.suggested.items()]


def suggested_flags(question: Question, several_files: bool) -> str:
    """Return the suggestions as text for a shell."""
    return " ".join(_flags(question.suggested, _scope(question.scope, several_files)))


def with_flags(notes: Iterable[Note], several_files: bool) -> list[Note]:
    """Return the notes, each message ending with the flag of its remedy."""
    return [replace(note, message=_ending_with(note.message, note.remedy, several_files)) for note in notes]


def explain(error: InputError, several_files: bool) -> str:
    """Return an error's message, with the flags that put it right."""
    if isinstance(error, InvalidArgument):
        return f"Argument --{error.name.replace('_', '-')}: {error.reason}."
    if isinstance(error, Damaged):
        return f"{error} Run: fleetlife check {option('fleet', str(error.path))} --repair"
    if isinstance(error, OpenQuestions):
        return questions_message(error.questions, several_files)
    return _ending_with(str(error), error.remedy, several_files)


def questions_message(questions: Sequence[Question], several_files: bool) -> str:
    """Return all open questions, each with its suggested flags and the other choices."""
    count = "One question is" if len(questions) == 1 else f"{len(questions)} questions are"
    lines = [f"{count} open."]
    for number, question in enumerate(questions, 1):
        lines += [
            f"\n{number}. {question.message}",
            f"   Suggested: {suggested_flags(question, several_files)}",
            f"   Choices: {_choices(question)}",
        ]
    if len(questions) > 1:
        every = [text for q in questions for text in _flags(q.suggested, _scope(q.scope, several_files))]
        lines.append(f"\nIf all the suggestions are right, add: {' '.join(dict.fromkeys(every))}")
    return "\n".join(lines)


def _flags(answers: Mapping[str, str], scope: str) -> list[str]:
    return [flag(topic, value, scope) for topic, value in answers.items()]


def _scope(place: str, several_files: bool) -> str:
    """Return the file or sheet that an answer must name: none if there is no other."""
    return place if several_files or ", sheet " in place else EVERY_TABLE


def _choices(question: Question) -> str:
    choices = ["nothing (for none)" if choice == NO_COLUMN else choice for choice in question.options]
    return ", ".join(choices[:_MOST_CHOICES]) + (", …" if len(choices) > _MOST_CHOICES else "")


def _ending_with(message: str, remedy: Remedy | None, several_files: bool) -> str:
    if remedy is None:
        return message
    sentence = message.rstrip(".")
    given = flag(remedy.topic, remedy.value, _scope(remedy.scope, several_files))
    return f"{sentence} ({given}){message[len(sentence) :]}"
