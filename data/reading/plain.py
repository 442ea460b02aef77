"""Any table as plain text, for files that are not a fleet's, such as a parts list."""

import pandas as pd

from data.notes import InputError
from data.reading.answers import EVERY_TABLE, NO_ANSWERS, Answers
from data.reading.grid import find_grid
from data.reading.interview import Interview, name_rows
from data.reading.numbers import Numbers, decimal_marks
from data.reading.opening import open_file
from data.reading.reader import require_answers
from data.reading.source import SourceFile
from data.reading.vocabulary import unit_in


def read_grid(file: SourceFile, answers: Answers = NO_ANSWERS) -> pd.DataFrame:
    """The file's first table as text under its headers, indexed by row in the file."""
    opened = open_file(file, answers)[0]
    if opened.sheet is None:
        raise InputError(opened.problem)
    grid = find_grid(opened.sheet, opened.interview)
    if len(grid.overflow):
        raise InputError(f"{file.name} has more cells than headers in {name_rows(grid.overflow.index)}.")
    pointed = opened.interview.understood.get("separator") == "comma"
    grid.cells.attrs = {"file": file.name, "point": list(grid.cells if pointed else grid.typed_numbers)}
    return grid.cells


def parse_numbers(cells: pd.Series, answers: Answers = NO_ANSWERS) -> pd.Series:
    """A column of `read_grid` as numbers, NaN where a cell is empty or no number."""
    name, given = str(cells.name), answers.within(EVERY_TABLE)
    interview = Interview(cells.attrs.get("file", "The table"), given)
    column = Numbers(cells)
    pointed = [] if "decimal" in given else cells.attrs.get("point", [])
    mark = decimal_marks({name: column}, pointed, interview)[name]
    require_answers(list(interview.questions.values()))
    unit = unit_in(name) or column.written_unit()
    return column.values(mark, unit, unit)["value"].set_axis(cells.index).rename(cells.name)
