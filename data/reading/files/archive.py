"""The zip archive that an XLSX, XLSB or ODS workbook is."""

import html
import io
import re
import zipfile
from collections.abc import Mapping

from data.reading.files import limits
from data.reading.files.source import SourceFile

_ATTRIBUTE = r"""\s+(?:\w+:)?(\w+)\s*=\s*("[^"]*"|'[^']*')"""


def open_archive(file: SourceFile) -> zipfile.ZipFile:
    archive = zipfile.ZipFile(io.BytesIO(file.content))
    limits.check_unpacked_size(file.name, unpacked_size(archive))
    return archive


def unpacked_size(archive: zipfile.ZipFile) -> int:
    """Return the bytes that the archive declares. No part is read beyond its declared size."""
    return sum(part.file_size for part in archive.infolist())


def part_names(archive: zipfile.ZipFile) -> dict[str, str]:
    """Return each part's name as written, by its name in lower case and with forward slashes."""
    return {name.lower().replace("\\", "/"): name for name in archive.namelist()}


def sheet_parts(archive: zipfile.ZipFile, links_part: str) -> dict[str, str | None]:
    """Return the name of the part that each of a workbook's links leads to, by the link's id."""
    parts = part_names(archive)
    links = elements(archive.read(parts[links_part]), "Relationship")
    return {link.get("Id", ""): parts.get(re.sub("^/?(xl/)?", "xl/", link.get("Target", "").lower())) for link in links}


def elements(xml: bytes, tag: str) -> list[dict[str, str]]:
    """Return the attributes of each such element. Some exporters write XML that a strict parser refuses."""
    found = re.findall(rf"<(?:\w+:)?{tag}((?:{_ATTRIBUTE})+)", xml.decode(errors="replace"))
    return [{name: html.unescape(value[1:-1]) for name, value in re.findall(_ATTRIBUTE, text)} for text, *_ in found]


def with_parts(file: SourceFile, changed: Mapping[str, bytes]) -> bytes:
    """Return the workbook with the `changed` parts in place of its own."""
    if not changed:
        return file.content
    with open_archive(file) as archive, zipfile.ZipFile(stream := io.BytesIO(), "w") as copy:
        for name in dict.fromkeys(archive.namelist()):
            copy.writestr(name, changed.get(name) or archive.read(name))
    return stream.getvalue()
