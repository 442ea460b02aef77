import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from data.reading import SourceFile, read
from data.store import Conflict, Store

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and limits")

IMPORT = """
import os, resource, signal, sys
from data.reading import SourceFile, read
from data.store import Store
from data.store.importing import imports
log = "date,asset,component\\n" + "".join(f"2024-02-01,{{n}},Pump\\n" for n in range({first}, {first} + 100))
files = [SourceFile("log.csv", log.encode())]
readings = read(files)
files.append(SourceFile("bulk", os.urandom(4_000_000)))  # more than SQLite keeps in memory until the commit
{accident}
print(Store(sys.argv[1], create=True).merge(files, readings).added)
"""


def start_import(path, first=0, accident=""):
    command = [sys.executable, "-c", IMPORT.format(first=first, accident=accident), str(path)]
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    return subprocess.Popen(command, cwd=Path(__file__).parents[4], text=True, **pipes)


def state(store):
    return store.records().to_csv(), store.imports(), store.revision()


def test_a_process_killed_while_writing_leaves_the_fleet_whole(store, send):
    send("date,asset,component|2024-01-05,A,Pump")
    before, size = state(store), store.path.stat().st_size
    process = start_import(store.path, accident="imports.renew_revision = lambda db: os.kill(os.getpid(), 9)")
    process.communicate()
    assert process.returncode == -signal.SIGKILL
    assert store.path.stat().st_size > size  # it died with the file half written
    assert state(store) == before
    assert send("date,asset,component|2024-01-06,A,Pump") == (1, 0, 0)


def test_a_full_disk_is_named_and_leaves_the_fleet_whole(store, send):
    send("date,asset,component|2024-01-05,A,Pump")
    before = state(store)
    process = start_import(store.path, accident="resource.setrlimit(resource.RLIMIT_FSIZE, (10**6, 10**6))")
    message = process.communicate()[1].splitlines()[-1]
    assert "InputError" in message and "full" in message
    assert state(store) == before


def test_two_processes_creating_and_importing_at_once_lose_and_double_nothing(tmp_path):
    path = tmp_path / "new.fleet"
    processes = [start_import(path, first, accident="print(flush=True); input()") for first in (0, 60)]
    for process in processes:
        process.stdout.readline()
    with ThreadPoolExecutor() as pool:
        added = pool.map(lambda process: int(process.communicate("go\n")[0]), processes)
    assert sorted(added) == [60, 100]
    assert sorted(Store(path).fleet().log["asset"].astype(int)) == list(range(160))


def test_of_many_threads_that_saw_one_value_only_one_changes_it(store):
    def edit(value):
        try:
            store.save_setting("nu", value, seen=None)
        except Conflict:
            return None
        return value

    with ThreadPoolExecutor(8) as pool:
        saved = [value for value in pool.map(edit, range(1, 9)) if value]
    assert saved == [store.settings()["nu"]]


def test_a_reader_sees_whole_imports_only(store):
    def week(n):
        rows = "".join(f"2024-01-{n:02},{asset},Pump\n" for asset in range(50))
        files = [SourceFile("week.csv", f"date,asset,component\n{rows}".encode())]
        store.merge(files, read(files))
        return len(store.fleet().log)

    with ThreadPoolExecutor(4) as pool:
        sizes = list(pool.map(week, range(1, 5)))
    assert max(sizes) == 200
    assert {size % 50 for size in sizes} == {0}
