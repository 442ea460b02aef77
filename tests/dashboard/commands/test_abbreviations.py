"""Every abbreviation that the first release took still means the same flag."""

import pytest

from dashboard import cli

# As `fleetlife COMMAND --help` listed them in the first release.
READING = "column event table layout date-order decimal unit usage-values far-dates separator encoding header-row sheet"
SOURCE = f"usage assets components fleet fleet-size meter as-of records-from group nu confidence {READING} rejected"
LIMITS = "limit-flow limit-mtbf limit-failures gamma"
RELEASED = {
    "serve": "port host data-dir no-browser allowed-host",
    "analyze": f"{SOURCE} horizon {LIMITS} json",
    "backtest": f"{SOURCE} step min-failures json",
    "import": f"usage assets components fleet dry-run json {READING} rejected",
    "report": f"{SOURCE} out period protection horizon {LIMITS}",
    "system": f"at nu {LIMITS} json {READING} rejected",
}
REQUIRED = {"import": ["--fleet", "a"], "report": ["--out", "a"], "system": ["parts.csv"]}
SWITCHES = ("json", "dry-run", "no-browser")
VALUES = {"as-of": "2024-01-05", "records-from": "2024-01-05", "period": "month"}
VALUES |= dict.fromkeys(["confidence", "gamma", "protection"], "0.5")


def abbreviations(name, names):
    starts = (name[:length] for length in range(1, len(name)))
    return [start for start in starts if [other for other in names if other.startswith(start)] == [name]]


@pytest.mark.parametrize("command", RELEASED)
def test_every_unique_prefix_means_its_flag(command):
    names, start = [*RELEASED[command].split(), "help"], [command, *REQUIRED.get(command, [])]
    for name in names[:-1]:
        value = [] if name in SWITCHES else [VALUES.get(name, "2")]
        meant = cli.parse([*start, f"--{name}", *value])
        assert meant != cli.parse(start)
        for short in abbreviations(name, names):
            assert cli.parse([*start, f"--{short}", *value]) == meant, short
            assert cli.parse([*start, "=".join([f"--{short}", *value])]) == meant, short
    for short in abbreviations("help", names):
        with pytest.raises(SystemExit, match="0"):
            cli.parse([command, f"--{short}"])


def test_a_newer_flag_can_be_abbreviated_too():
    assert cli.parse(["report", "--o", "a.html", "--on", "Depot=Reno"]).only == [("Depot", "Reno")]


def test_a_file_after_two_dashes_keeps_its_name():
    assert cli.parse(["analyze", "--", "--fa"]).logs == ["--fa"]
