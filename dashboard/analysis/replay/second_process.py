"""A second Python process that answers questions about past periods from the end of a queue.

The first process works from the front and takes back what the second has not begun, so nothing depends on the second:
if it fails or is slow to start, the answers only take longer. `multiprocessing` is not used, as forking is unsafe
beside Streamlit's threads, and spawning runs the caller's script again.
"""

import os
import pickle
import subprocess
import sys
from concurrent.futures import Future
from contextlib import suppress
from functools import cache, partial
from threading import Lock, Thread
from typing import IO, Any
from weakref import WeakKeyDictionary

import pyarrow as pa

from dashboard.analysis.caching.fingerprints import PACKAGE_ROOT, code_version
from dashboard.analysis.component import Component
from dashboard.analysis.replay.origins import Origins, PastQuestion
from data.histories import Records, build_observation

_MOST_EVENTS = 2_000_000  # the second process holds a copy of the records, and more would double a large memory
_BATCH = 5  # questions in a message: few enough that the first process never waits long for the last of them

Answer = Future[tuple[Any, ...]]  # holds the answer alone, or nothing if the second process could not give it

_lock = Lock()
_queue: list[tuple[PastQuestion, Answer]] = []  # all of one scope
_offered: WeakKeyDictionary[Component, dict[Any, Answer]] = WeakKeyDictionary()
_serving: list[Component] = []  # a component of that scope, while the second process runs


def offer(questions: list[PastQuestion]) -> None:
    """Queue questions of one scope, unless there is only one core or the second process is busy with another scope."""
    if not questions or _cores() < 2 or len(questions[0].component.observed.records.events) > _MOST_EVENTS:
        return
    first = questions[0].component
    with _lock:
        if _serving and _serving[0].observed is not first.observed:
            return
        for question in questions:
            offered = _offered.setdefault(question.component, {})
            if question.key not in offered:
                offered[question.key] = Future()
                _queue.append((question, offered[question.key]))
        if _queue and not _serving:
            _serving.append(first)
            pa.default_memory_pool().release_unused()  # what reading the files left, to make room
            Thread(target=_feed, args=(first,), daemon=True).start()


def is_answering(question: PastQuestion) -> bool:
    """Return whether the second process is at work on the question now."""
    with _lock:
        answer = _offered.get(question.component, {}).get(question.key)
    return bool(answer and answer.running())


def take(question: PastQuestion) -> tuple[Any, ...]:
    """Return a tuple of the second process's answer, waiting if it has begun. Else withdraw the question; return ()."""
    with _lock:
        answer = _offered.get(question.component, {}).pop(question.key, None)
    return () if answer is None or answer.cancel() else answer.result()


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _feed(first: Component) -> None:
    """Start the second process, and pass it the queue's questions until none is left."""
    batch: list[tuple[PastQuestion, Answer]] = []
    emptied = False
    try:
        with suppress(OSError, EOFError, pickle.PickleError), _start() as process:
            assert process.stdin and process.stdout
            observed = first.observed
            _send((code_version(), observed.records.fleet, observed.scope, first.disk), process.stdin)
            pickle.load(process.stdout)  # it is ready
            while batch := _next_batch():
                _send([(q.ask, q.component.name, q.component.setup, q.begin, q.end) for q, _ in batch], process.stdin)
                for (_, answer), value in zip(batch, pickle.load(process.stdout), strict=True):
                    answer.set_result((value,))
            emptied = True
    finally:
        if not emptied:
            with _lock:
                for _, answer in (*batch, *_queue):
                    if not (answer.cancel() or answer.done()):
                        answer.set_result(())
                _queue.clear()
                _serving.clear()


def _start() -> subprocess.Popen[bytes]:
    return subprocess.Popen(
        [sys.executable, "-c", f"from {__name__} import serve; serve()"],
        cwd=PACKAGE_ROOT,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,  # the first process meets any error itself, and reports it
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )


def _next_batch() -> list[tuple[PastQuestion, Answer]]:
    """Return the last questions that have not been withdrawn. With none left, another process may start."""
    batch: list[tuple[PastQuestion, Answer]] = []
    with _lock:
        while _queue and len(batch) < _BATCH:
            question, answer = _queue.pop()
            if answer.set_running_or_notify_cancel():
                batch.append((question, answer))
        if not batch:
            _serving.clear()
    return batch


def _send(message: Any, pipe: IO[bytes]) -> None:
    pickle.dump(message, pipe, pickle.HIGHEST_PROTOCOL)
    pipe.flush()


def serve() -> None:
    """Be the second process: read a fleet from standard input, then answer questions until the input ends."""
    version, fleet, scope, disk = pickle.load(sys.stdin.buffer)
    if version != code_version():  # fleetlife was updated while the first process ran
        return
    component = cache(partial(Component, observed=build_observation(Records(fleet), scope), disk=disk))
    origins, found = Origins(), list[Any]()
    while True:
        _send(found, sys.stdout.buffer)
        asked = pickle.load(sys.stdin.buffer)
        found = [origins.answer(PastQuestion(ask, component(name, setup), *days)) for ask, name, setup, *days in asked]
