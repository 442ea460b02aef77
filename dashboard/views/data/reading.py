"""How the stored files are read, and changing an answer, with a preview of what that changes."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import streamlit as st

from dashboard.output import text
from dashboard.views.data import confirm, history
from dashboard.views.data.changes import attempt
from dashboard.views.shared import notes
from data.model.notes import InputError
from data.reading import Answers, Question
from data.reading.questions.answers import EVERY_TABLE, RULES, OpenQuestions
from data.store import Outcome, Store
from data.store.database.originals import has_first_rules

Given = dict[str, dict[str, str]]  # answers by scope, then by topic
T = TypeVar("T")


def panel(store: Store) -> None:
    state = f"{store.key} {store.revision()} {store.imports()[0].id}"
    if st.session_state.get("reading of") != state:
        st.session_state.update({"reading of": state, "reading answers": {}})
    given: Given = st.session_state["reading answers"]
    answers = Answers({scope: dict(topics) for scope, topics in given.items() if topics})
    readings = _cached("stored readings", (state, answers), lambda: store.current_readings(answers))
    with st.container():
        if answers.scopes:
            is_unsettled = not isinstance(readings, InputError) and (
                any(reading.questions for reading in readings) or confirm.has_faulty_filter(readings, given)
            )
            _decision(store, given, answers, (state, answers), is_unsettled)
        elif has_first_rules(store.answers()):
            _offer_present_rules(given)
        else:
            st.caption("Change any answer to see what it would change. Nothing is saved until you confirm.")
    if isinstance(readings, InputError):
        st.error(text.plain(str(readings)))
    else:
        confirm.show(readings, given, f"reading {state} {st.session_state.get('reading visit', 0)}")


def _offer_present_rules(given: Given) -> None:
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        st.markdown(
            "This fleet is read by the rules that it was started with. The present rules join the lines of a job, "
            "count preventive work as service, leave out cancelled orders, and keep depot and model as filters.",
            width="stretch",
        )
        st.button("Try the present rules", on_click=given.update, args=({EVERY_TABLE: {RULES: ""}},))


def _decision(store: Store, given: Given, answers: Answers, state: object, is_unsettled: bool) -> None:
    """Draw what the changed answers would do, with the buttons that save and discard them."""
    outcome = None if is_unsettled else _cached("reading preview", state, lambda: store.preview_reread(answers))
    with st.container(border=True):
        if isinstance(outcome, Outcome):
            st.markdown(f"**{text.plain(outcome.notes[0].message)}** {_counts(outcome)}")
        elif isinstance(outcome, OpenQuestions):
            _ask(outcome.questions, given)
        elif outcome:
            st.error(text.plain(str(outcome)))
        else:
            st.markdown("**Settle the questions and errors below to see what would change.**")
        with st.container(horizontal=True, vertical_alignment="center"):
            save = attempt(lambda: store.reread(answers), "The stored files were read again.")
            st.button("Save this reading", type="primary", on_click=save, disabled=not isinstance(outcome, Outcome))
            st.button("Discard", on_click=_discard)
            st.caption("It holds for later exports too. Your corrections, closed reviews and actions stay.")
        if isinstance(outcome, Outcome):
            notes.list_notes(outcome.notes[1:], key="reading note")
            if outcome.changed:
                with st.expander("The records that change", type="compact"):
                    history.list_changes(outcome)


def _counts(outcome: Outcome) -> str:
    return f"Records: {outcome.added:,} more, {outcome.updated:,} changed, {outcome.removed:,} joined or left out."


def _ask(questions: Sequence[Question], given: Given) -> None:
    """Draw the questions raised by stored files that have no card on this tab."""

    def answer(question: Question, key: str) -> None:
        given.setdefault(question.scope, {})[question.topic] = st.session_state[key]

    for question in questions:
        key = f"stored question {question.scope} {question.topic}"
        st.selectbox(
            text.plain(question.message),
            list(question.options),
            index=None,
            format_func=question.options.__getitem__,
            key=key,
            on_change=answer,
            args=(question, key),
        )


def _discard() -> None:
    st.session_state.update({"reading answers": {}, "reading visit": st.session_state.get("reading visit", 0) + 1})


def _cached(name: str, state: Any, compute: Callable[[], T]) -> T | InputError:
    """Return the result or the InputError of `compute`, which runs again only when `state` changes."""
    if st.session_state.get(name, (None,))[0] != state:
        with st.spinner("Reading the stored files…"):
            try:
                st.session_state[name] = state, compute()
            except InputError as error:
                st.session_state[name] = state, error
    return st.session_state[name][1]
