import pytest

from dashboard.api.remedies import with_flags
from dashboard.commands.printing import print_notes
from dashboard.output.notes import in_view, ranked
from data.model.notes import Note, Remedy


def warning(code, effect=None, message=None):
    return Note("warning", message or code, code, effect=effect)


def test_notes_of_one_code_become_one_line_that_names_the_worst(capsys):
    notes = [warning("thin", number / 1e4, f"Part {number}: Few failures.") for number in range(580)]
    (group,) = ranked(notes)
    assert group.summary == "Part 579: Few failures. (579 more like it.)"
    print_notes(notes, several_files=False)
    (line,) = capsys.readouterr().out.strip().splitlines()
    assert line.startswith("Warning: Part 579: Few failures. (579 more")


def test_warnings_come_first_and_then_the_larger_effect():
    notes = [
        Note("info", "joined", "joined", effect=0.9),
        warning("small", 0.03),
        warning("unknown"),
        warning("big", 0.3),
    ]
    assert [group.worst.code for group in ranked(notes)] == ["big", "unknown", "small", "joined"]


def test_effects_of_one_code_add_up_as_independent_errors():
    notes = [warning("single", 0.45), warning("pair", 0.3, "a"), warning("pair", 0.4, "b")]
    assert [group.effect for group in ranked(notes)] == pytest.approx([0.5, 0.45])


def test_many_notes_of_unknown_effect_do_not_outrank_a_known_large_one():
    notes = [*(warning("many", None, str(number)) for number in range(500)), warning("late", 0.3)]
    assert ranked(notes)[0].worst.code == "late"


def test_notes_without_a_code_stay_apart():
    assert len(ranked([Note("info", "a"), Note("info", "b"), Note("info", "a")])) == 2


def test_only_three_material_warnings_are_in_view():
    assert len(in_view(ranked(warning(code, 0.5) for code in "abcde"))) == 3
    assert in_view(ranked([warning("slight", 0.001), Note("info", "remark", "remark", effect=0.5)])) == []


@pytest.mark.parametrize(
    ("remedy", "ending"),
    [
        (Remedy("fleet_size"), "(--fleet-size)."),
        (Remedy("late_log", "no"), "(--late-log no)."),
        (Remedy("same", "T 1277=T-127"), "(--same 'T 1277=T-127')."),
        (Remedy("decimal", "comma", "log.csv"), "(--decimal comma)."),
        (Remedy("table", "log", "a.xlsx, sheet B"), "(--table 'a.xlsx, sheet B:log')."),
        (Remedy("column component"), "(--column component=NAME)."),
        (Remedy("where Status=Open", ""), "(--no-where Status=Open)."),
    ],
)
def test_on_the_command_line_a_note_ends_with_its_flag(remedy, ending):
    (note,) = with_flags([Note("info", "Say so.", "code", remedy)], several_files=False)
    assert note.message == f"Say so {ending}"
