"""The control that settles a note or an error: a setting is saved, and an answer has the stored files read again."""

from collections.abc import Callable
from datetime import date
from functools import partial

import streamlit as st

from dashboard.output import text
from dashboard.views.shared import controls, session, setting_controls
from data.model.notes import InputError, Remedy
from data.model.units import UNNAMED
from data.reading import Answers
from data.reading.questions.answers import NO_COLUMN, OPTIONS, OTHER_CODES, RULES, SKIP, OpenQuestions
from data.store import Store

Action = tuple[str, Callable[[], object]]  # a button's label, and what it does

_TYPED: dict[str, Callable[[str], object]] = {"fleet_size": int, "in_service": int, "meter": float, "records_from": str}
_DATA_TABS = {  # where a remedy takes more than one control: the link's label, and the tab of the Data page
    "assets": ("Add a list of assets", "Add files"),
    "usage": ("Add a usage table", "Add files"),
    "components": ("Edit components", "Components"),
    "same": ("Merge names", "Spellings"),
}
_IN_THE_TOOLBAR = ("as_of", "horizon")


def control(remedy: Remedy, store: Store, key: str) -> None:
    """Draw a button for the suggested value. Without one, and for a number, any value can be given."""
    topic, suggested = remedy.topic, remedy.value is not None
    if topic == RULES:  # this may change every record, so it is made where there is a preview
        _open_data_page("Compare the readings", "Reading", key)
    elif topic == "late_log" or (topic == "records_from" and suggested):
        _late_log(store, remedy.value if topic == "records_from" else None, key)
    elif topic in _TYPED or (topic in setting_controls.CHOICES and not suggested):
        if suggested:
            suggestion(remedy, store, key)
        setting_controls.show(topic, store, key=f"{key} {topic}", label_visibility="collapsed")
    elif suggested:
        suggestion(remedy, store, key)
    elif topic == "only":
        _button("Show all assets", partial(session.relink, group=None, only=None), f"{key} {topic}")
    elif topic in _IN_THE_TOOLBAR:
        if topic in session.link():
            _button("Reset it", partial(session.relink, **{topic: None}), f"{key} {topic}")
    elif topic.partition(" ")[0] in OPTIONS and topic != "event":
        _choose_answer(remedy, store, key)
    else:
        _open_data_page(*_DATA_TABS.get(topic, ("Change the reading", "Reading")), key)


def suggestion(remedy: Remedy, store: Store, key: str) -> None:
    """Draw the button that applies a remedy's suggested value."""
    _button(*_action(remedy, store), f"{key} {remedy}")


def _action(remedy: Remedy, store: Store) -> Action:
    topic, value = remedy.topic, remedy.value or ""
    left, _, right = value.partition("=")
    if topic == "as_of":
        return f"Show as of {text.day(date.fromisoformat(value))}", partial(session.relink, as_of=value)
    if topic == "horizon":
        return f"Look ahead {value}", partial(session.relink, horizon=value)
    if topic == "only":
        return f"Show only {right}", partial(session.relink, only=[value])
    if topic == "same":
        return f"Count {left} as {right}", lambda: store.merge_names([(left, right)])
    if topic in _TYPED or topic in setting_controls.CHOICES:
        saved = _TYPED.get(topic, str)(value)
        return _setting_label(topic, value, store), partial(
            setting_controls.save, store, topic, saved, store.settings()
        )
    return _answer_label(topic, value), partial(_reread, store, remedy, value)


def _setting_label(topic: str, value: str, store: Store) -> str:
    if topic == "clock":
        unit = session.analysis_cache(store).fleet.unit if value == "meter" else value
        return "Count life on the meter" if unit in (None, *UNNAMED) else f"Count life in {unit}"
    labels = {"histories_end": "End each at its last event", "in_service": f"{value} are in service"}
    return labels.get(topic, f"Use {value}")


def _answer_label(topic: str, value: str) -> str:
    name, _, subject = topic.partition(" ")
    if (topic, value) == ("column id", NO_COLUMN):
        return "Count every line"
    if name == "column":
        role = subject.replace("_", " ")
        return f"Use {value} as the {role}" if value else f"Use no {role} column"
    if name == "where":
        return f"Keep only {subject}" if value else f"Drop the filter {subject}"
    if name == "components-from":
        return f"Find components in {value}" if value else "Use no free text"
    if name == "event":
        code = "the other codes" if subject == OTHER_CODES else f"“{subject}”"
        return f"Leave out {code}" if value == SKIP else f"Count {code} as {value.replace('_', ' ')}"
    if name == "unit":
        return f"It counts {value}"
    return OPTIONS.get(name, {}).get(value, f"Use {subject or value}")


def _late_log(store: Store, start: str | None, key: str) -> None:
    """Both answers to whether failures are missing before the log's first record."""
    start = start or session.analysis_cache(store).first_event_date.isoformat()
    for label, name, value in [
        ("The log starts there", "records_from", start),
        ("Nothing failed before", "late_log", "no"),
    ]:
        _button(label, partial(setting_controls.save, store, name, value, store.settings()), f"{key} {name}")


def _choose_answer(remedy: Remedy, store: Store, key: str) -> None:
    options = OPTIONS[remedy.topic.partition(" ")[0]]
    controls.bound_widget(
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
