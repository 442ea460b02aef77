"""The ways in which amounts of money and durations are written, rewritten as plain numbers and as h:mm:ss."""

import pandas as pd

from data.reading.parsing.cells import extract, rewritten

_CURRENCY = (
    r"(?:us|ca?|au?|nz|hk|sg?|mx|r|nt)?\$|[€£¥₽₹₩₺₪₱฿円元]|usd|eur|euros?|gbp|aud|cad|chf|nzd|jpy|cny|rmb|inr|brl|mxn|zar|"
    r"sek|nok|dkk|pln|czk|huf|rub|sgd|hkd|aed|sar|dollars?|rs\.?|kr\.?|zł|kč|руб\.?|грн"
)
_AMOUNT = r"\d(?:[\d.,' ]*\d)?"
_MONEY = (
    (r'^="(.*)"$', r"\1"),
    (rf"^(?:{_CURRENCY}) *-+$|^-+ *(?:{_CURRENCY})$", "0"),  # zero in an accounting format
    (rf"^([-+(]?) *(?:{_CURRENCY}) *([-(]?) *({_AMOUNT})", r"\1\2\3"),
    (rf"(\d[-)]?) *(?:{_CURRENCY})([-)]?)$", r"\1\2"),
    (r"^([\d.,' ]*\d)[.,]-+(?: ?€| ?kr\.?)?$", r"\1"),  # 120,- has no cents
    (rf"^({_AMOUNT}) ?cr$", r"-\1"),
    (rf"^({_AMOUNT}) ?dr$", r"\1"),
)

_SECONDS_IN = {"weeks": 604_800, "days": 86_400, "hours": 3600, "minutes": 60, "seconds": 1}
_COUNT = r"\d{1,7}(?:\.\d+)?"
_AS_WORDS = (
    # 0 days 00:10:00 (pandas, PostgreSQL), 1.02:03:04 (.NET), +01 02:03:04 (Oracle), 1:02:03:04
    (r"^\+?(\d+)(?: ?d(?:ays?)?,? ?|[.: ])(\d\d?):([0-5]\d):([0-5]\d(?:\.\d+)?)$", r"\1d\2h\3m\4s"),
    (r"^(\d+) ?d(?:ays?)?,? ?(\d\d?):([0-5]\d)$", r"\1d\2h\3m"),
    (r"^(\d+):([0-5]\d):([0-5]\d\.\d+)$", r"\1h\2m\3s"),
    (r"^p(\d+)w$", r"\1w0d"),  # ISO 8601, without months and years, which have no one length
    (r"^p(?:0y)?(?:0m)?([\d.]+d)(?:t((?:[\d.]+[hms])+))?$", r"0w\1\2"),
    (r"^pt((?:[\d.]+[hms])+)$", r"0d\1"),
    (r"^(\d+) ?h ?([0-5]\d)$", r"\1h\2m"),
)
_WORDS = (
    rf"^(?:(?P<weeks>{_COUNT}) ?w(?:ks?|eeks?)?[ ,]*)?"
    rf"(?:(?P<days>{_COUNT}) ?(?:d|days?|tage?|j|jours?|d[ií]as?)[ ,]*)?"
    rf"(?:(?P<hours>{_COUNT}) ?(?:h|hrs?|hours?|std|stunden?|heures?|horas?|ч)\.?[ ,:]*(?:and )?)?"
    rf"(?:(?P<minutes>{_COUNT}) ?(?:m|mn|mins?|minut[eo][sn]?|мин)\.?[ ,:]*(?:and )?)?"
    rf"(?:(?P<seconds>{_COUNT}) ?(?:s|secs?|seconds?))?$"
)


def in_plain_form(text: pd.Series) -> pd.Series:
    """Return lower-case cells without their currencies, and with durations of several units as h:mm:ss."""
    is_odd = ~text.str.fullmatch(r"-?[\d.,]*|\d+:\d\d(?::\d\d)?")
    if not is_odd.any():
        return text
    odd = rewritten(text[is_odd], _MONEY)
    return text.mask(is_odd, _durations(odd).reindex(odd.index).fillna(odd))


def _durations(text: pd.Series) -> pd.Series:
    """Return durations in words as h:mm:ss. `45m` may be metres or miles, so it counts only beside others."""
    text = rewritten(text[text.str.contains(r"[\pL:]")], _AS_WORDS)
    parts = extract(text, _WORDS)
    given = parts.ne("")
    is_duration = given.sum(axis="columns") > 1
    if is_duration.any() or given["hours"].any():
        is_duration |= given["minutes"] & text.str.endswith("m")
    seconds = (parts[is_duration].replace("", "0").astype(float) * pd.Series(_SECONDS_IN)).sum(axis="columns")
    seconds = seconds.round().astype("int64")
    hours, minutes, rest = (part.astype("str") for part in (seconds // 3600, seconds // 60 % 60, seconds % 60))
    return hours + ":" + minutes.str.zfill(2) + ":" + rest.str.zfill(2)
