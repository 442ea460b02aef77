"""Any table as plain text, for files that are not a fleet's, such as a parts list."""

import pandas as pd

from data.model.notes import InputError
from data.reading.columns.grid import find_grid
from data.reading.columns.opening import open_file
from data.reading.columns.vocabulary import unit_in
from data.reading.files.source import SourceFile
from data.reading.parsing.numbers import Numbers, decimal_marks
from data.reading.questions.answers import EVERY_TABLE, NO_ANSWERS, Answers
from data.reading.questions.context import ReadContext, name_rows
from data.reading.reader import require_answers


def read_grid(file: SourceFile, answers: Answers = NO_ANSWERS) -> pd.DataFrame:
    """Read a file's first table as text.

    Parameters
    ----------
    file
        A file in any supported format.
    answers
        Answers to questions about it, such as its separator.

    Returns
    -------
    DataFrame
        The cells under their headers, indexed by row in the file.

    Examples
    --------
    >>> grid = read_grid(SourceFile("parts.csv", b"part,mtbf\\nPump,1200\\nFan,800\\n"))
    >>> grid["part"].tolist()
    ['Pump', 'Fan']
    """
    opened = open_file(file, answers)[0]
    if opened.sheet is None:
        raise InputError(str(opened.problem))
    grid = find_grid(opened.sheet, opened.context)
    if len(grid.overflow):
        raise InputError(f"{file.name} has more cells than headers in {name_rows(grid.overflow.index)}.")
    pointed = opened.context.understood.get("separator") == "comma"
    grid.cells.attrs = {"file": file.name, "point": list(grid.cells if pointed else grid.typed_numbers)}
    return grid.cells


def parse_numbers(cells: pd.Series, answers: Answers = NO_ANSWERS) -> pd.Series:
    """Read a column of text as numbers.

    Parameters
    ----------
    cells
        A column of `read_grid`.
    answers
        The decimal mark, where the cells leave it open.

    Returns
    -------
    Series
        The numbers, with NaN where a cell is empty or no number.

    Examples
    --------
    >>> grid = read_grid(SourceFile("parts.csv", b"part,mtbf\\nPump,1200\\nFan,800\\n"))
    >>> parse_numbers(grid["mtbf"]).tolist()
    [1200.0, 800.0]
    """
    name, given = str(cells.name), answers.within(EVERY_TABLE)
    context = ReadContext(cells.attrs.get("file", "The table"), given)
    column = Numbers(cells)
    pointed = [] if "decimal" in given else cells.attrs.get("point", [])
    mark = decimal_marks({name: column}, pointed, context)[name]
    require_answers(list(context.questions.values()))
    unit = unit_in(name) or column.written_unit()
    return column.values(mark, unit, unit)["value"].set_axis(cells.index).rename(cells.name)
