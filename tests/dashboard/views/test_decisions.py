"""The Spares and What-if pages and the datasheet's error, as a user drives them."""

import math
import re
from pathlib import Path

import pytest
from scipy import stats
from streamlit.testing.v1 import AppTest

import dashboard
from benchmarks.accuracy import situations
from benchmarks.speed.repair_depth import simulate
from core.distributions.laws import Weibull
from dashboard.analysis.fleet import analyze
from dashboard.analysis.mean_life import mean_life
from dashboard.output.text import number
from dashboard.views.shared.scenario_inputs import Start
from data.reading import NO_ANSWERS, SourceFile, read
from data.store import Library

SPARES, WHAT_IF = "views/spares.py", "views/what_if/page.py"
QUESTIONS = ["Repairs", "Schedule", "Checks", "Parts"]
NAME = "**Pump** <b>$x$ www.pumps.example"
DATED = "date,asset,component\n" + "".join(f"2023-{m:02}-15,A{m % 4},{NAME}\n" for m in range(1, 13))


class Page:
    def __init__(self, file, question=None):
        self.app = AppTest.from_file(str(Path(dashboard.__file__).with_name("app.py")), default_timeout=60)
        self.app.session_state["what if"] = question or "Repairs"
        self.app.run().switch_page(file)
        self.run()

    def run(self):
        assert not self.app.run().exception
        return self

    def enter(self, values):
        """Each value goes into the first field whose label starts so."""
        for label, value in values.items():
            fields = [*self.app.number_input, *self.app.selectbox, *self.app.text_input]
            next(each for each in fields if each.label.replace("\\", "").startswith(label)).set_value(value)
            self.run()
        return self

    @property
    def answer(self):
        return self.app.subheader[0].value.replace("\\", "")

    @property
    def text(self):
        elements = [*self.app.markdown, *self.app.warning, *self.app.error]
        return " ".join(element.value for element in elements).replace("\\", "").replace("\u2060", "")

    @property
    def table(self):
        return self.app.dataframe[0].value


@pytest.fixture(autouse=True)
def library(tmp_path, monkeypatch):
    monkeypatch.setenv("FLEETLIFE_DATA_DIR", str(tmp_path))
    return Library(tmp_path)


@pytest.fixture
def fleet(library):
    def load(log):
        store, files = library.create("Fleet"), [SourceFile("log.csv", log.encode())]
        store.merge(files, read(files), NO_ANSWERS)
        return store

    return load


def test_typed_spares_at_a_constant_rate_are_poisson():
    page = Page(SPARES).enter({"Law": "exponential"})
    assert page.answer.startswith("Order 3 spares for 95% protection")
    assert page.answer.endswith(f"{stats.poisson.sf(6, 5):.0%}.")
    assert f"{stats.poisson.ppf(0.9, 3):.0f} replacements" in page.text


def test_a_stock_typed_on_the_page_is_saved_and_gives_an_order(fleet):
    store = fleet(DATED)
    page = Page(SPARES)
    assert page.answer.startswith("Hold ")
    page.enter({"In stock": 1, "Lead time": 120.0})
    assert store.components()[["stock", "lead_time"]].to_numpy().tolist() == [[1, 120]]
    assert page.answer.startswith(f"Order {page.table['Stock needed'][0] - 1} spares")
    assert r"\*\*Pump\*\* \<b\>\$x\$" in page.app.subheader[0].value


def test_the_first_repair_policies_are_the_reference_cases(reference):
    cases = reference["repair_depth_dn_mu_1_nu_0.8_t_3_exponential_repair"]
    instant = [each["expected_failures"] for each in cases if not (each["mean_repair_time"] or each["max_failures"])]
    page = Page(WHAT_IF)
    assert list(page.table["Failures"]) == pytest.approx(instant, abs=0.006)
    page.enter({"Downtime each": 2000.0, "Law of the repair": "exponential", "Most repairs": 1})
    assert page.table["At the end (%)"][0] == pytest.approx(100 * cases[3]["availability"], abs=0.1)
    assert page.table["Repairs to allow for (90% sure)"][0] == "More than 1"
    assert "A is out of service most" in page.text


def test_repairs_start_from_the_logged_downtime_and_cost(fleet):
    rows = (f"2023-{m:02}-{d},A{(m + d) % 4},{400 + m},{10 + d % 2 * 4}\n" for m in range(1, 13) for d in (10, 21))
    fleet("date,asset,cost,downtime\n" + "".join(rows) + "2023-12-28,A0,95000,12\n")
    first = Page(WHAT_IF).table.iloc[0]
    assert first["Hours out of service"] == pytest.approx(12 * first["Failures"], rel=0.02)
    assert first["Cost"] == pytest.approx(406.5 * first["Failures"], rel=0.03)  # without the mistyped one
    assert first["Availability, this part alone (%)"] < 100


@pytest.mark.parametrize("question", QUESTIONS)
def test_each_tab_opens_with_its_question_and_answers_in_plain_words(question):
    page = Page(WHAT_IF, question)
    opening, more = (element.value for element in page.app.markdown[:2])
    assert opening.endswith("?]**")
    assert not re.search(r"Weibull|\bDN\b|[νγλ]|hazard|flow|\blaw\b|position", f"{opening} {page.answer} {more}")


def test_a_policy_beyond_the_solver_gets_no_figure_and_the_others_stand():
    page = Page(WHAT_IF).enter({"Service life": 3e6, "Scatter": 0.06})
    assert "No figure for C: patch it" in page.text
    assert page.table["Failures"].to_list() == [pytest.approx(299.5, abs=0.5)]


def test_shallow_repairs_in_the_log_become_a_scenario(fleet):
    asset, _, until, failed = simulate(Weibull(100, 3), 0.4, 80, 400)
    rows = (f"A{a},{age:.3f},{'failure' if f else 'end'}\n" for a, age, f in zip(asset, until, failed, strict=True))
    fleet("asset,hours,event\n" + "".join(rows))
    page = Page(WHAT_IF).enter({"Service life": 400.0})
    assert "Repairs leave these parts older than new" in page.text
    assert page.table["Failures"][1] == pytest.approx(failed.sum() / 80, rel=0.03)


def test_without_wear_repairs_and_spares_start_from_the_headline_mean_life(fleet):
    asset, _, until, failed = simulate(Weibull(30, 0.6), 0.02, 40, 1000)
    rows = (f"A{a},{age:.3f},{'failure' if f else 'end'}\n" for a, age, f in zip(asset, until, failed, strict=True))
    analysis = analyze(fleet("asset,hours,event\n" + "".join(rows)).fleet())
    (component,) = analysis.components.values()
    page = Page(WHAT_IF)
    assert f" {number(mean_life(analysis, component).mean)} hours" in page.text
    assert "show no wear" in page.text
    start = Start.of(component, analysis)
    assert page.app.number_input[0].value == pytest.approx(start.law.mean, rel=0.01)


def test_a_schedule_pays_only_for_parts_that_wear():
    page = Page(WHAT_IF, "Schedule")
    assert "change these parts at about" in page.enter({"Scatter": 0.3}).answer
    assert "run these parts to failure" in page.enter({"Law": "exponential"}).answer


def test_after_a_design_fix_the_schedule_is_not_that_of_the_old_parts(fleet):
    fixed = situations.simulate("fix", 0)
    fleet(fixed.analysis.fleet.log[["date", "asset", "component"]].to_csv(index=False))
    page = Page(WHAT_IF, "Schedule")
    assert "for parts fitted now" in page.text
    truth, age = fixed.truths["Pump"], page.table["Change at (days)"].iloc[-1]
    assert truth.cost_rate(age, fixed.service_life) < 0.8 * truth.cost_rate(None, fixed.service_life)
    page.app.checkbox[0].check()
    page.run().enter({"Law": "weibull", "Mean life": 886.227, "Scatter": 0.5227})
    assert "change these parts at about 511 days" in page.answer


def test_the_check_interval_at_a_constant_rate():
    page = Page(WHAT_IF, "Checks").enter({"Law": "exponential", "Good parts": 0.0, "Failed parts": 0.0})
    assert page.table["Working on average (%)"][0] == round(100 * -math.expm1(-0.2) / 0.2, 1)
    assert page.answer.startswith("Check at least every 1,030 hours")  # (1 − e^−x)/x = 0.95 at x = 0.1035


def test_the_sample_board_and_an_uploaded_list():
    page = Page(WHAT_IF, "Parts")
    assert page.table.iloc[0, 1:6].to_list() == [37_180, 27_850, 1343, 259_700, 77_860]
    page.enter({"Parts of": "My own file"})
    page.app.file_uploader[0].set_value(("bom.csv", b"part,qty,fit\nChip,1,1000\n", "text/csv"))
    assert "bom.csv, row 2" in page.run().text
    page.app.file_uploader[0].set_value(("bom.csv", b"part,qty,fit,test_hours,nu\nChip,1,1000,10000,1\n", "text/csv"))
    assert "about 118,000 hours" in page.run().answer


def test_the_datasheet_overstates_one_part():
    assert "1,000,000 hours is 8.5 times" in Page("views/lambda_error/page.py").answer


@pytest.mark.parametrize(
    ("question", "values", "message"),
    [
        ("Repairs", {"Wear that": 150.0}, "Must be 100 or less"),
        ("Repairs", {"Mean of later lives": "8000 soon"}, "Type up to 10 numbers"),
        ("Repairs", {"Law": "normal"}, "cannot scatter more"),
        ("Schedule", {"Cost of a failure": -5.0}, "Must be above 0"),
        ("Checks", {"Failed parts": 120.0}, "Must be 100 or less"),
        ("Parts", {"Machines to": 100.0}, "Must be 99.9 or less"),
    ],
)
def test_an_impossible_value_gets_a_message_and_no_answer(question, values, message):
    page = Page(WHAT_IF, question).enter(values)
    assert message in page.text
    assert page.answer.startswith("Correct this value")


@pytest.mark.parametrize(
    "log",
    [DATED, "hours,event\n500,running\n900,running\n", "hours,event\n500,failure\n"],
    ids=["dated", "nothing failed", "nothing running"],
)
def test_every_question_has_an_answer_for_a_thin_fleet(fleet, log):
    fleet(log)
    for page in [Page(SPARES), *(Page(WHAT_IF, question) for question in QUESTIONS)]:
        assert not page.app.error
        assert not page.answer.startswith("Correct")
