"""The manual's commands run, its links lead somewhere, and it names every flag."""

import doctest
import re
import shlex
from pathlib import Path

import pytest

from dashboard.cli import main
from dashboard.server import launcher
from data.samples import demo

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


def commands(page):
    lines = [shlex.split(line, comments=True) for block in blocks(page, "sh") for line in block.splitlines()]
    return [words for words in lines if "fleetlife" in words]


@pytest.mark.parametrize("page", [page for page in PAGES if commands(page)], ids=lambda page: page.name)
def test_the_commands_run(page, tmp_path, monkeypatch, capsys):
    """A page's own CSV example is the file that the text before it names. Nothing is really served."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(launcher, "launch", lambda *_, **__: print("served"))
    for name, file in zip(["removals.csv", "hours.csv"], demo.files(), strict=False):
        Path(name).write_bytes(file.content)
    for name in ("receivers.csv", "parts.csv"):
        Path(name).write_text("".join(blocks(page, "csv")[:1]))
    for words in commands(page):
        arguments = [word.removeprefix("/srv/fleets/") for word in words[words.index("fleetlife") + 1 :]]
        assert (main(arguments), capsys.readouterr().err) == (0, ""), words


def test_the_python_example_runs():
    result = doctest.testfile(str(ROOT / "docs/python.md"), module_relative=False, encoding="utf-8")
    assert result.attempted
    assert not result.failed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            titles = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles]


@pytest.mark.parametrize(
    "command", ["serve", "inspect", "analyze", "budget", "backtest", "import", "report", "check", "system"]
)
def test_every_flag_is_in_the_manual(command, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    manual = " ".join(page.read_text(encoding="utf-8") for page in PAGES)
    flags = set(re.findall(r"^  (--[a-z-]+)", capsys.readouterr().out, re.MULTILINE))
    assert flags
    assert flags <= set(re.findall(r"--[a-z-]+", manual))
