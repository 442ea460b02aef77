"""The control that settles a note or an error: a setting is saved, and an answer has the stored files read again."""

from collections.abc import Callable
from datetime import date
from functools import partial

import streamlit as st

from dashboard import text
from dashboard.views import controls, session, setting_controls
from data.days import date_of
from data.notes import InputError, Remedy
from data.reading import Answers
from data.reading.questions.answers import OPTIONS, OpenQuestions
from data.store import Store

Action = tuple[str, Callable[[], object]]  # a button's label, and what it does

_TYPED: dict[str, Callable[[str], object]] = {"fleet_size": int, "in_service": int, "meter": float, "records_from": str}
_CHOSEN = ("clock", "histories_end", "late_log")
_TABLES = ("assets", "usage", "components")
_IN_THE_TOOLBAR = ("as_of", "only")


def control(remedy: Remedy, store: Store, key: str) -> None:
    """A button for the suggested value, and where one button cannot cover the choices, a way to give another."""
    topic, name = remedy.topic, remedy.topic.partition(" ")[0]
    if topic == "late_log" or (topic == "records_from" and remedy.value):
        _late_log(store, remedy.value if topic == "records_from" else None, key)
        return
    if remedy.value is not None:
        suggestion(remedy, store, key)
    if topic in _TYPED or (topic in _CHOSEN and remedy.value is None):
        setting_controls.show(topic, store, key=f"{key} {topic}", label_visibility="collapsed")
    elif topic in _TABLES:
        _open_data_page(f"Add the {topic} table", "Add files", key)
    elif remedy.value is not None or topic in _IN_THE_TOOLBAR:
        return
    elif topic == "same":
        _open_data_page("Merge names", "Spellings", key)
    elif name in OPTIONS and (name != "event" or name != topic):
        _choose_answer(remedy, store, key)
    else:
        _open_data_page("Change the reading", "Reading", key)


def suggestion(remedy: Remedy, store: Store, key: str) -> None:
    """The button that applies a remedy's suggested value."""
    _button(*_action(remedy, store), f"{key} {remedy}")


def _action(remedy: Remedy, store: Store) -> Action:
    topic, value = remedy.topic, remedy.value or ""
    left, _, right = value.partition("=")
    if topic == "as_of":
        return f"Show as of {text.day(date.fromisoformat(value))}", partial(session.relink, as_of=value)
    if topic == "only":
        return f"Show only {right}", partial(session.relink, only=[value])
    if topic == "same":
        return f"Count {left} as {right}", partial(store.merge_names, [(left, right)])
    if topic in _TYPED or topic in _CHOSEN:
        saved = _TYPED.get(topic, str)(value)
        return _setting_label(topic, value, store), partial(
            setting_controls.save, store, topic, saved, store.settings()
        )
    return _answer_label(topic, value), partial(_reread, store, remedy, value)


def _setting_label(topic: str, value: str, store: Store) -> str:
    if topic == "clock":
        unit = session.workbench(store).records.fleet.unit if value == "meter" else value
        return f"Count life in {text.units(unit or 'time')}"
    labels = {"histories_end": "End each at its last event", "in_service": f"{value} are in service"}
    return labels.get(topic, f"Use {value}")


def _answer_label(topic: str, value: str) -> str:
    name, _, subject = topic.partition(" ")
    if name == "column":
        role = subject.replace("_", " ")
        return f"Use {value} as the {role}" if value else f"Use no {role} column"
    if name == "where":
        return f"Keep only {subject}" if value else f"Drop the filter {subject}"
    if name == "components-from":
        return f"Find components in {value}" if value else "Use no free text"
    choice = OPTIONS.get(name, {}).get(value, f"Use {value or subject}")
    return f"{'Other codes' if subject == '*' else subject}: {choice}" if name == "event" else choice


def _late_log(store: Store, start: str | None, key: str) -> None:
    """Both answers to whether failures are missing before the log's first record."""
    start = start or date_of(session.workbench(store).records.events.day.min()).isoformat()
    for label, name, value in [("The log starts there", "records_from", start), ("Nothing failed", "late_log", "no")]:
        _button(label, partial(setting_controls.save, store, name, value, store.settings()), f"{key} {name}")


def _choose_answer(remedy: Remedy, store: Store, key: str) -> None:
    options = OPTIONS[remedy.topic.partition(" ")[0]]
    controls.tied(
        st.selectbox,
        f"{key} {remedy}",
        None,
        partial(_reread, store, remedy),
        label=text.plain(remedy.topic),
        label_visibility="collapsed",
        options=list(options),
        format_func=options.get,
        index=None,
        placeholder="Read it as…",
        width=220,
    )


def _reread(store: Store, remedy: Remedy, answer: str) -> None:
    try:
        store.reread(Answers({remedy.scope: {remedy.topic: answer}}))
    except OpenQuestions as error:
        advice = "Nothing was changed, as that raises a question. Answer both on the Data page, under Reading."
        raise InputError(f"{advice} {error}") from error


def _button(label: str, act: Callable[[], object], key: str) -> None:
    """A button that acts on what was seen when it was drawn. If that is refused, the page says why."""
    st.button(text.plain(label), key=key, on_click=controls.attempt, args=(act,))


def _open_data_page(label: str, tab: str, key: str) -> None:
    if st.button(label, key=f"{key} {tab}", on_click=st.session_state.update, args=({"data tab": tab},)):
        st.switch_page("views/data/page.py", query_params=session.link())
