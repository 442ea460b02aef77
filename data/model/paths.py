"""File names that Windows cannot use."""

import os
import re
from pathlib import PureWindowsPath

from data.model.notes import InputError, Remedy

WINDOWS = os.name == "nt"
_DEVICE = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[1-9¹²³]) *(\..*)?", re.IGNORECASE | re.DOTALL)
_FORBIDDEN = re.compile(r'[<>:"|?*\x00-\x1f]')


def is_device_name(name: str) -> bool:
    """Return whether Windows takes a file or folder of this name for a device, as it does Aux and con.csv."""
    return bool(_DEVICE.fullmatch(name))


def require_file_name(path: str | os.PathLike, remedy: Remedy | None = None) -> None:
    """On Windows, raise InputError for a path that would wait for a device, lose what is written, or fail obscurely."""
    if not WINDOWS:
        return
    parsed = PureWindowsPath(path)
    for name in parsed.parts[bool(parsed.anchor) :]:  # a drive, or a server and its share, has rules of its own
        if is_device_name(name):
            raise InputError(f'Windows keeps the name "{name}" for a device. Choose another name for {path}.', remedy)
        if found := _FORBIDDEN.search(name):
            raise InputError(f"Windows does not allow {found[0]!r} in a name. Choose another name for {path}.", remedy)
