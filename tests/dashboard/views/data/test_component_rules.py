"""The editor of the rules for components."""

import json

import pandas as pd
from streamlit.testing.v1 import AppTest

from dashboard.views.data.component_rules import rules_of


def editor_page(saved):
    import pandas as pd
    import streamlit as st

    from dashboard.views.data.component_rules import editor

    st.session_state.answer = editor(pd.Series(["abs on", "abs on", "**auger** bent"], dtype="str"), saved, "rules")


def test_the_editor_shows_each_component_and_changes_nothing_by_itself():
    page = AppTest.from_function(editor_page, args=(json.dumps({"Brakes": ["brake", "pad?", "abs"]}),)).run(timeout=30)
    rules, unmatched = (table.value.to_numpy().tolist() for table in page.dataframe)
    assert rules == [["Brakes", 2, "abs, brake", "pad", "abs on"]]
    assert unmatched == [["auger", 1, "", "**auger** bent"]]
    assert page.button[0].click().run().session_state.answer is None


def test_edits_become_rules():
    edited = pd.DataFrame(
        [["Brakes", "abs,  brake drum", "pad"], ["Cab", None, None], [None, None, None]],
        columns=["Component", "Words", "Weak words"],
    )
    assigned = pd.DataFrame({"Word": ["shoe", "auger", "nib"], "Component": ["brakes", "Feeder", None]})
    assert rules_of(edited, assigned) == {"Brakes": ["abs", "brake drum", "pad?", "shoe?"], "Feeder": ["auger?"]}
