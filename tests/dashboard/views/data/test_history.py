import pytest

from dashboard.views.data.history import effect
from data.reading import Answers, SourceFile, read
from data.store import Outcome, Store


def test_rows_skipped_on_purpose_are_said_to_be_left_out(tmp_path):
    files = [SourceFile("log.csv", b"date,asset,event\n2025-01-15,A,failure\n2025-01-16,B,failure\n2025-01-17,A,Wash")]
    readings = read(files, Answers({"": {"event Wash": "skip"}}))
    store = Store(tmp_path / "depot.fleet", create=True)
    store.merge(files, readings)
    assert effect(store.imports()[0]) == "added 2 rows and left out 1"


@pytest.mark.parametrize(
    ("counts", "words"),
    [
        ((0, 0, 5, 0), "changed nothing"),
        ((0, 1, 0, 0), "updated 1 row"),
        ((1200, 3, 0, 2), "added 1,200 rows, updated 3 and left out 2"),
    ],
)
def test_the_effect_names_only_what_happened(counts, words):
    assert effect(Outcome(*counts, notes=())) == words
