"""Wildcards in the names of input files, which shells on Windows leave to the program."""

import glob
import os
from argparse import Action, ArgumentParser, Namespace
from pathlib import Path
from typing import Any

from data.model.notes import InputError

_EXCEL_LOCK = "~$"  # begins the name of the file that Excel keeps beside an open workbook


class MatchingFiles(Action):
    """Adds the files that each argument names to a list."""

    def __call__(self, parser: ArgumentParser, namespace: Namespace, values: Any, option: str | None = None) -> None:
        names = [values] if isinstance(values, str) else values
        found = [path for name in names for path in matching_files(name)]
        setattr(namespace, self.dest, [*(getattr(namespace, self.dest) or ()), *found])


def matching_files(name: str) -> list[str]:
    """Return the files that match * and ? in a name, sorted. A name without them, or one that exists, is kept."""
    drive, rest = os.path.splitdrive(name)
    if not {"*", "?"} & set(rest) or os.path.lexists(name):
        return [name]
    found = glob.glob(drive + rest.replace("[", "[[]"))  # noqa: PTH207 (Path.glob takes no absolute pattern)
    files = [path for path in found if Path(path).is_file() and not Path(path).name.startswith(_EXCEL_LOCK)]
    if not files:
        raise InputError(f"No file matches {name}. Check the folder and the name.")
    return sorted(files)
