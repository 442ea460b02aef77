"""Results that are looked for on disk before they are computed."""

import io
import pickle
import time
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from dashboard.analysis.caching.disk import DiskCache
from dashboard.analysis.caching.fingerprints import fingerprint
from data.histories import ObservedAssets, Records
from data.model.fleet import Fleet

Result = TypeVar("Result")

# A result is saved if it is small, or took long enough for its size.
_ALWAYS_SAVED_BYTES, _BYTES_PER_SECOND = 100_000, 20e6
_UNPICKLABLE = (pickle.PicklingError, AttributeError, TypeError, RuntimeError)  # a function, a lock or the records


def kept(
    disk: DiskCache | None,
    inputs: Any,
    compute: Callable[[], Result],
    shared: Mapping[str, Any] | None = None,
    lasting: bool = False,
) -> Result:
    """Return the result that `disk` holds for `inputs`, or compute and save it.

    A result may refer to the objects in `shared`, which are saved by their names. One that holds the records in any
    other way is not saved, nor is one whose inputs have no fingerprint.
    """
    if not (disk and (key := _key(inputs))):
        return compute()
    if saved := disk.load(key, lasting):
        return _Reader(saved, shared or {}).load()
    began, result, file = time.perf_counter(), compute(), io.BytesIO()
    worthwhile = max(_ALWAYS_SAVED_BYTES, (time.perf_counter() - began) * _BYTES_PER_SECOND)
    try:
        _Writer(file, shared or {}).dump(result)
    except _UNPICKLABLE:
        return result
    if file.tell() <= worthwhile:
        disk.save(key, file.getvalue(), lasting)
    return result


def is_kept(disk: DiskCache | None, inputs: Any) -> bool:
    """Return whether `kept` would find a result for `inputs`."""
    return bool(disk and (key := _key(inputs)) and disk.load(key))


def _key(inputs: Any) -> bytes | None:
    try:
        return fingerprint(inputs)
    except TypeError:
        return None


class _Writer(pickle.Pickler):
    def __init__(self, file: io.BytesIO, shared: Mapping[str, Any]) -> None:
        super().__init__(file, pickle.HIGHEST_PROTOCOL)
        self._names = {id(value): name for name, value in shared.items()}

    def persistent_id(self, value: Any) -> str | None:
        if id(value) not in self._names and isinstance(value, (Fleet, Records, ObservedAssets, DiskCache)):
            raise pickle.PicklingError("The result holds the fleet's records.")
        return self._names.get(id(value))


class _Reader(pickle.Unpickler):
    def __init__(self, saved: bytes, shared: Mapping[str, Any]) -> None:
        super().__init__(io.BytesIO(saved))
        self._shared = shared

    def persistent_load(self, name: str) -> Any:
        return self._shared[name]
