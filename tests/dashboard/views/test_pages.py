import numpy as np
import pytest
from scipy import stats

from dashboard.output.text import plain
from data.samples import demo, receivers

ENGINEER = {"failures tab": "For the engineer"}
HEADER = "date,asset,component"
LOG = HEADER + "".join(f";2024-{month:02}-{5 + 10 * n:02},{'ABC'[n]},Pump" for month in range(1, 10) for n in range(3))


def answer(app):
    return app.subheader[0].value.replace("\\", "").replace("\u2060", "")


def words(app):
    return " ".join(element.value for element in app.markdown).replace("\\", "")


def widget(app, kind, label):
    return next(element for element in app.get(kind) if element.label == label)


@pytest.fixture
def paper(keep):
    store = keep(*receivers.files())
    store.save_setting("fleet_size", 50, None)
    return store


def test_the_first_visit_opens_the_demo_on_its_review(visit):
    app = widget(visit(), "button", "Open the demo").click().run()
    assert "things need attention" in answer(app)
    alerts, _, rest = words(app).partition("Watch list")
    assert f"{demo.SURGING} failed" in alerts
    assert f"{demo.RISING} failed" in rest
    assert "It worked" in rest


def test_the_fleet_size_is_asked_for_and_kept(keep, visit):
    store = keep(*receivers.files())
    app = visit("failures/page")
    assert "How many are in the fleet?" in words(app)
    widget(app, "number_input", "Fleet size").set_value(50).run()
    assert "gives 10,895 hours (likely 8,6" in words(app)
    app.session_state["overlays"] = ["renewal"]
    assert "λ expects 1, and the quantile method 4.1" in words(app.run())
    assert store.settings() == {"fleet_size": 50}


def test_another_nu_changes_the_estimate(paper, visit):
    app = visit("failures/page", ENGINEER)
    widget(app, "selectbox", "Assumed scatter ν").select("1 dielectric breakdown")
    app.session_state["failures tab"] = "For the engineer"
    app.run()
    expected = np.mean([2010, 2580, 3000] / stats.invgauss(1).ppf([0.02, 0.04, 0.06]))
    assert app.dataframe[0].value["Quantile MTTF (hours)"][0] == pytest.approx(expected, rel=0.005)
    assert paper.settings()["nu"] == 1


def test_a_setting_changed_in_another_browser_is_not_overwritten(paper, visit):
    app = visit("failures/page", ENGINEER)
    paper.save_setting("nu", 0.56, None)
    widget(app, "selectbox", "Assumed scatter ν").select("1.49 rolling bearings").run()
    assert "someone else" in app.error[0].value
    assert paper.settings()["nu"] == 0.56


def test_a_link_carries_fleet_component_and_date(keep, visit):
    keep(log=LOG.replace("Pump", "Other"))
    store = keep(log=LOG + ";2024-02-02,A,Valve")
    app = visit("failures/page", fleet=store.key, component="Pump", as_of="2024-03-31")
    assert answer(app).startswith("Pump: plan")
    assert "from 9 failures" in words(app)


@pytest.mark.parametrize(
    ("link", "said"),
    [
        ({"fleet": "gone"}, "no such fleet"),
        ({"as_of": "1999-01-01"}, "later as"),
        ({"horizon": "x"}, "not a horizon"),
    ],
)
def test_a_broken_link_says_what_is_wrong(keep, visit, link, said):
    store = keep(log=LOG)
    assert said in visit(**{"fleet": store.key} | link).error[0].value


def test_a_new_import_replaces_the_numbers(keep, visit):
    store = keep(log=LOG)
    app = visit("failures/page")
    keep(into=store, log=HEADER + ";2024-10-01,A,Pump")
    assert "from 27 failures" in words(app)
    assert "from 28 failures" in words(app.run())


def test_the_law_can_be_overridden(paper, visit):
    app = visit("failures/page", ENGINEER)
    widget(app, "selectbox", "Law to use").select("exponential")
    app.session_state["failures tab"] = "For the engineer"
    assert "a constant rate, as you chose" in words(app.run())


def test_a_period_without_records_is_not_a_good_one(keep, visit):
    app = visit(fleet=keep(log=LOG).key, as_of="2024-10-25")
    assert "no records for this week yet" in answer(app)
    assert app.metric[0].value == "No records"
    assert not app.success


def test_a_quiet_fleet_says_that_nothing_needs_attention(keep, visit):
    keep(log=LOG)
    assert visit().success[0].value == "Nothing needs attention."


def test_markdown_in_a_name_is_escaped():
    assert plain("[x](y) $5") == r"\[x\]\(y\) \$5"


def test_the_failures_page_switches_to_cost_in_the_same_periods(keep, visit):
    log = HEADER + ",cost" + "".join(f";{row},{200 + 10 * (n % 3)}" for n, row in enumerate(LOG.split(";")[1:]))
    app = visit("failures/page", {"failures tab": "Periods"}, fleet=keep(log=log).key, measure="cost")
    assert answer(app).startswith("Plan for a cost of about")
    assert "it came to 1,890" in words(app)  # three each of 200, 210 and 220 in a quarter
    assert app.dataframe[0].value["Actual"].sum() == 27 * 210
