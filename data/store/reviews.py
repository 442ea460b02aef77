"""Closed reviews and the actions agreed in them. Imports and undo never change these."""

import json
import sqlite3
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any, Literal

from data.store.database.fleet_file import Conflict, FleetFile, now

ActionKind = Literal["acknowledged", "action"]


@dataclass(frozen=True)
class ClosedReview:
    """A review that was closed. `frozen` holds its forecasts as they stood on the day `as_of`."""

    as_of: date
    closed_at: datetime
    frozen: dict[str, Any]


@dataclass(frozen=True)
class Action:
    """An acknowledgement or a task that a review recorded for the alert `topic`."""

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
    ) -> None:
        """Record an acknowledgement or a task. The arguments are the fields of `Action`."""
        row = (kind, topic, component, asset, text, owner, _day(due) if due else None, _day(as_of), now())
        with self._writing() as db:
            db.execute("INSERT INTO actions VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, NULL)", row)

    def actions(self) -> list[Action]:
        """Return all actions, finished ones too, oldest first."""
        with self._reading() as db:
            db.row_factory = sqlite3.Row
            return [_action(dict(row)) for row in db.execute("SELECT * FROM actions ORDER BY id")]

    def finish_action(self, action_id: int) -> None:
        """Mark an action as done. Raises `Conflict` if it is already."""
        query = "UPDATE actions SET finished_at = ? WHERE id = ? AND finished_at IS NULL"
        with self._writing() as db:
            if not db.execute(query, (now(), action_id)).rowcount:
                raise Conflict("Someone else has already marked this action as done.")


def _action(row: dict[str, Any]) -> Action:
    for name, kind in {"due": date, "as_of": date, "created_at": datetime, "finished_at": datetime}.items():
        row[name] = row[name] and kind.fromisoformat(row[name])
    return Action(**row)


def _day(day: date) -> str:
    return f"{day:%Y-%m-%d}"  # a datetime is a date too, and must not bring its time
