"""The editor of the rules that take components from free text."""

import zlib

import pandas as pd
import streamlit as st

from dashboard.output.text import counted, plain
from data.model.notes import InputError
from data.reading.components.proposal import propose
from data.reading.components.review import RuleReview, review
from data.reading.components.rules import UNCLASSIFIED, WEAK, Rules, checked, from_json, split_list, to_json

_HEIGHT = 356  # fits a dialog on a laptop screen
_HOW_RULES_MATCH = (
    "A row goes to the first component that its text names. Where two names stand together the last counts, so a "
    "“boom light” is a light. Weak words count only if no other word matches. Case and plurals do not matter. "
    "Double-click a cell to edit it, with commas between words. To merge two components, give them the same name."
)


def editor(texts: pd.Series, saved: str | None, key: str) -> str | None:
    """Show the rules `saved` (an answer "component-rules") with what they make of `texts`.

    Returns the new answer in the run in which the user applies a change, and otherwise None.
    """
    try:
        rules = from_json(saved) if saved else propose(texts)
    except InputError as error:
        st.error(plain(str(error)))
        return None
    found = review(texts, rules)
    key = f"{key} {zlib.crc32(to_json(rules).encode())}"  # new rules start with no pending edits
    st.markdown(_summary(found))
    with st.form(f"{key} form", border=False):
        left, right = st.columns([2, 1])
        with left:
            edited = _edit_rules(found, f"{key} rules")
        with right:
            assigned = _assign_words(found, f"{key} words")
        st.caption(_HOW_RULES_MATCH)
        applied = st.form_submit_button("Apply the rules", type="primary")
    st.download_button(
        "Download the rules",
        to_json(rules),
        "component-rules.json",
        "application/json",
        key=f"{key} download",
        on_click="ignore",
        type="tertiary",
        icon=":material/download:",
    )
    if not applied:
        return None
    try:
        changed = rules_of(edited, assigned)
    except InputError as error:
        st.error(plain(str(error)))
        return None
    return None if _as_sets(changed) == _as_sets(rules) else to_json(changed)


def rules_of(edited: pd.DataFrame, assigned: pd.DataFrame) -> Rules:
    """Return the rules that the editor's two tables hold."""
    pairs = [
        (name, split_list(words) + [word.removesuffix(WEAK) + WEAK for word in split_list(weak)])
        for name, words, weak in edited[["Component", "Words", "Weak words"]].fillna("").to_numpy()
    ]
    new_words = assigned[["Component", "Word"]].fillna("").to_numpy()
    return checked(pairs + [(name, [word + WEAK]) for name, word in new_words if name.strip()])


def _as_sets(rules: Rules) -> dict[str, set[str]]:
    return {name: set(words) for name, words in rules.items()}


def _summary(found: RuleReview) -> str:
    named = found.components["rows"]
    summary = f"The rules put {counted(named.sum(), 'row')} into {counted((named > 0).sum(), 'component')}."
    if found.unmatched_rows:
        summary += f" {UNCLASSIFIED}, because no rule matches: {counted(found.unmatched_rows, 'row')}."
    return summary


def _edit_rules(found: RuleReview, key: str) -> pd.DataFrame:
    components = found.components
    table = pd.DataFrame(
        {
            "Component": components.index,
            "Rows": components["rows"].to_numpy(),
            "Words": [", ".join(w for w in words if not w.endswith(WEAK)) for words in components["words"]],
            "Weak words": [", ".join(w[:-1] for w in words if w.endswith(WEAK)) for words in components["words"]],
            "Example": components["example"].to_numpy(),
        }
    )
    st.markdown("**Components and their words**")
    columns = {
        "Component": st.column_config.TextColumn(width=150),
        "Rows": st.column_config.NumberColumn(width=60, format="localized", disabled=True),
        "Words": st.column_config.TextColumn(width=200),
        "Weak words": st.column_config.TextColumn(width=120),
        "Example": st.column_config.TextColumn(width=200, disabled=True),
    }
    return st.data_editor(
        table, height=_HEIGHT, hide_index=True, column_config=columns, num_rows="dynamic", placeholder="", key=key
    )


def _assign_words(found: RuleReview, key: str) -> pd.DataFrame:
    table = found.unmatched_words.rename(columns=str.capitalize)
    table.insert(2, "Component", "")
    st.markdown("**Unmatched words:** type a component to add one")
    columns = {
        "Word": st.column_config.TextColumn(width=90, disabled=True),
        "Rows": st.column_config.NumberColumn(width=55, format="localized", disabled=True),
        "Component": st.column_config.TextColumn(width=100),
        "Example": st.column_config.TextColumn(width=150, disabled=True),
    }
    return st.data_editor(table, height=_HEIGHT, hide_index=True, column_config=columns, placeholder="", key=key)
