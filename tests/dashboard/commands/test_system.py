import json

import pytest

from dashboard.cli import main
from data.samples import board


@pytest.fixture
def parts(tmp_path):
    board.parts_list().rows.to_csv(tmp_path / "board.csv", index=False)
    return str(tmp_path / "board.csv")


def document(capsys, *arguments):
    assert main(["system", *arguments, "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_the_board_matches_the_reference(parts, reference, capsys):
    figures = reference["circuit_board"]
    ages = [word for point in figures["curves"] for word in ("--at", str(point["t"]))]
    found = document(capsys, parts, "--limit-flow", "4e-4", *ages)
    assert found["mttf"] == pytest.approx(figures["exact_mttf"])
    assert found["root_n_mttf"] == pytest.approx(figures["root_n_mttf"])
    assert found["lambda_mttf"] == pytest.approx(1 / figures["steady_flow"])
    assert found["life_limit"]["mean"] == pytest.approx(figures["life_at_flow_4e-4"])
    assert found["life_limit"]["gamma_life"] == pytest.approx(figures["gamma_90_life"])
    for row, point in zip(found["at"], figures["curves"], strict=True):
        assert {name: row[name] for name in point} == pytest.approx(point)


def test_what_does_not_exist_is_null(parts, capsys):
    assert document(capsys, parts, "--at", "0")["life_limit"] is None
    assert document(capsys, parts, "--limit-flow", "1")["life_limit"]["mean"] is None


def test_without_json_the_answer_comes_first(parts, capsys):
    assert main(["system", parts, "--limit-failures", "50", "--at", "100000"]) == 0
    printed = capsys.readouterr().out
    assert printed.startswith("The first failure comes after about 37,200 hours")
    assert "at about 223,000 hours" in printed


@pytest.mark.parametrize(
    ("arguments", "message"),
    [(["--at", "-1"], "not an age"), (["--limit-failures", "1e20"], "from 1e-15 to 1e15")],
)
def test_a_bad_flag_gives_one_message(parts, capsys, arguments, message):
    assert main(["system", parts, *arguments]) == 2
    assert message in capsys.readouterr().err


def test_a_bad_row_is_named(tmp_path, capsys):
    (tmp_path / "bom.csv").write_text("component,quantity,mttf\nFan,2,9000\nPump,0,500\n")
    assert main(["system", str(tmp_path / "bom.csv")]) == 2
    assert "bom.csv, row 3: quantity is 0" in capsys.readouterr().err
