from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

import dashboard
from data.reading import SourceFile, read

HEADER = "date,asset,component\n"
WEEK_1 = HEADER + "2024-01-05,A,Fuel pump\n2024-02-12,B,Fuel pump\n2024-03-01,B,Fuel pmp\n"
WEEK_2 = HEADER + "2024-03-01,B,Fuel pmp\n2024-03-09,A,Valve\n2024-03-10,B,Valve\n"
TABS = ["Add files", "Imports", "Reading", "Assumptions", "Records", "Components", "Spellings", "Assets", "Fleets"]


@pytest.fixture
def store(library):
    return merge(library.create("Depot"), WEEK_1)


def merge(store, log):
    files = [SourceFile("log.csv", log.encode())]
    store.merge(files, read(files))
    return store


class Page:
    """The Data page with one tab open. AppTest does not keep a tab open by itself."""

    def __init__(self, tab):
        self.tab = tab
        self.app = AppTest.from_file(Path(dashboard.__file__).with_name("app.py"), default_timeout=60)
        self.app.run().switch_page("views/data/page.py")
        self.run()

    def run(self):
        self.app.session_state["data tab"] = self.tab
        assert not self.app.run().exception
        return self

    def upload(self, content, name="north_depot.csv"):
        self.app.file_uploader[0].upload(name, content.encode() if isinstance(content, str) else content)
        return self.run()

    def type(self, label, value):
        next(field for field in self.app.text_input if field.label == label).set_value(value)
        return self

    def click(self, label):
        next(button for button in self.app.button if button.label == label).click()
        return self.run()

    @property
    def first_choice(self):
        return [button.label for button in self.app.button if button.proto.type == "primary"]


def test_a_first_upload_is_one_click_from_its_answer(library):
    page = Page("Add files").upload(WEEK_1).click("Show the results")
    (entry,) = library.fleets()
    assert (entry.name, len(library.open(entry.key).fleet().log)) == ("North depot", 3)
    assert not page.app.file_uploader


def test_a_later_upload_is_previewed_before_it_is_merged(store):
    page = Page("Add files").upload(WEEK_2)
    assert {m.label: m.value for m in page.app.metric} == {
        "To add": "2",
        "To update": "0",
        "Already there": "1",
    }
    assert len(store.fleet().log) == 3
    page.click("Merge")
    assert len(store.fleet().log) == 5


def test_a_log_of_other_assets_is_offered_as_a_new_fleet(store):
    assert Page("Add files").upload(WEEK_2).first_choice == ["Merge"]
    assert Page("Add files").upload(HEADER + "2024-01-05,Z9,Valve\n").first_choice == ["Show the results"]


def test_undo_leaves_an_import_that_arrived_after_the_page_was_drawn(store):
    page = Page("Imports")
    merge(store, WEEK_2)
    assert "nothing was undone" in page.click("Undo it").app.error[0].value
    page.click("Undo it")
    assert len(store.fleet().log) == 3


def test_a_suggested_spelling_is_merged_and_separated(store):
    page = Page("Spellings").click("Merge these")
    assert store.spellings() == {"Fuel pmp": "Fuel pump"}
    page.click("Separate")
    assert store.spellings() == {}


@pytest.mark.parametrize(("wanted", "rows"), [("pump", 2), ("2024-03", 1), ("b pump", 1), ("(", 0)])
def test_records_are_found_by_every_word(store, wanted, rows):
    assert sum(len(table.value) for table in Page("Records").type("Find", wanted).run().app.dataframe) == rows


def test_fleets_are_renamed_created_deleted_and_brought_back(library, store):
    def names():
        return [entry.name for entry in library.fleets()]

    page = Page("Fleets").type("Name", "<b>North</b>").click("Rename")
    page.type("Name of a new, empty fleet", "South").click("Create")
    assert names() == ["<b>North</b>", "South"]
    page.click("Delete this fleet")
    assert names() == ["<b>North</b>"]
    page.upload(store.export(), "copy.fleet").click("Bring it back")
    assert names() == ["<b>North</b>", "<b>North</b> 2"]


@pytest.mark.parametrize("log", [WEEK_1, "hours,event,count\n100,failure,1\n300,running,9\n"], ids=["dated", "lives"])
def test_every_tab_opens(library, log):
    merge(library.create("Depot"), log)
    page = Page(TABS[0])
    assert [tab.label for tab in page.app.tabs] == TABS
    for place, page.tab in enumerate(TABS):
        assert page.run().app.tabs[place].children
        assert not page.app.error
