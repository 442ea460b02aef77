"""The column that tells failures from other rows is found by its values."""

import pytest

from data.model.row_count import RowCount
from data.reading import Answers, SourceFile, read
from tests.data.reading.logs import accepted, answered, case, log_of, note, shuffled, warnings

PARTS = ["Brakes", "Doors", "Engine"]
SENSORS = {name: [f"{n * 1.7:.1f}" for n in range(7)] for name in ("vibration", "pressure", "voltage")}


@pytest.mark.parametrize("name", ["02_delay_causes.csv", "02b_delay_causes_no_compass.csv"])
def test_a_delay_log_asks_about_its_causes_alone(name):
    (question,) = answered(case(name)).questions
    assert list(question.options) == ["Incident", ""]
    assert '"Mechanical" (6)' in question.message
    assert accepted(case(name)).rows == RowCount(6, left_out={"not a failure": 14})
    assert answered(case(name), {"column event": ""}).rows == RowCount(20)


def test_answers_about_codes_find_their_column():
    found = answered(case("02_delay_causes.csv"), {"event Mechanical": "failure", "event *": "skip"})
    assert (found.questions, found.rows.failures, warnings(found)) == ((), 6, [])


def test_one_column_may_be_both_event_and_component():
    columns = {"column event": "Code", "column component": "Code"}
    codes = {"event DOOR": "failure", "event BRK": "failure", "event *": "skip"}
    table = answered(case("03_code_is_event_and_component.csv"), columns | codes).table
    assert table.rows["component"].value_counts().to_dict() == {"DOOR": 5, "BRK": 3}


def test_a_file_without_an_event_column_can_be_all_scheduled_work():
    answers = {
        "10_failures.csv": {"column component": "failure"},
        "10_replacements.csv": {"column component": "comp", "event *": "scheduled"},
    }
    readings = read([case(name) for name in answers], Answers(answers))
    assert [found.table.rows["event"].value_counts().to_dict() for found in readings] == [
        {"failure": 9},
        {"scheduled": 14},
    ]


def test_a_column_headed_failure_that_holds_parts_is_the_component():
    table = answered(case("10_failures.csv")).table
    assert (set(table.rows["component"]), set(table.rows["event"])) == ({"pump", "belt", "valve"}, {"failure"})


def test_shop_headers_need_no_question():
    assert answered(case("13_shop_headers.csv")).table.rows["event"].value_counts().to_dict() == {
        "failure": 10,
        "service": 5,
    }


@pytest.mark.parametrize(
    ("columns", "failures"),
    [
        ({"Repair Reason": {"Breakdown": 20, "Warranty": 4, "PM": 30, "Accident": 3}}, 24),
        ({"Auftragsart": {"Störung": 12, "Wartung": 20, "Inspektion": 5}}, 12),
        ({"Вид работ": {"Отказ": 9, "ТО": 21}}, 9),
        ({"Machine failure": {"0": 57, "1": 3}} | SENSORS, 3),
        ({"X7": {"Repair": 11, "Oil change": 9, "Inspection": 9}}, 11),
    ],
)
def test_plain_words_need_no_question(columns, failures):
    found = answered(log_of(columns))
    assert (found.questions, found.rows.failures, warnings(found)) == ((), failures, [])


@pytest.mark.parametrize(
    ("columns", "failures"),
    [
        ({"Reason": {"Mechanical Problem": 9, "Flat Tire": 3, "Heavy Traffic": 30, "Weather": 4, "Other": 5}}, 12),
        ({"Cause": {"Passenger door": 8, "Passenger ill": 9, "Security": 9, "Emergency Services": 4}}, 8),
        ({"IEC category": {"Forced outage": 7, "Technical Standby": 20, "Scheduled Maintenance": 6}}, 7),
        ({"Level": {"Stop": 6, "Warning": 20, "Informational": 40}}, 6),
        ({"Movement type": {"Goods issue": 14, "Goods receipt": 10, "Transfer posting": 6}}, 14),
        ({"Work type": {"Corrective - urgent": 10, "PM 500 h": 10, "Annual inspection DOT": 5}}, 10),
        ({"Tipo": {"Mantenimiento correctivo": 13, "Mantenimiento preventivo": 17}}, 13),
        ({"Component": {"Brakes": 10, "Suspension": 5, "Preventive maintenance": 20, "Passenger step": 2}}, 17),
        ({"Description": [*(f"{n}00 hr service" for n in range(15)), *(f"pump {n} leaking" for n in range(25))]}, 25),
        ({"Order type": {"ZM01": 10, "ZM02": 20}, "Work": {"Breakdown repair": 10, "PM visit": 20}}, 10),
        ({"target": {"0": 57, "1": 3}} | SENSORS, 3),
    ],
)
def test_one_accepted_suggestion_gives_the_failures(columns, failures):
    assert accepted(log_of(columns)).rows.failures == failures


def test_a_delay_log_with_codes_that_say_nothing_is_asked_about():
    log = log_of({"Code": {f"MU{letter}": 3 for letter in "ABCDEFGHIJKLMNO"}, "Min Delay": ["4", "9"], "Bound": "NSEW"})
    (question,) = answered(log).questions
    assert question.suggested == {"column event": "Code", "event *": "failure"}
    assert warnings(accepted(log)) == ["every_code_a_failure"]


def test_the_plainest_of_two_columns_is_proposed_and_the_other_offered():
    categories = ["Forced outage", "Technical Standby", "Scheduled Maintenance", "Full Performance"] * 5
    (question,) = answered(log_of({"Status": ["Stop", "Stop", "Stop", "Warning"], "Category": categories})).questions
    assert list(question.options) == ["Category", "Status", ""]


@pytest.mark.parametrize(
    "columns",
    [
        {"Component": {"Passenger door": 9, "Weather radar": 9, "Service brake": 9, "Operator seat": 9, "Track": 9}},
        {"Failure cause": {"Wear": 10, "Operator error": 10, "Weather": 10}},
        {"Direction": {"N": 9, "S": 9, "E": 9, "W": 9}, "Route": ["Police HQ", "Training Centre"]},
        {"Priority": {"Emergency": 10, "Routine": 20}},
        {"Department": {"Police": 10, "Fire": 10, "Security": 10}},
        {"Status": {"Closed": 25, "Planned": 3, "Open": 2}},
        {"StageOfOperation": {"Inspection": 20, "Climb": 5}, "HowDiscovered": ["Inspection", "Functional check"]},
        {"Remarks": [f"crack {n} found at inspection" for n in range(40)]},
        {"NatureOfCondition": {"Warning indication": 20, "Smoke": 5}, "Assembly": ["Track", "Suspension", "Engine"]},
        {"Driver at fault": {"Y": 3, "N": 30}},
    ],
)
def test_a_log_of_failures_raises_no_question(columns):
    found = answered(log_of({"Component": PARTS} | columns))
    assert (found.questions, found.rows.failures) == ((), found.rows.read)


def test_a_few_outside_causes_are_a_warning_whose_remedy_leaves_them_out():
    log = log_of({"Component": PARTS, "Cause": {"Wear": 30, "Corrosion": 6, "Vandalism": 4}})
    doubt = note(answered(log), "maybe_not_failures")
    assert doubt.effect == pytest.approx(0.1)
    found = answered(log, {doubt.remedy.topic: doubt.remedy.value})
    assert (found.rows, warnings(found)) == (RowCount(36, left_out={"filtered": 4}), [])


def test_a_rare_unknown_code_is_a_warning_until_codes_have_been_answered():
    log = log_of({"Work type": {"CM": 60, "PM": 20, "ZZ": 1}})
    assert warnings(answered(log)) == ["guessed_codes"]
    assert [question.topic for question in answered(log, {"event PM": "scheduled"}).questions] == ["event zz"]


@pytest.mark.parametrize(
    ("columns", "kind"),
    [
        ({"Work type": ["CM", "PM"]}, "service"),
        ({"Work type": ["CM", "Overhaul"]}, "scheduled"),
        ({"Work type": ["U", "S"]}, "scheduled"),
        ({"Work type": ["CM", "Planned"]}, "scheduled"),
        ({"Removal type": ["CM", "PM"]}, "scheduled"),
        ({"Breakdown": ["X", ""]}, "service"),
    ],
)
def test_planned_work_renews_a_part_only_where_that_is_said(columns, kind):
    assert answered(log_of(columns)).table.rows["event"].tolist() == ["failure", kind]


@pytest.mark.parametrize("codes", [{"0": 96, "1": 4}, {"No Failure": 96, "Power Failure": 4}])
def test_readings_without_a_failure_renew_nothing(codes):
    found = answered(log_of({"failure": codes} | SENSORS))
    assert found.table.rows["event"].value_counts().to_dict() == {"running": 96, "failure": 4}


def test_a_flag_that_stays_on_is_one_failure():
    flags = [*"0" * 40, *"1" * 5, *"0" * 40, *"1" * 4, *"0" * 11]
    found = answered(log_of({"Asset": ["Pump"], "failure": flags} | SENSORS))
    assert found.rows == RowCount(failures=2, other_events=91, joined=7)


def test_censoring_is_asked_about_where_the_failures_would_all_end_together():
    found = accepted(case("07_censor_polarity.csv"))
    assert found.table.rows["event"].value_counts().to_dict() == {"failure": 17, "running": 3}
    assert answered(case("07_censor_polarity.csv"), {"event 1": "failure"}).rows == RowCount(17, 3)
    assert answered(case("07_censor_polarity.csv"), {"event 0": "failure"}).rows == RowCount(3, 17)


def test_the_first_rules_know_no_service_and_leave_nothing_out():
    columns = {"Work type": ["CM", "PM"], "WO": ["7"], "Status": shuffled({"Closed": 8, "Cancelled": 2})}
    found = answered(log_of(columns | {"Asset": ["0", "614"]}), {"rules": "1"})
    assert found.table.rows["event"].tolist() == ["failure", "scheduled"] * 5


def test_streetcar_delays(fleets):
    file = SourceFile.from_path(fleets / "as_exported" / "streetcar_delays_2014.xlsx")
    suggested = {t: a for found in read([file]) for q in found.questions for t, a in q.suggested.items()}
    rows = sum((found.rows for found in read([file], Answers({"": suggested}))), RowCount())
    unnamed = 196 + 1  # empty cells, and one vehicle 0
    assert rows == RowCount(5107 - unnamed, left_out={"not a failure": 11027 - 5107, "no asset": unnamed})
