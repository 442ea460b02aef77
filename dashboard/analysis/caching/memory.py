"""A least-recently-used cache that several browser sessions can share."""

from collections import OrderedDict
from collections.abc import Callable, Hashable
from threading import Lock
from typing import Generic, TypeVar

Key = TypeVar("Key", bound=Hashable)
Value = TypeVar("Value")


class LRUCache(Generic[Key, Value]):
    """A thread-safe cache of the `max_size` values used last.

    Unlike `functools.lru_cache`, it takes the computation with each key, so callers can cache closures.
    """

    def __init__(self, max_size: int) -> None:
        self._max_size, self._lock = max_size, Lock()
        self._values: OrderedDict[Key, Value] = OrderedDict()

    def __contains__(self, key: Key) -> bool:
        return key in self._values

    def get(self, key: Key, compute: Callable[[], Value]) -> Value:
        """Return the value for `key`, calling `compute` if it is not cached."""
        with self._lock:
            if key in self._values:
                self._values.move_to_end(key)
                return self._values[key]
        value = compute()  # outside the lock, so that one slow result holds nobody else up
        with self._lock:
            value = self._values.setdefault(key, value)
            if len(self._values) > self._max_size:
                self._values.popitem(last=False)
        return value
