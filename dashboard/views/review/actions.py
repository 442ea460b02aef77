"""The meeting's actions: adding, editing, finishing and reopening them, and whether they worked."""

from datetime import date, timedelta
from typing import Any

import streamlit as st

from core.forecasting.fixes import FixVerdict
from dashboard.analysis.review import Review
from dashboard.analysis.review.actions import subject
from dashboard.analysis.review.alerts import Alert, LikelyRise
from dashboard.output import text
from dashboard.output.review.actions import VERDICTS, about, fix_sentence
from dashboard.output.review.alerts import sentence
from dashboard.views.shared import layout
from data.model.notes import InputError
from data.store import Action, Store

_FINISHED_IN_VIEW = 3
_USUAL_TERM = timedelta(14)
_EARLIEST = date(1900, 1, 1)  # the date widget's own default allows only ten years back
_COLOURS = {FixVerdict.WORKED: "green", FixVerdict.PEAK_OVER: "blue", FixVerdict.NO_EFFECT: "red"}


def show(store: Store, review: Review) -> None:
    """List the open actions, and then the finished ones with their results."""
    with st.container(horizontal=True, vertical_alignment="center"):
        layout.heading("Open actions" if review.actions else "No open actions")
        st.space("stretch")
        if st.button("New action", icon=":material/add:"):
            _new(store, review)
    with st.container(gap="xsmall"):
        for action in review.actions:
            _open_row(store, review, action)
    if not review.finished:
        return
    layout.heading("Finished actions")
    with st.container(gap="xsmall"):
        for action in review.finished[:_FINISHED_IN_VIEW]:
            _finished_row(store, review, action)
    if older := review.finished[_FINISHED_IN_VIEW:]:
        more = st.expander(text.counted(len(older), "earlier action"), type="compact", key="older", on_change="rerun")
        with more, st.container(gap="xsmall"):
            for action in older if more.open else ():
                _finished_row(store, review, action)


def latest_fix(review: Review) -> None:
    """Say whether the latest fix worked, if there is one to judge."""
    for action in review.finished[:_FINISHED_IN_VIEW]:
        if verdict := _verdict(review, action):
            layout.heading("Did the fix work?")
            st.markdown(f"{text.plain(about(action))}: {verdict}")
            return


@st.dialog("What shall be done?")
def on_alert(store: Store, review: Review, alert: Alert) -> None:
    """Ask for an action on an alert, or an acknowledgement of it."""
    st.markdown(text.plain(sentence(alert)))
    with st.form("action", border=False):
        fields = _fields(None)
        with st.container(horizontal=True):
            added = st.form_submit_button("Add the action", type="primary")
            # To acknowledge a likely rise would also bury the alert that it may become.
            acknowledged = not isinstance(alert, LikelyRise) and st.form_submit_button(
                "Only acknowledge", help="It moves down the list for three months."
            )
    where: dict[str, Any] = {"topic": alert.topic, "component": alert.component, "asset": alert.asset}
    if acknowledged or (added and _is_complete(fields)):
        fields["due"] = fields["due"] if added else None
        store.add_action("action" if added else "acknowledged", **where, **fields, as_of=review.day)
        st.rerun()
    standing = review.decision(alert)
    if standing and standing.kind == "acknowledged" and st.button("Withdraw the acknowledgement", type="tertiary"):
        store.delete_action(standing.id)
        st.rerun()


def _open_row(store: Store, review: Review, action: Action) -> None:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        late = " :red-badge[Overdue]" if action.due and action.due < date.today() else ""
        st.markdown(_title(action, f"due {text.day(action.due)}" if action.due else "") + late, width="stretch")
        if st.button("Edit", key=f"edit {action.id}", type="tertiary", icon=":material/edit:"):
            _edit(store, review, action)
        if st.button("Done", key=f"done {action.id}", type="tertiary", icon=":material/check:"):
            _finish(store, action)


def _finished_row(store: Store, review: Review, action: Action) -> None:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        title = _title(action, f"done {text.day(action.done_on or action.as_of)}")
        st.markdown("  \n".join(filter(None, [title, _verdict(review, action)])), width="stretch")
        if st.button("Edit", key=f"edit {action.id}", type="tertiary", icon=":material/edit:"):
            _edit(store, review, action)
        if st.button("Reopen", key=f"reopen {action.id}", type="tertiary", icon=":material/undo:"):
            store.reopen_action(action.id)
            st.rerun()


def _title(action: Action, when: str) -> str:
    details = " · ".join(filter(None, [about(action), action.owner, when]))
    return f"**{text.plain(action.text)}** · {text.plain(details)}"


def _verdict(review: Review, action: Action) -> str:
    if not (result := review.fix_result(action)):
        return ""
    badge = f":{_COLOURS.get(result.verdict, 'gray')}-badge[{VERDICTS[result.verdict]}]"
    return f"{badge} {text.plain(fix_sentence(result))}"


@st.dialog("What shall be done?")
def _new(store: Store, review: Review) -> None:
    with st.form("action", border=False):
        fields = _fields(None) | _subject(review, None)
        added = st.form_submit_button("Add the action", type="primary")
    if added and _is_complete(fields):
        store.add_action("action", "", **fields, as_of=review.day)
        st.rerun()


@st.dialog("Edit the action")
def _edit(store: Store, review: Review, action: Action) -> None:
    with st.form(f"action {action.id}", border=False):
        fields = _fields(action) | ({} if action.topic else _subject(review, action))
        if action.done_on:
            fields["done_on"] = _done_on(action.done_on)
        with st.container(horizontal=True):
            saved = st.form_submit_button("Save", type="primary")
            deleted = not action.finished_at and st.form_submit_button("Delete")
    try:
        if deleted:
            store.delete_action(action.id)
        elif saved and _is_complete(fields):
            store.edit_action(action, **fields)
        else:
            return
        st.rerun()
    except InputError as error:
        st.error(text.plain(str(error)))


@st.dialog("Mark the action as done")
def _finish(store: Store, action: Action) -> None:
    st.markdown(text.plain(action.text))
    with st.form(f"finish {action.id}", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        done_on = _done_on(date.today())  # its calendar opens below, clear of the button
        finished = st.form_submit_button("Mark as done", type="primary")
    try:
        if finished:
            store.finish_action(action.id, done_on)
            st.rerun()
    except InputError as error:
        st.error(text.plain(str(error)))


def _fields(action: Action | None) -> dict[str, Any]:
    """Draw the description, owner and due date of an action, or of a new one."""
    description = st.text_input("Action", action.text if action else "", max_chars=300)
    left, right = st.columns(2)  # the calendar opens on focus, and must not cover the buttons
    owner = left.text_input("Owner", action.owner if action else "", max_chars=80)
    due = right.date_input("Due", action.due if action else date.today() + _USUAL_TERM, format="YYYY-MM-DD")
    return {"text": description.strip(), "owner": owner.strip(), "due": due}


def _subject(review: Review, action: Action | None) -> dict[str, Any]:
    """Draw the choice of the component and asset whose failures will show whether the action worked."""
    fleet, chosen = review.whole_fleet, {}
    names = {"component": list(fleet.components), "asset": list(fleet.assets.all_names)}
    for column, field, name in zip(st.columns(2), names, subject(action) if action else (None, None), strict=True):
        options = list(dict.fromkeys(["", *names[field], name or ""]))
        picked = column.selectbox(field.capitalize(), options, options.index(name or ""), lambda name: name or "Any")
        chosen[field] = picked or None
    st.caption("Name a component, an asset or both, and later reviews will say whether the action worked.")
    return chosen


def _done_on(day: date) -> date:
    hint = "The failures after this day show whether it worked."
    return st.date_input("In place since", day, min_value=_EARLIEST, format="YYYY-MM-DD", help=hint)


def _is_complete(fields: dict[str, Any]) -> bool:
    if not (complete := bool(fields["text"] and fields["owner"])):
        st.error("An action needs a description and an owner.")
    return complete
