"""Headers and codes as words, whatever their case, accents and punctuation."""

import re
import unicodedata


def words(header: str) -> list[str]:
    """Return the words of `DateRem`, `date_rem` or `Date Rém.`, in lower case and without accents."""
    plain = "".join(c for c in unicodedata.normalize("NFKD", header[:200]) if not unicodedata.combining(c))
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", plain).casefold())


def squash(header: str) -> str:
    """Return the words run together. Stored fleets depend on this result, through their signatures and event codes."""
    return "".join(words(header))
