"""A fleet's name, the name of its file, and its key in links."""

import hashlib
import re
from pathlib import Path

from data.model.notes import InputError
from data.model.paths import is_device_name

SUFFIX = ".fleet"
_LONGEST_SLUG = 60  # characters; leaves room in a Windows path for the folder and a backup's additions


def key_of(path: Path) -> str:
    """Return the file's key in links: its stem where that is plain, else a slug and a digest of the name."""
    stem = slug(path.stem)
    if path.name == stem + SUFFIX:
        return stem
    return f"{stem}_{hashlib.sha256(path.name.encode(errors='replace')).hexdigest()[:8]}"


def slug(name: str) -> str:
    """Return the name in lower-case letters, digits and hyphens."""
    return re.sub("[^a-z0-9]+", "-", name.lower())[:_LONGEST_SLUG].strip("-") or "fleet"


def file_stem(name: str) -> str:
    """Return the stem of a new fleet's file. On any system it is one that Windows allows, which aux is not."""
    return f"{slug(name)}-fleet" if is_device_name(slug(name)) else slug(name)


def tidy_name(name: str) -> str:
    """Return a fleet's name with single spaces. Raises if it is blank."""
    if not name.strip():
        raise InputError("A fleet needs a name. Type one.")
    return " ".join(name.split())
