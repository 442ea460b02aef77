import csv
import shlex

import pytest

from dashboard.api.answers import parse_answers
from dashboard.api.remedies import suggested_flags
from dashboard.cli import parse
from dashboard.commands.flags import answers_of
from dashboard.commands.source import write_rejected
from data.merging import load
from data.model.notes import InputError
from data.reading import Question, read, rejected_rows
from tests.data.reading.exports import text_file, workbook


def from_flags(args, files=()):
    return parse_answers(answers_of(args), files)


def flags(line):
    return parse(["analyze", *shlex.split(line)])


@pytest.fixture
def saved(tmp_path, monkeypatch):
    """Writes a file into the working folder, and gives its name."""
    monkeypatch.chdir(tmp_path)

    def save(file):
        (tmp_path / file.name).write_bytes(file.content)
        return file.name

    return save


@pytest.mark.parametrize(
    ("file", "line"),
    [
        (text_file("date,asset\n03/04/2025,A\n"), "--date-order dmy"),
        (text_file("asset;hours\nA;2.010\n"), "--decimal ,"),
        (text_file("Tail,Wann,Dann\nA,2025-01-05,2025-01-03\nB,2025-02-05,2025-02-08\n"), "--column date=Dann"),
        (text_file("hours,flag\n5,1\n6,0\n"), "--column event="),
        (text_file("hours,event\n5,Zed Nine\n"), "--event 'ZED NINE=failure'"),
        (text_file("hours,event\n5,F\n6,\n"), "--event '(blank)=running'"),
        (text_file("asset,start,end\nA,2025-01-05,2025-02-07\n"), "--layout installations"),
        (text_file("part,hours\n燃料ポンプ,5\n", encoding="cp932"), "--encoding shift_jis"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_flag_that_a_message_names_answers_it(file, line, saved, fleetlife):
    assert line.split()[0] in fleetlife("analyze", saved(file), refused=True)
    assert len(load([file], from_flags(flags(line))).log)


AWKWARD = ['Type, sub: "A"', "it's = $HOME", "-", "a.csv:b", "Use:x", "1.5:2", "`x` \\ *!", "Größe=="]


@pytest.mark.parametrize("text", AWKWARD)
@pytest.mark.parametrize("scope", ["", "my log=1: a.csv", "fleet.xlsx, sheet It's B"])
def test_suggested_flags_paste_back_as_the_same_answers(text, scope):
    files = [text_file("a\n", "my log=1: a.csv"), workbook({"A": [["x"]], "It's B": [["y"]]}, name="fleet.xlsx")]
    suggested = {"column event": text, f"event {text}": "service", f"where {text}!=x": "keep", "components-from": text}
    line = suggested_flags(Question("column event", "?", {}, suggested, scope), several_files=True)
    assert from_flags(flags(line), files).scopes == {scope: suggested}


def test_a_sheet_name_alone_is_a_scope_for_an_event_code():
    book = workbook({"Repairs": [["x"]], "Changes": [["y"]]})
    given = from_flags(flags("--event 'Changes:*=scheduled' --event 'PM:A=service'"), [book])
    assert given.scopes == {"Changes": {"event *": "scheduled"}, "": {"event PM:A": "service"}}


def test_an_answer_for_a_file_that_is_not_there_is_refused(saved, fleetlife):
    log = saved(text_file("date,asset\n2025-04-03,A\n"))
    assert "lgo.csv" in fleetlife("analyze", log, "--date-order", "lgo.csv:dmy", refused=True)


@pytest.mark.parametrize("answer", [("--table", "A:skip"), ("--sheet", "B")])
def test_a_sheet_can_be_skipped_by_name(answer, saved, fleetlife):
    rows = [["date", "asset"], ["2025-04-03", "A"]]
    book = saved(workbook({"A": rows, "B": rows}))
    assert [table["sheet"] for table in fleetlife("inspect", book, *answer, "--json")["tables"]] == ["B"]


def test_an_answer_can_be_for_one_file():
    files = [text_file("date,asset\n03/04/2025,A\n"), text_file("asset,in_service\nA,01/02/2020\n", "a.csv")]
    fleet = load(files, from_flags(flags("--date-order dmy --date-order exports/a.csv:mdy")))
    assert (fleet.log["date"][0].month, fleet.assets["in_service"][0].month) == (4, 1)


def test_a_unit_can_stand_for_the_meter():
    fleet = load([text_file("asset,Zeit\nA,5\n")], from_flags(flags("--column hours=Zeit")))
    assert (fleet.unit, fleet.log["meter"].tolist()) == ("hours", [5])


@pytest.mark.parametrize(
    "line",
    ["--column date", "--column colour=X", "--event X=broken", "--encoding hex", "--header-row two", "--where Status"],
)
def test_a_malformed_answer_is_refused(line, fleetlife, saved):
    log = saved(text_file("asset,hours\nA,5\n"))
    assert f"Argument {line.split()[0]}: " in fleetlife("analyze", log, *shlex.split(line), refused=True)


def test_rejected_rows_are_written_but_never_over_a_log(tmp_path):
    rows = rejected_rows(read([text_file("asset,hours\nA,5\nB,=1+1\n")]))
    for _ in range(2):
        write_rejected(tmp_path / "out.csv", rows)
    (row,) = csv.DictReader((tmp_path / "out.csv").read_text("utf-8-sig").splitlines())
    assert (row["row"], row["asset"], row["hours"]) == ("3", "B", "'=1+1")
    (tmp_path / "log.csv").write_text("asset,hours\n")
    with pytest.raises(InputError, match="holds something else"):
        write_rejected(tmp_path / "log.csv", rows)
