"""The screen that confirms an upload, without a browser."""

import pandas as pd
import pytest
from streamlit.testing.v1 import AppTest

from dashboard.analysis.fleet import analyze
from dashboard.views.data.confirm import summary
from data.model.tables import Kind, Table, conform
from data.reading import NO_ANSWERS, load
from tests.data.reading.exports import text_file, workbook

DOUBTFUL = text_file("Tail;Part;Date;RemCode\nA;Pump;03/04/2025;U\nB;Fan;05/04/2025;Z\n", "week 1.csv")
ORDERS = """WO Number,Date,Vehicle,Part,Repair Reason,Depot,Labor Cost,Parts Cost
1,2025-01-05,A,Pump,Breakdown,North,10,1
1,2025-01-05,A,Pump,Breakdown,North,20,2
2,2025-01-20,B,Fan,Breakdown,South,30,3
3,2025-02-07,A,Fan,Inspection,North,40,4
4,2025-03-09,B,Pump,Breakdown,South,50,5
5,**soon**,A,Fan,Breakdown,North,60,6
"""
TICK = ":material/check_circle:"


def panel():
    import streamlit as st

    from dashboard.views.data import confirm
    from dashboard.views.data.upload import pick_files

    st.session_state["result"] = picked = pick_files(st.session_state["remembered"])
    if picked:
        confirm.show(picked.readings, picked.given)


class Screen:
    def __init__(self, *files, remembered=NO_ANSWERS):
        self.app = AppTest.from_function(panel, default_timeout=30)
        self.app.session_state["remembered"] = remembered
        self.run()
        if files:
            self.app.file_uploader[0].set_value([(file.name, file.content, "text/csv") for file in files])
            self.run()

    def run(self):
        assert not self.app.run().exception
        return self

    def set(self, label, value, nth=0):
        fields = [field for field in [*self.app.multiselect, *self.app.selectbox] if label in field.label]
        fields[nth].set_value(value)
        return self

    def choose(self, label, value, nth=0):
        return self.set(label, value, nth).run()

    def click(self, label):
        next(button for button in self.app.button if button.label == label).click()
        return self.run()

    @property
    def upload(self):
        return self.app.session_state["result"]

    @property
    def log(self):
        return self.upload.readings[0].table.rows

    @property
    def text(self):
        shown = " ".join(element.value for element in [*self.app.markdown, *self.app.caption, *self.app.error])
        return shown.replace("**", "").replace("\\", "").replace("\u2060", "")


def test_before_any_upload_every_template_is_offered():
    screen = Screen()
    assert (screen.upload, len(screen.app.get("download_button"))) == (None, 7)


def test_a_clear_file_is_summed_up_and_ticked():
    screen = Screen(text_file("date,asset,part,km\n2025-01-05,A,Pump,1200\n2025-02-07,B,Pump,900\n"))
    assert "a log of 2 failures · 2 assets · 5 Jan 2025 to 7 Feb 2025 · meter up to 1,200 km" in screen.text
    assert TICK in screen.text
    assert screen.upload.is_ready


def test_every_row_is_accounted_for_and_a_material_loss_withholds_the_tick():
    screen = Screen(text_file(ORDERS))
    assert "6 rows = 3 failures + 1 service + 1 further line of the same job + 1 left out" in screen.text
    assert '"**soon**" under Date is not a date' in screen.text
    assert TICK not in screen.text
    assert screen.upload.is_ready


def test_repeats_of_one_day_are_announced_with_the_count_that_the_results_use():
    rows = ["01-05,A,Pump", "01-05,A,Pump", "01-05,A,Pump", "01-05,A,Fan", "01-05,B,Pump", "02-07,A,Pump"]
    log = text_file("date,asset,component,cost\n" + "".join(f"2025-{row},{n}0\n" for n, row in enumerate(rows, 1)))
    assert "The results will count 4 failures: 2 rows repeat the asset, component and date" in Screen(log).text
    assert sum(item.history.failures for item in analyze(load([log])).components.values()) == 4
    assert "repeat" not in Screen(text_file(ORDERS)).text


def test_questions_hold_the_file_back_and_next_week_only_a_new_code_is_asked():
    screen = Screen(DOUBTFUL).choose("which order", "dmy")
    assert not screen.upload.is_ready
    assert TICK not in screen.text
    screen.choose("under RemCode", "no_fault_found")
    assert screen.log["event"].tolist() == ["failure", "no_fault_found"]

    later = text_file("Tail;Part;Date;RemCode\nA;Pump;10/04/2025;Z\nB;Pump;11/04/2025;Q\n", "week 2.csv")
    screen = Screen(later, remembered=screen.upload.answers)
    assert [question.topic for question in screen.upload.readings[0].questions] == ["event q"]
    assert screen.click("Accept").log["date"][0].month == 4


def test_the_figures_follow_the_suggestion_which_one_click_accepts(cases):
    screen = Screen(text_file((cases / "reading" / "02_delay_causes.csv").read_text()))
    assert "If you accept: 20 rows = 6 failures" in screen.text
    assert screen.click("Accept").log["event"].eq("failure").sum() == 6


def test_a_guess_can_be_corrected_and_corrected_back():
    screen = Screen(text_file("date,asset,PartName,ATA\n2025-01-05,A,Pump,29\n"))
    assert screen.choose("Component", "ATA").log["component"].tolist() == ["29"]
    assert screen.choose("Component", "PartName").log["component"].tolist() == ["Pump"]


def test_costs_are_added_up_as_chosen():
    screen = Screen(text_file(ORDERS))
    assert screen.choose("Cost", ["Parts Cost"]).log["cost"].tolist() == [3, 3, 4, 5]
    assert screen.choose("Cost", ["Parts Cost", "Labor Cost"]).log["cost"].tolist() == [33, 33, 44, 55]


def test_a_filter_is_applied_and_its_removal_is_remembered():
    screen = Screen(text_file(ORDERS)).choose("Keep only rows where", "Depot").choose("Any of these", ["South"])
    assert set(screen.click("Apply the filter").log["asset"]) == {"B"}

    screen = Screen(text_file(ORDERS), remembered=screen.upload.answers)
    assert set(screen.log["asset"]) == {"B"}
    screen.click("Remove the filter")
    assert set(Screen(text_file(ORDERS), remembered=screen.upload.answers).log["asset"]) == {"A", "B"}


def test_a_filter_value_that_no_row_has_holds_the_import_back():
    screen = Screen(text_file(ORDERS)).choose("Keep only rows where", "Depot")
    screen.choose("Any of these", ["South", "Nroth"]).click("Apply the filter")
    assert 'No row has the value "nroth" under Depot' in screen.text
    assert not screen.upload.is_ready
    assert screen.click("Remove this filter").upload.is_ready
    assert set(screen.log["asset"]) == {"A", "B"}


def test_a_remembered_filter_may_name_a_value_that_the_next_export_lacks():
    first = Screen(text_file(ORDERS)).choose("Keep only rows where", "Depot").choose("Any of these", ["South", "North"])
    remembered = first.click("Apply the filter").upload.answers
    assert Screen(text_file(ORDERS.replace("North", "South")), remembered=remembered).upload.is_ready


def test_two_hundred_codes_are_one_question_and_can_be_set_together():
    rows = "".join(f"2025-01-{1 + n % 28:02},A{n % 7},Pump,K{n % 200}\n" for n in range(600))
    screen = Screen(text_file("date,asset,part,event\n" + rows))
    assert [button.label for button in screen.app.button].count("Accept") == 1
    screen.set("Codes", ["event k0", "event k1"]).set("Count as", "service").click("Set them").click("Accept")
    assert screen.log["event"].eq("service").sum() == 6


def test_like_sheets_are_one_card_with_one_set_of_answers():
    sheets = {f"Bus {n}": [["Date", "Part", "Area"], [f"2025-01-{1 + n:02}", "Pump", "Front"]] for n in range(4)}
    screen = Screen(workbook(sheets)).choose("Asset", "(sheet)").choose("Component", "Area")
    assert screen.text.count("4 rows = 4 failures") == 1
    read = [tuple(reading.table.rows.loc[0, ["asset", "component"]]) for reading in screen.upload.readings]
    assert read == [(name, "Front") for name in sheets]


def test_overlapping_exports_count_a_record_once():
    header, one, two, three = "date,asset,part\n", "2025-01-05,A,Pump\n", "2025-01-09,B,Fan\n", "2025-01-15,A,Fan\n"
    screen = Screen(text_file(header + one + two, "1.csv"), text_file(header + two + three, "2.csv"))
    assert "4 rows = 3 failures + 1 repeated in another table" in screen.text


def test_one_of_two_like_files_can_be_answered_apart():
    header = "date,asset,part\n"
    screen = Screen(
        text_file(header + "2025-01-05,A,Pump\n", "1.csv"), text_file(header + "2025-02-09,B,Fan\n", "2.csv")
    )
    screen.choose("its own answers", "2.csv").choose("Every row is", "scheduled", nth=1)
    assert [reading.table.rows["event"][0] for reading in screen.upload.readings] == ["failure", "scheduled"]


@pytest.mark.parametrize(("text", "cause"), [("%PDF-1.7", "is a PDF"), ("date,asset\n", "no records")])
def test_one_unreadable_file_holds_back_the_rest(text, cause):
    screen = Screen(text_file("hours\n5\n"), text_file(text, "other.csv"))
    assert not screen.upload.is_ready
    assert cause in screen.text


def test_a_sheet_that_was_passed_over_can_be_read():
    screen = Screen(workbook({"Log": [["hours"], [5]], "Buses": [["Gizmo"], ["A"]]}))
    assert screen.upload.readings[1].skipped
    screen.choose("This table is", "assets", nth=1).click("Accept")
    assert screen.upload.readings[1].table.rows["asset"].tolist() == ["A"]


def test_the_card_sets_a_stray_reading_and_other_spellings_apart():
    meters = [*range(1000, 1200), 99_000]
    names = [f"T-{100 + n % 5}" for n in range(199)] + ["t100", "T-1O1"]
    rows = conform(Kind.LOG, pd.DataFrame({"asset": names, "meter": meters, "event": "failure"}))
    assert summary.contents(Table(Kind.LOG, rows, unit="km")).split(" · ")[1:] == [
        "5 assets and 1 name that may be misspelt",
        "meter up to 1,199 km (1 reading far above that, up to 99,000)",
    ]
