"""`fleetlife inspect`: the proposed reading of files, with every open question and the row count."""

from argparse import Namespace, _SubParsersAction

import pandas as pd

from dashboard.api import Inspection, remedies
from dashboard.api.inspection import columns_by_role
from dashboard.commands import flags, source
from dashboard.commands.printing import print_notes, print_table, printable
from dashboard.output import text
from dashboard.output.documents import dumps
from dashboard.output.notes import in_view, ranked
from dashboard.output.repeats import repeats
from data.model.notes import InputError
from data.model.row_count import RowCount
from data.reading import Reading
from data.reading.parsing.event_codes import code_of
from data.reading.questions.answers import OPTIONS, OTHER_CODES

_SAMPLES, _SAMPLE_WIDTH = 3, 28  # values shown of a column, and characters of each: together they fit one line
_MOST_CODES = 40  # about one screen


def add_to(commands: _SubParsersAction) -> None:
    parser = commands.add_parser("inspect", help="show how files would be read, and every open question")
    source.add_files(parser)
    parser.add_argument("--fleet", metavar="FILE", help="read with the answers that this stored fleet remembers")
    flags.add_json(parser)
    flags.add_answers(parser)
    parser.set_defaults(run=run)


def run(args: Namespace) -> None:
    if not source.paths_of(args):
        raise InputError("There is nothing to inspect. Name a file.")
    inspection = source.inspect_files(args, args.fleet)
    if args.json:
        print(dumps(inspection.to_dict()))
    else:
        _print(inspection)


def _print(inspection: Inspection) -> None:
    readings, questions, several_files = inspection.readings, inspection.questions, inspection.several_files
    for reading in readings:
        _print_reading(reading)
    if len(logs := [reading.rows for reading in readings if reading.rows.read]) > 1:
        print(f"In all, before overlaps are merged: {_sum(sum(logs, RowCount()))}")
    notes = [note for reading in readings for note in reading.notes]
    print_notes(notes, several_files, grouped=False)
    if questions:
        print("\n" + remedies.questions_message(questions, several_files))
    elif in_view(ranked(notes)):
        print("\nNo question is open. Check the warnings above, since they may change the figures.")
    else:
        print("\nNo question is open.")


def _print_reading(reading: Reading) -> None:
    kind, layout = (OPTIONS[topic].get(reading.understood.get(topic, "")) for topic in ("table", "layout"))
    print(
        printable(f"{reading.place}: {kind or 'Unknown table'}." + (f" A row is {layout.lower()}." if layout else ""))
    )
    if reading.questions:
        print("This is the reading under the suggested answers.")
    if columns := columns_by_role(reading):
        roles = [(role, header, _samples(reading, header)) for role, header in columns.items()]
        print()
        print_table(pd.DataFrame(roles, columns=["Role", "Column", "First values"]))
    if reading.codes:
        print()
        _print_codes(reading)
    if reading.rows.read:
        print(f"\n{_sum(reading.rows)}")
    if repeated := repeats(reading.table):
        print(repeated)
    if reading.unused:
        print(printable(f"Columns that are not used: {', '.join(reading.unused)}"))
    print()


def _samples(reading: Reading, header: str) -> str:
    values = reading.preview[header].drop_duplicates() if header in reading.preview else ()
    shown = [value for value in values if value][:_SAMPLES]
    return " | ".join(value if len(value) <= _SAMPLE_WIDTH else value[: _SAMPLE_WIDTH - 1] + "…" for value in shown)


def _print_codes(reading: Reading) -> None:
    suggested = {topic: answer for question in reading.questions for topic, answer in question.suggested.items()}
    answered = {**suggested, **reading.understood}.items()
    kinds = {code_of(topic.removeprefix("event ")): kind for topic, kind in answered if topic.startswith("event ")}
    codes = sorted(reading.codes.items(), key=lambda item: -item[1])
    rows = [(code, count, kinds.get(code_of(code), kinds.get(OTHER_CODES))) for code, count in codes[:_MOST_CODES]]
    print_table(pd.DataFrame(rows, columns=["Code", "Rows", "Kind"]))
    if len(codes) > _MOST_CODES:
        print(f"And {text.counted(len(codes) - _MOST_CODES, 'rarer code')}.")


def _sum(rows: RowCount) -> str:
    """Return where every row went, written as a sum."""
    terms = [
        text.counted(rows.failures, "failure"),
        *([text.counted(rows.other_events, "other event")] if rows.other_events else []),
        *([f"{text.counted(rows.joined, 'further line')} of the same job"] if rows.joined else []),
        *(f"{count:,} left out ({reason})" for reason, count in rows.left_out.items()),
    ]
    return f"{text.counted(rows.read, 'row')} = {' + '.join(terms)}"
