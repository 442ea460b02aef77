import pytest
from streamlit.testing.v1 import AppTest

from data.reading import NO_ANSWERS
from tests.data.reading.exports import text_file, workbook

DOUBTFUL = text_file("Tail;Part;Date;RemCode\nA;Pump;03/04/2025;U\nB;Fan;05/04/2025;Z\n", "week 1.csv")


def panel():
    import streamlit as st

    from dashboard.views.data.upload import uploaded_readings

    st.session_state["result"] = uploaded_readings(st.session_state["remembered"])


def upload(*files, remembered=NO_ANSWERS):
    app = AppTest.from_function(panel, default_timeout=30)
    app.session_state["remembered"] = remembered
    app.run()
    if files:
        app.file_uploader[0].set_value([(file.name, file.content, "text/csv") for file in files]).run()
    assert not app.exception
    return app


def choose(app, label, value):
    next(box for box in app.selectbox if label in box.label).set_value(value).run()
    assert not app.exception


def shown(app):
    return " ".join(element.value for element in [*app.markdown, *app.error]).replace("\\", "")


def log(app):
    return app.session_state["result"][1][0].table.rows


def test_before_any_upload_every_template_is_offered():
    app = upload()
    assert (app.session_state["result"], len(app.get("download_button"))) == (None, 7)


def test_a_clear_file_is_summed_up_and_handed_on():
    app = upload(text_file("date,asset,part,km\n2025-01-05,A,Pump,1200\n2025-02-07,B,Pump,900\n"))
    assert "a log of 2 failures in 2 rows · 2 assets · 5 Jan 2025 to 7 Feb 2025 · up to 1,200 km" in shown(app)
    assert len(log(app)) == 2


def test_questions_hold_the_file_back_and_are_not_asked_next_week():
    app = upload(DOUBTFUL)
    choose(app, "which order", "dmy")
    assert app.session_state["result"] is None
    choose(app, "under RemCode", "no_fault_found")
    assert log(app)["event"].tolist() == ["failure", "no_fault_found"]

    later = text_file("Tail;Part;Date;RemCode\nA;Pump;10/04/2025;Z\n", "week 2.csv")
    assert log(upload(later, remembered=app.session_state["result"][2]))["date"][0].month == 4


def test_a_guess_can_be_corrected_and_corrected_back():
    app = upload(text_file("date,asset,PartName,ATA\n2025-01-05,A,Pump,29\n"))
    choose(app, "Component", "ATA")
    assert log(app)["component"].tolist() == ["29"]
    choose(app, "Component", "PartName")
    assert log(app)["component"].tolist() == ["Pump"]


def test_rows_left_out_are_shown_with_their_reasons():
    app = upload(text_file("date,asset,part\n2025-01-05,A,Pump\n**soon**,B,Fan\n"))
    assert app.dataframe[1].value["reason"].tolist() == ['"**soon**" under date is not a date']
    assert any(r"\*\*soon\*\*" in element.value for element in app.markdown)


@pytest.mark.parametrize(("text", "cause"), [("%PDF-1.7", "is a PDF"), ("date,asset\n", "no records")])
def test_one_unreadable_file_holds_back_the_rest(text, cause):
    app = upload(text_file("hours\n5\n"), text_file(text, "other.csv"))
    assert app.session_state["result"] is None
    assert cause in shown(app)


def test_a_sheet_that_was_passed_over_can_be_read():
    app = upload(workbook({"Log": [["hours"], [5]], "Buses": [["Gizmo"], ["A"]]}))
    assert len(app.session_state["result"][1]) == 1
    [box for box in app.selectbox if box.label == "This table is"][1].set_value("assets").run()
    choose(app, "Which one is the asset", "Gizmo")
    assert app.session_state["result"][1][1].table.rows["asset"].tolist() == ["A"]
