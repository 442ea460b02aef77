from datetime import UTC, date, datetime

import pytest

from data.model.notes import InputError
from data.store import Conflict, Store

AGREED, DONE = date(2024, 3, 4), date(2024, 3, 9)


@pytest.fixture
def store(tmp_path):
    store = Store(tmp_path / "depot.fleet", create=True)
    assert store.add_action("action", "", "Pump", None, "New seals", "Hangar 2", None, AGREED) == 1
    return store


def test_two_people_may_edit_different_fields_but_not_the_same_one(store):
    (seen,) = store.actions()
    store.edit_action(seen, owner="Stores", text=seen.text)
    store.edit_action(seen, owner=seen.owner, due=DONE)
    with pytest.raises(Conflict, match="owner was changed to Stores"):
        store.edit_action(seen, text="Other seals", owner="Quality")
    (action,) = store.actions()
    assert (action.text, action.owner, action.due) == ("New seals", "Stores", DONE)


def test_a_finished_action_stays_until_it_is_reopened(store):
    store.finish_action(1, DONE)
    assert store.actions()[0].done_on == DONE
    with pytest.raises(Conflict, match="stays on record"):
        store.delete_action(1)
    store.reopen_action(1)
    (action,) = store.actions()
    assert (action.finished_at, action.done_on) == (None, None)
    with pytest.raises(Conflict, match="Mark it as done first"):
        store.edit_action(action, done_on=DONE)
    store.delete_action(1)
    with pytest.raises(InputError, match="no action 1"):
        store.finish_action(1)


def test_without_a_date_the_work_counts_from_the_day_it_was_marked_as_done(store):
    store.finish_action(1)
    assert store.actions()[0].done_on == datetime.now(UTC).date()
