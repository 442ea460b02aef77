"""What is open about a reading: its questions and its warnings, each with the control that settles it."""

from collections import defaultdict

import streamlit as st

from dashboard.notes import NoteGroup
from dashboard.text import plain
from dashboard.views.data.confirm import details
from dashboard.views.data.confirm.batch import Batch
from dashboard.views.data.confirm.choices import TEXT_RULES, Choices, describe
from data.notes import Remedy
from data.reading import Question
from data.reading.questions.context import listed

_MOST_CODE_QUESTIONS = 3  # more are asked as one, beside the table of codes
_MOST_LISTED = 60  # notes of one kind


def words(message: str, batch: Batch) -> str:
    """A message as Markdown, without the file's name where the card has only one."""
    return plain(message.removeprefix(f"{batch.first.place}: ") if len(batch.readings) == 1 else message)


def asked(batch: Batch) -> list[Question]:
    """The open questions, with many about single codes made one."""
    codes = [question for question in batch.questions if question.code == "event"]
    if len(codes) <= _MOST_CODE_QUESTIONS:
        return batch.questions
    suggested = {topic: value for question in codes for topic, value in question.suggested.items()}
    together = Question("event", f"What do these {len(codes):,} event codes mean?", {}, suggested)
    return [question for question in batch.questions if question.code != "event"] + [together]


def questions(choices: Choices) -> None:
    for question in asked(choices.batch):
        with st.container(border=True, gap="xsmall"):
            message = question.message
            for place in choices.batch.places:
                message = message.removeprefix(f"{place}: ")
            st.markdown(f":orange[:material/help:] {plain(message)}")
            with st.container(horizontal=True, vertical_alignment="center"):
                st.markdown(f"**Suggested:** {plain(_suggestion(question, choices))}", width="stretch")
                choices.button("Accept", f"accept {question.topic}", question.suggested, type="primary")
                if question.options:
                    look = {"label": plain(message), "label_visibility": "collapsed", "placeholder": "Or choose"}
                    choices.select(question.topic, question.options, "question", value=None, width=210, **look)


def _suggestion(question: Question, choices: Choices) -> str:
    """The suggested answers as sentences, with the event codes gathered by kind."""
    sentences, kinds = [], defaultdict(list)
    for topic, value in question.suggested.items():
        answer = describe(value, question.options if topic == question.topic else choices.options(topic))
        if topic == question.topic:
            sentences.append(answer)
        elif topic.startswith("event "):
            kinds[answer.partition(":")[0]].append(choices.label(topic))
        else:
            sentences.append(f"{choices.label(topic)}: {answer}")
    sentences += [f"{kind}: {listed(codes, 3)}" for kind, codes in kinds.items()]
    return ". ".join(sentences) + "."


def warnings(choices: Choices) -> None:
    for number, group in enumerate(choices.batch.warnings):
        _note(group, choices, f"warning {number}")


def other_notes(choices: Choices) -> None:
    for number, group in enumerate(choices.batch.notes[len(choices.batch.warnings) :]):
        _note(group, choices, f"note {number}")


def _note(group: NoteGroup, choices: Choices, name: str) -> None:
    mark = ":orange[:material/warning:]" if group.is_warning else ":gray[:material/info:]"
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.markdown(f"{mark} :small[{words(group.worst.message, choices.batch)}]", width="stretch")
        if group.others:
            with st.popover(group.others, type="tertiary", key=f"{choices.key} {name} others"):
                st.markdown("\n".join(f"- {plain(note.message)}" for note in group.notes[1:_MOST_LISTED]))
        if remedy := group.worst.remedy:
            _remedy(remedy, choices, name)


def _remedy(remedy: Remedy, choices: Choices, name: str) -> None:
    """A list of the answers, which holds for the whole card. A fleet's settings are offered beside its results."""
    if remedy.topic == TEXT_RULES:
        details.rules_button(choices, name)
    elif choices.options(remedy.topic):
        choices.select(remedy.topic, place=name, width=210)
