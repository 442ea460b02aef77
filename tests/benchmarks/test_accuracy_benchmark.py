import pytest

from benchmarks.accuracy.__main__ import main
from benchmarks.accuracy.real_fleets import band_score
from benchmarks.fleets import open_fleet
from core.forecasting.backtest import Trial


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """A fleet of pumps that fail on the 1st and 15th of each month of 2024, and a fleet without dates."""
    rows = "".join(f"2024-{month:02}-{day:02},P{day}\n" for month in range(1, 13) for day in (1, 15))
    for name, log in {"pumps": f"date,asset\n{rows}", "undated": "asset,hours\nA,10\nB,30\n"}.items():
        (tmp_path / name).mkdir()
        (tmp_path / name / "log.csv").write_text(log)
    monkeypatch.setenv("FLEETLIFE_FLEETS", str(tmp_path))
    return tmp_path


def test_any_folder_of_fleets_is_back_tested(capsys):
    main(["real", "ratios", "--origins", "1"])
    printed = capsys.readouterr().out
    assert "| pumps | 1 | 6 |" in printed  # 1 October to 15 December
    assert "Skipped undated" in printed


def test_a_fleets_flags_are_applied(folder):
    (folder / "pumps/flags").write_text("--as-of 2024-02-20\n")
    assert [component.history.failures for component in open_fleet("pumps").components.values()] == [4]


def test_an_unknown_fleet_is_refused(capsys):
    with pytest.raises(SystemExit):
        main(["--fleet", "valves"])
    assert "no valves/log.csv" in capsys.readouterr().err


def test_the_band_score_is_the_width_plus_twenty_times_the_miss():
    trials = [Trial("Pump", 0, actual, 2, 6, {}) for actual in (1, 4, 9)]
    assert band_score(trials) == pytest.approx((3 * 4 + 20 * (1 + 3)) / 14)
