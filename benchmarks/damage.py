"""What one flipped bit in a fleet file does: python -m benchmarks.damage [--flips N] [FLEET]

Bits are drawn from the bytes that are not zero, as most others lie in unused space.
"""

import argparse
import random
import shutil
import tempfile
from collections import Counter
from enum import Enum
from pathlib import Path

import pandas as pd

from data.model.notes import InputError
from data.store import Store, repair
from data.store.database import backups

TRUCKS = Path(__file__).parents[1] / "tests/data/store/database/trucks_v1.fleet"


class Result(Enum):
    HARMLESS = "Read as before"
    EXACT = "Refused, then repaired exactly"
    LOSS = "Refused, then repaired with a stated loss"
    REFUSED = "Refused, and not repaired"
    WARNED = "Changed, with a warning"
    CHANGED_TEXT = "Notes, settings, reviews or actions changed without a word"
    CHANGED = "Records changed without a word"

    @property
    def is_fault(self) -> bool:
        return self in (Result.CHANGED_TEXT, Result.CHANGED)


def contents(store: Store) -> dict[str, object]:
    """Return all that a user can get from a fleet."""
    fleet, imports = store.fleet(), store.imports()
    tables = fleet.log, fleet.usage, fleet.assets, fleet.components, fleet.attributes
    return {
        "records": (
            fleet.layout,
            fleet.unit,
            [pd.util.hash_pandas_object(table).tolist() for table in tables if len(table)],
        ),
        "notes": fleet.notes,
        "own": (store.name, store.settings(), store.reviews(), store.actions(), store.record_edits()),
        "imports": (imports, store.answers(), [store.rejected(past.id).to_csv() for past in imports]),
        "originals": [store.originals(past.id) for past in imports],
    }


def try_damaged(content: bytes, before: dict[str, object], backup: bytes | None = None) -> Result:
    """Open a damaged file, repair it if it is refused, and compare it with its `contents` before the damage."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "case.fleet")
        path.write_bytes(content)
        if backup:
            backups.folder_of(path).mkdir(parents=True)
            (backups.folder_of(path) / "2025-01-01.fleet").write_bytes(backup)
        try:
            return _compared(Store(path), before, Result.HARMLESS)
        except InputError:
            pass
        try:
            losses = repair(path).losses
        except InputError:
            return Result.REFUSED
        Store(path).fleet()
        return Result.LOSS if losses else _compared(Store(path), before, Result.EXACT)


def _compared(store: Store, before: dict[str, object], if_equal: Result) -> Result:
    after = contents(store)
    if after == before:
        return if_equal
    if any(note.code == "records_unconfirmed" for note in store.fleet().notes):
        return Result.WARNED
    return Result.CHANGED_TEXT if after["records"] == before["records"] else Result.CHANGED


def flips(content: bytes, before: dict[str, object], count: int, backup: bytes | None = None) -> Counter[str]:
    """Return how often each result follows a flipped bit. A traceback ends the run."""
    draw, in_use = random.Random(0), [place for place, byte in enumerate(content) if byte]
    results: Counter[str] = Counter()
    for place in draw.sample(in_use, count):
        flipped = bytearray(content)
        flipped[place] ^= 1 << draw.randrange(8)
        results[try_damaged(bytes(flipped), before, backup).value] += 1
    return results


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("fleet", nargs="?", type=Path, default=TRUCKS)
    parser.add_argument("--flips", type=int, default=140)
    parser.add_argument("--older-flips", type=int, default=20, help="of a file in an older format; each takes seconds")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        store = Store(shutil.copy(args.fleet, folder))
        given, current, before = args.fleet.read_bytes(), store.path.read_bytes(), contents(store)
    results = {
        "With a backup": flips(current, before, args.flips, current),
        "Without": flips(current, before, args.flips),
    }
    if given != current:
        results["Before its upgrade"] = flips(given, before, args.older_flips)
    print(pd.DataFrame(results).reindex([result.value for result in Result]).fillna(0).astype(int).to_string())


if __name__ == "__main__":
    main()
