"""Closed reviews and the actions agreed in them. Imports and undo never change these."""

import json
import sqlite3
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any, Literal

from data.model.notes import InputError
from data.store.database.fleet_file import Conflict, FleetFile, now, require_unchanged

ActionKind = Literal["acknowledged", "action"]
_EDITABLE = {
    "text": "description",
    "owner": "owner",
    "due": "due date",
    "component": "component",
    "asset": "asset",
    "done_on": "date of completion",
}


@dataclass(frozen=True)
class ClosedReview:
    """A review that was closed. `frozen` holds its forecasts as they stood on the day `as_of`."""

    as_of: date
    closed_at: datetime
    frozen: dict[str, Any]


@dataclass(frozen=True)
class Action:
    """An acknowledgement or a task, recorded in the review of `as_of`. `topic` is its alert's, or empty.

    `finished_at` is when the task was marked as done, and `done_on` the day from which the work was in place.
    """

    id: int
    kind: ActionKind
    topic: str
    component: str | None
    asset: str | None
    text: str
    owner: str
    due: date | None
    as_of: date
    created_at: datetime
    finished_at: datetime | None
    done_on: date | None = None


class Reviews(FleetFile):
    """The methods of `Store` for reviews and actions."""

    def close_review(self, as_of: date, frozen: dict[str, Any]) -> None:
        """Keep the forecasts of the review of `as_of`. Raises `Conflict` if it is closed already."""
        row = (_day(as_of), now(), json.dumps(frozen, allow_nan=False))
        with self._writing() as db:
            if not db.execute("INSERT OR IGNORE INTO reviews VALUES (?, ?, ?)", row).rowcount:
                raise Conflict(f"The review of {_day(as_of)} is already closed. Its forecasts stay as they were.")

    def reviews(self) -> list[ClosedReview]:
        """Return the closed reviews, oldest first."""
        with self._reading() as db:
            found = db.execute("SELECT as_of, closed_at, frozen FROM reviews ORDER BY as_of").fetchall()
        return [
            ClosedReview(date.fromisoformat(as_of), datetime.fromisoformat(closed_at), json.loads(frozen))
            for as_of, closed_at, frozen in found
        ]

    def add_action(
        self,
        kind: ActionKind,
        topic: str,
        component: str | None,
        asset: str | None,
        text: str,
        owner: str,
        due: date | None,
        as_of: date,
    ) -> int:
        """Record an acknowledgement or a task, and return its id. The arguments are the fields of `Action`."""
        row = (kind, topic, component, asset, text, owner, _stored(due), _day(as_of), now())
        with self._writing() as db:
            db.execute("INSERT INTO actions VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, NULL, NULL)", row)
            return db.execute("SELECT last_insert_rowid()").fetchone()[0]

    def actions(self) -> list[Action]:
        """Return all actions, finished ones too, oldest first."""
        with self._reading() as db:
            return _actions(db)

    def edit_action(self, seen: Action, **changes: str | date | None) -> None:
        """Change the `text`, `owner`, `due`, `component`, `asset` or `done_on` of an action that the user has `seen`.

        Raises `Conflict` if someone else has changed one of those same fields since.
        """
        with self._writing() as db:
            current = _action(db, seen.id)
            for field, value in changes.items():
                what = f"The action's {_EDITABLE[field]}"
                if value == getattr(seen, field):
                    continue
                if field == "done_on" and not current.finished_at:
                    raise Conflict("This action is open, so it has no date of completion. Mark it as done first.")
                require_unchanged(what, getattr(current, field), getattr(seen, field), value)
                db.execute(f"UPDATE actions SET {field} = ? WHERE id = ?", (_stored(value), seen.id))

    def finish_action(self, action_id: int, done_on: date | None = None) -> None:
        """Mark an action as done since `done_on`, by default today. Raises `Conflict` if it is done already."""
        with self._writing() as db:
            if _action(db, action_id).finished_at:
                raise Conflict("This action has already been marked as done.")
            row = (now(), _stored(done_on), action_id)
            db.execute("UPDATE actions SET finished_at = ?, done_on = ? WHERE id = ?", row)

    def reopen_action(self, action_id: int) -> None:
        """Make a finished action open again. Raises `Conflict` if it is open."""
        with self._writing() as db:
            if not _action(db, action_id).finished_at:
                raise Conflict("This action is open already.")
            db.execute("UPDATE actions SET finished_at = NULL, done_on = NULL WHERE id = ?", (action_id,))

    def delete_action(self, action_id: int) -> None:
        """Delete an open action, or withdraw an acknowledgement. Raises `Conflict` if the action is finished."""
        with self._writing() as db:
            if _action(db, action_id).finished_at:
                raise Conflict("A finished action stays on record. If it is a mistake, reopen it first.")
            db.execute("DELETE FROM actions WHERE id = ?", (action_id,))


def _actions(db: sqlite3.Connection) -> list[Action]:
    rows = db.execute("SELECT * FROM actions ORDER BY id")
    names = [column[0] for column in rows.description]
    return [_parsed(dict(zip(names, row, strict=True))) for row in rows]


def _action(db: sqlite3.Connection, action_id: int) -> Action:
    found = next((action for action in _actions(db) if action.id == action_id), None)
    if not found:
        raise InputError(f"This fleet has no action {action_id}. It may have been deleted.")
    return found


def _parsed(row: dict[str, Any]) -> Action:
    row["done_on"] = row.get("done_on") or (row["finished_at"] and row["finished_at"].partition("T")[0])
    kinds: dict[str, type[date]] = {
        "due": date,
        "as_of": date,
        "done_on": date,
        "created_at": datetime,
        "finished_at": datetime,
    }
    row |= {name: row[name] and kind.fromisoformat(row[name]) for name, kind in kinds.items()}
    return Action(**row)


def _stored(value: str | date | None) -> str | None:
    return _day(value) if isinstance(value, date) else value


def _day(day: date) -> str:
    return f"{day:%Y-%m-%d}"  # a datetime is a date too, and must not bring its time
