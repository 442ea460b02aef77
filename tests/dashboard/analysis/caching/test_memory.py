from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

from dashboard.analysis.caching.memory import LRUCache


def test_the_value_unused_for_longest_is_dropped():
    cache, computed = LRUCache(2), []
    for key in "abacab":
        cache.get(key, lambda key=key: computed.append(key))
    assert computed == list("abcb")


def test_two_threads_compute_at_once_and_get_the_same_value():
    cache, both_computing = LRUCache(2), Barrier(2, timeout=30)

    def compute():
        both_computing.wait()
        return object()

    with ThreadPoolExecutor(2) as pool:
        first, second = pool.map(lambda _: cache.get("key", compute), range(2))
    assert first is second
