"""A stored fleet's settings, such as its period and limit, each a JSON value under a key."""

import json
import sqlite3
from typing import Any

from data.store.database.fleet_file import FleetFile, require_unchanged


class Settings(FleetFile):
    """The methods of `Store` for settings."""

    def settings(self) -> dict[str, Any]:
        """Return every saved setting by its key."""
        with self._reading() as db:
            return _settings(db)

    def save_setting(self, key: str, value: Any, seen: Any) -> None:
        """Save a setting that the user saw as `seen`. None stands for a setting that is absent."""
        text = json.dumps(value, allow_nan=False)
        with self._writing() as db:
            what = f"The setting “{key.replace('_', ' ')}”"
            require_unchanged(what, _settings(db).get(key), json.loads(json.dumps(seen)), json.loads(text))
            db.execute("DELETE FROM settings WHERE key = ?", (key,))
            if value is not None:
                db.execute("INSERT INTO settings VALUES (?, ?)", (key, text))


def _settings(db: sqlite3.Connection) -> dict[str, Any]:
    return {key: json.loads(value) for key, value in db.execute("SELECT key, value FROM settings")}
