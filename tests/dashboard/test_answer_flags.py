import csv
import re
import shlex
from argparse import ArgumentParser

import pytest

from dashboard.commands.answers import add_flags, from_flags, write_rejected
from data.notes import InputError
from data.reading import load, read
from tests.data.reading.exports import text_file, workbook


def flags(line):
    parser = ArgumentParser()
    add_flags(parser)
    return parser.parse_args(shlex.split(line))


@pytest.mark.parametrize(
    ("file", "line"),
    [
        (text_file("date,asset\n03/04/2025,A\n"), "--date-order dmy"),
        (text_file("asset;hours\nA;2.010\n"), "--decimal ,"),
        (text_file("Tail,Part,Logged on\nA,Pump,2025-01-05\n"), "--column 'date=Logged on'"),
        (text_file("hours,flag\n5,1\n6,0\n"), "--column event="),
        (text_file("hours,event\n5,Worn Out\n"), "--event 'WORN OUT=failure'"),
        (text_file("hours,event\n5,F\n6,\n"), "--event '(blank)=running'"),
        (text_file("asset,start,end\nA,2025-01-05,2025-02-07\n"), "--layout installations"),
        (text_file("part,hours\n燃料ポンプ,5\n", encoding="cp932"), "--encoding shift_jis"),
        (workbook({"A": [["hours"], [5]], "B": [["asset", "hours"], ["X", 5]]}), "--sheet B"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_flag_that_a_message_names_answers_it(file, line):
    with pytest.raises(InputError, match=re.escape(line.split()[0])):
        load([file])
    assert len(load([file], from_flags(flags(line))).log)


def test_an_answer_can_be_for_one_file():
    files = [text_file("date,asset\n03/04/2025,A\n"), text_file("asset,in_service\nA,01/02/2020\n", "a.csv")]
    fleet = load(files, from_flags(flags("--date-order dmy --date-order exports/a.csv:mdy")))
    assert (fleet.log["date"][0].month, fleet.assets["in_service"][0].month) == (4, 1)


def test_a_unit_can_stand_for_the_meter():
    fleet = load([text_file("asset,Zeit\nA,5\n")], from_flags(flags("--column hours=Zeit")))
    assert (fleet.unit, fleet.log["meter"].tolist()) == ("hours", [5])


@pytest.mark.parametrize(
    "line", ["--column date", "--column colour=X", "--event X=broken", "--encoding hex", "--header-row two"]
)
def test_a_malformed_answer_is_refused(line, capsys):
    with pytest.raises(SystemExit, match="2"):
        flags(line)
    assert f"argument {line.split()[0]}" in capsys.readouterr().err


def test_rejected_rows_are_written_but_never_over_a_log(tmp_path):
    readings = read([text_file("asset,hours\nA,5\nB,=1+1\n")])
    for _ in range(2):
        write_rejected(flags(f"--rejected {tmp_path}/out.csv"), readings)
    (row,) = csv.DictReader((tmp_path / "out.csv").read_text("utf-8-sig").splitlines())
    assert (row["row"], row["asset"], row["hours"]) == ("3", "B", "'=1+1")
    (tmp_path / "log.csv").write_text("asset,hours\n")
    with pytest.raises(InputError, match="holds something else"):
        write_rejected(flags(f"--rejected {tmp_path}/log.csv"), readings)
