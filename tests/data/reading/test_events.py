import pytest

from tests.data.reading.exports import reading, rows, said, topics


def lives(header, *codes):
    return f"hours,{header}\n" + "".join(f"{100 + 7 * n},{code}\n" for n, code in enumerate(codes))


def orders(header, *codes):
    return f"date,asset,{header}\n" + "".join(f"2025-01-05,A{n},{code}\n" for n, code in enumerate(codes))


@pytest.mark.parametrize(
    ("header", "failed", "survived"),
    [
        ("censored", "0", "1"),
        ("Suspended", "no", "yes"),
        ("failed", "TRUE", "FALSE"),
        ("status", "1.0", "0.0"),
        ("State", "F", "C"),
        ("failed", "x", ""),
        ("censored", "", "x"),
        ("Befund", "Failed", "Suspended"),
    ],
)
def test_failed_and_surviving_lives(header, failed, survived):
    assert rows(lives(header, failed, survived))["event"].tolist() == ["failure", "running"]


@pytest.mark.parametrize(
    ("header", "codes"),
    [
        ("status", ["1", "2"]),
        ("cens", ["0", "1"]),
        ("status", ["yes", "no"]),
        ("event", ["T", "F"]),
        ("event", ["F", ""]),
        ("status", ["kaput", "fine"]),
    ],
)
def test_codes_without_one_convention_are_asked_about(header, codes):
    found = reading(lives(header, *codes))
    assert found.table is None
    assert all(topic.startswith("event ") for topic in topics(found))


def test_an_unknown_code_is_asked_about_and_can_be_left_out():
    log = orders("worktype", "CM", "EM", "PM", "CAL")
    (question,) = reading(log).questions
    assert '"CAL" under worktype' in question.message
    assert question.flag.startswith("--event cal=failure|")
    found = reading(log, event_CAL="skip")
    assert found.table.rows["event"].tolist() == ["failure", "failure", "service"]
    assert found.rejected["worktype"].tolist() == ["CAL"]


def test_one_answer_can_cover_every_unknown_code():
    log = orders("event", "PM", *(f"X{n}" for n in range(30)))
    assert topics(reading(log))[-1] == "event *"
    assert rows(log, **{"event_*": "failure"})["event"].tolist() == ["service"] + 30 * ["failure"]


def test_sap_order_types_are_assumed_aloud_and_can_be_corrected():
    log = orders("Order Type", "PM01", "PM02")
    assert "PM02 as service" in said(reading(log))
    assert rows(log, event_PM02="failure")["event"].tolist() == ["failure", "failure"]


def test_a_blank_event_in_a_dated_log_is_a_failure_with_a_warning():
    found = reading(orders("event", "scheduled", ""))
    assert found.table.rows["event"].tolist() == ["scheduled", "failure"]
    assert "counted as failures" in said(found)


def test_a_work_orders_status_is_not_its_event():
    assert rows(orders("status", "CLOSE", "COMP"))["event"].tolist() == ["failure", "failure"]


@pytest.mark.parametrize(
    "log", [lives("flag", "1", "0"), orders("Job", "Planned", "Broke"), orders("Sched?", "Y", "N")]
)
def test_an_unknown_column_that_may_tell_failures_apart_is_asked_about(log):
    assert topics(reading(log)) == ["column event"]
    assert set(rows(log, column_event="")["event"]) == {"failure"}
