"""A reading's open questions and warnings, each with the control that settles it."""

from collections import defaultdict
from collections.abc import Sequence

import streamlit as st

from dashboard.output.notes import NoteGroup
from dashboard.output.text import plain
from dashboard.views.data.confirm import details
from dashboard.views.data.confirm.batch import Batch
from dashboard.views.data.confirm.choices import KINDS, TEXT_COLUMN, TEXT_RULES, Choices, describe
from data.model.notes import Remedy
from data.reading import Question
from data.reading.parsing.event_codes import code_of
from data.reading.questions.context import listed

_MOST_CODE_QUESTIONS = 3  # more are asked as one, beside the table of codes
_MOST_LISTED = 60  # notes of one kind


def words(message: str, batch: Batch) -> str:
    """Return a message as Markdown, without the file name that the card's title already gives."""
    if len(batch.readings) == 1:
        return plain(message.removeprefix(f"{batch.first.place}: "))
    in_one_file = all(reading.file == batch.first.file for reading in batch.readings)
    return plain(message.replace(f"{batch.first.file}, sheet ", "Sheet ", in_one_file))


def asked(batch: Batch) -> list[Question]:
    """Return the open questions. Many questions about single event codes are combined into one."""
    codes = [question for question in batch.questions if question.code == "event"]
    if len(codes) <= _MOST_CODE_QUESTIONS:
        return batch.questions
    suggested = {topic: value for question in codes for topic, value in question.suggested.items()}
    together = Question("event", "What do the event codes in the table below mean?", {}, suggested)
    return [question for question in batch.questions if question.code != "event"] + [together]


def questions(choices: Choices) -> None:
    for question in asked(choices.batch):
        with st.container(border=True, gap="xsmall"):
            message = words(question.message, choices.batch)
            st.markdown(message)
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                st.markdown(f"**Suggested:** {plain(_suggestion(question, choices))}", width="stretch")
                choices.button("Accept", f"accept {question.topic}", question.suggested, type="primary")
                if question.options:
                    look = {"label": message, "label_visibility": "collapsed", "placeholder": "Or choose"}
                    choices.select(question.topic, question.options, "question", value=None, width=230, **look)


def _suggestion(question: Question, choices: Choices) -> str:
    """The suggested answers as sentences, with the event codes gathered by kind."""
    sentences, kinds = [], defaultdict(list)
    for topic, value in question.suggested.items():
        if topic.startswith("event "):
            kinds[describe(value, KINDS)].append(choices.label(topic))
        elif topic == question.topic:
            sentences.append(describe(value, question.options))
        else:
            sentences.append(f"{choices.label(topic)}: {describe(value, choices.options(topic))}")
    sentences += [f"{kind}: {listed(codes, 3)}" for kind, codes in kinds.items()]
    return ". ".join(sentences) + "."


def in_view(batch: Batch) -> list[NoteGroup]:
    """Return the material warnings, and any note about components from text, since those shape every page."""
    rest = batch.notes[len(batch.warnings) :]
    return (
        batch.warnings + [g for g in rest if g.worst.remedy and g.worst.remedy.topic in (TEXT_COLUMN, TEXT_RULES)][:1]
    )


def folded(batch: Batch) -> list[NoteGroup]:
    shown = in_view(batch)
    return [group for group in batch.notes if group not in shown]


def notes(choices: Choices, groups: Sequence[NoteGroup], place: str) -> None:
    for number, group in enumerate(groups):
        _note(group, choices, f"{place} {number}")


def _note(group: NoteGroup, choices: Choices, name: str) -> None:
    mark = ":orange[:material/warning:]" if group.is_warning else ":gray[:material/info:]"
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.markdown(f"{mark} :small[{words(group.worst.message, choices.batch)}]", width="stretch")
        if group.others:
            with st.popover(group.others, type="tertiary", key=f"{choices.key} {name} others"):
                st.markdown(
                    "\n".join(f"- {words(note.message, choices.batch)}" for note in group.notes[1:_MOST_LISTED])
                )
        if remedy := group.worst.remedy:
            _remedy(remedy, choices, name, group in choices.batch.warnings)


def _remedy(remedy: Remedy, choices: Choices, name: str, is_warning: bool) -> None:
    """Draw the control that settles a note for the whole card. Notes about a fleet's settings get none here."""
    batch, (subject, _, code) = choices.batch, remedy.topic.partition(" ")
    topic = f"event {code_of(code)}" if subject == "event" else remedy.topic
    if topic == TEXT_RULES:
        details.rules_button(choices, name)
    elif topic == TEXT_COLUMN and remedy.value:
        choices.button("Find the components", name, {topic: remedy.value})
    elif subject == "where":
        choices.button("Apply the filter" if remedy.value else "Keep these rows", name, {topic: remedy.value or ""})
    elif topic in batch.codes and is_warning:  # the table of codes is there to correct them
        kinds = {topic: kind for topic in batch.codes if (kind := batch.understood.get(topic, "")) in KINDS}
        choices.button("The codes below are right", name, kinds)
    elif choices.options(topic):
        choices.select(topic, place=name, width=230)
