"""A small cache that several browsers can share."""

from collections import OrderedDict
from collections.abc import Callable, Hashable
from threading import Lock
from typing import Generic, TypeVar

Key = TypeVar("Key", bound=Hashable)
Value = TypeVar("Value")


class LRUCache(Generic[Key, Value]):
    """Keeps the `room` values that were used last."""

    def __init__(self, room: int) -> None:
        self._room, self._lock = room, Lock()
        self._values: OrderedDict[Key, Value] = OrderedDict()

    def get(self, key: Key, compute: Callable[[], Value]) -> Value:
        with self._lock:
            if key in self._values:
                self._values.move_to_end(key)
                return self._values[key]
        value = compute()  # outside the lock, so that one slow result holds nobody else up
        with self._lock:
            value = self._values.setdefault(key, value)
            if len(self._values) > self._room:
                self._values.popitem(last=False)
        return value
