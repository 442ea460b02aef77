"""Answers many questions about past periods, each only once, and on two cores where that pays."""

import time
from collections.abc import Sequence
from functools import partial
from typing import Any

from dashboard.analysis.progress import Progress
from dashboard.analysis.replay import second_process
from dashboard.analysis.replay.origins import Origins, PastQuestion

_TRIAL_SECONDS = 0.5  # of work, from which the rest is estimated
_LEAST_SHARED_SECONDS = 4  # a second process needs one or two to start
_LEAST_STARTED_AHEAD = 300  # questions, which take about that long


def answers(questions: Sequence[PastQuestion], progress: Progress) -> list[Any]:
    """Return the answer to each question. They concern one scope, and those with the same start are neighbours."""
    origins, found, began, shared = Origins(), {}, time.perf_counter(), False

    def answer(question: PastQuestion) -> Any:
        return question.component.cached(question.key, partial(_taken_or_computed, question, origins))

    for done, question in enumerate(progress(questions, "Replaying past forecasts")):
        if not second_process.is_answering(question):
            found[question] = answer(question)
        seconds, left = time.perf_counter() - began, len(questions) - done - 1
        if not shared and seconds > _TRIAL_SECONDS and seconds / (done + 1) * left > _LEAST_SHARED_SECONDS:
            second_process.offer(_unanswered(questions[done + 1 :]))
            shared = True
    return [found[question] if question in found else answer(question) for question in questions]


def start_ahead(questions: Sequence[PastQuestion]) -> None:
    """Let a second process begin on questions that `answers` will be given later, the last of them first."""
    if len(questions) >= _LEAST_STARTED_AHEAD and len(waiting := _unanswered(questions)) >= _LEAST_STARTED_AHEAD:
        second_process.offer(waiting)


def _unanswered(questions: Sequence[PastQuestion]) -> list[PastQuestion]:
    return [question for question in questions if not question.component.has_cached(question.key)]


def _taken_or_computed(question: PastQuestion, origins: Origins) -> Any:
    answered = second_process.take(question)
    return answered[0] if answered else origins.answer(question)
