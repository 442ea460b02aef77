"""The zip archive that an XLSX, XLSB or ODS workbook is."""

import io
import zipfile
from collections.abc import Mapping

from data.reading.files import limits
from data.reading.files.source import SourceFile


def open_archive(file: SourceFile) -> zipfile.ZipFile:
    archive = zipfile.ZipFile(io.BytesIO(file.content))
    limits.check_unpacked_size(file.name, sum(part.file_size for part in archive.infolist()))
    return archive


def part_names(archive: zipfile.ZipFile) -> dict[str, str]:
    """Return each part's name as written, by its name in lower case and with forward slashes."""
    return {name.lower().replace("\\", "/"): name for name in archive.namelist()}


def with_parts(file: SourceFile, changed: Mapping[str, bytes]) -> bytes:
    """Return the workbook with the `changed` parts in place of its own."""
    if not changed:
        return file.content
    with open_archive(file) as archive, zipfile.ZipFile(stream := io.BytesIO(), "w") as copy:
        for name in dict.fromkeys(archive.namelist()):
            copy.writestr(name, changed.get(name) or archive.read(name))
    return stream.getvalue()
