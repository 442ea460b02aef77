"""Bytes to text."""

import codecs
import re

from data.model.notes import InputError, Remedy
from data.reading.questions.context import ReadContext

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_OTHER_FORMATS = {
    rb"%PDF": "a PDF",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\x00|MM\x00\*|RIFF....WEBP": "an image",
    rb"\x1f\x8b|7z\xbc\xaf|Rar!\x1a": "a compressed archive",
    rb"SQLite format": "a database",
    rb"(?i)\s*<(!doctype|html|\?xml|table|meta)": "a web page or XML",
    rb'\s*(\[\s*)?\{\s*"': "JSON",
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")


def _stray_bytes(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("fleetlife-cp1252", _stray_bytes)


def decode(content: bytes, context: ReadContext) -> str:
    """Return the text of a file, with every line ended by a line feed."""
    _refuse_other_formats(content.removeprefix(codecs.BOM_UTF8), context.place)
    text = _unicode(content, context)
    if text is None:
        text = _code_page(content, context)
    text = text.rstrip("\x00\x1a").replace("\ufeff", "")
    if len(_CONTROL.findall(text[:4096])) > len(text[:4096]) / 50:
        raise InputError(f"{context.place} is not text or a workbook. Export the records as CSV or XLSX.")
    return text.replace("\x00", "").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _refuse_other_formats(content: bytes, place: str) -> None:
    for start, what in _OTHER_FORMATS.items():
        if re.match(start, content[:200]):
            raise InputError(f"{place} is {what}, which cannot be read. Save the records as CSV or XLSX.")


def _unicode(content: bytes, context: ReadContext) -> str | None:
    """Return the text of a file that proves its own encoding."""
    encoding = next((name for mark, name in _MARKS.items() if content.startswith(mark)), "utf-8")
    even, odd = content[0:400:2].count(0), content[1:400:2].count(0)
    if encoding == "utf-8" and abs(even - odd) > len(content[:400]) / 10:
        encoding = "utf-16-be" if even > odd else "utf-16-le"
    try:
        text = content.decode(encoding, "strict" if encoding == "utf-8" else "replace")
    except UnicodeDecodeError:
        return None
    context.understood["encoding"] = encoding[:6]
    return text


def _code_page(content: bytes, context: ReadContext) -> str:
    guess = _likely_code_page(content)
    if guess is None and "encoding" not in context.answers:
        context.ask("encoding", "The file is not UTF-8, nor Western or Cyrillic text. Which encoding is it in?")
        return content.decode("latin-1")
    encoding = context.settle("encoding", guess or "")
    if "encoding" not in context.answers:
        context.inform(
            f"The file is not plain UTF-8 and was read as {encoding}. If names look garbled, choose another encoding.",
            "encoding",
            Remedy("encoding"),
        )
        return content.decode(encoding, "fleetlife-cp1252")
    try:
        return content.decode(encoding)
    except (UnicodeError, LookupError) as error:
        remedy = Remedy("encoding", guess, context.place)
        raise InputError(f"{context.place} is not {encoding} text. Choose another encoding.", remedy) from error


def _likely_code_page(content: bytes) -> str | None:
    """Cyrillic words are runs of high bytes, where Western ones have a single accent here and there."""
    runs = re.findall(rb"[\x80-\xff]+", content)[:10_000]
    if sum(run.decode("utf-8", "ignore").encode() == run for run in runs) > len(runs) / 4:
        return "utf-8"  # with rows from another system among its own
    words = b"".join(run for run in runs if len(run) >= 3)
    if len(words) <= sum(map(len, runs)) / 2:
        return "cp1252"
    letters = re.findall("[а-яёіїє]", words.decode("cp1251", "replace").lower())
    return "cp1251" if len(letters) >= 0.9 * len(words) else None
