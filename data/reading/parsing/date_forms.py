"""The ways in which databases, programs and other languages write a date, rewritten as a day and then a time."""

import pandas as pd

from data.reading.parsing.cells import rewritten

_PLAIN = (  # nearly every cell, which then needs no rewriting
    r"|\d{1,4}[-/. ](?:\d\d?|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[-/. ]\d{1,4}"
    r"(?:[ t]\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]m|z|[-+][\d:]+)?)?"
)
_DAY = r"\d{1,4}[-/. ]+(?:\d\d?|\pL+)[-/. ]+\d{1,4}"
_TIME = r"\d\d?:\d\d(?::\d\d)?(?: ?[ap]m)?"
_WEEKDAY = r"(?:mo|di|mi|do|fr|sa|so|lun|mar|mer|jeu|ven|jue|vie|sáb|seg|ter|qua|qui|sex)[\pL-]*"

# Applied in order to lower-case text. Each has an example of what it reads.
_REWRITES = (
    (r"""^(?:="(.*)"|'(.*)|#(.*)#)$""", r"\1\2\3"),  # ="2023-01-09", guarded against a spreadsheet
    (r"^\\?/date\((\d+)(?:[-+]\d{4})?\)\\?/$", r"\1"),  # /Date(1673277300000)/, from OData
    (r"^(\d{8,13})\.0+$", r"\1"),  # 20230109.0, after a passage through floating point
    (r"^(1\d{9})(?:\.\d+|\d{6}|\d{9})$", r"\1"),  # Unix time with a fraction, or in micro- or nanoseconds
    (r"^([3-9]\d{8})(?:\d{3})?$", r"0\1"),  # Unix time from 1979 to 2001
    (r"^((?:19|20)\d{6})[ t_-]?([0-2]\d)([0-5]\d)([0-5]\d)?$", r"\1 \2:\3:\4"),  # 202301091515
    (r"([\d ])([ap])\. ?m\.?", r"\1\2m"),  # 3:15 p. m.
    (r"(?:上午|午前|오전) ?([\d:]+)", r" \1 am"),
    (r"(?:下午|午後|오후) ?([\d:]+)", r" \1 pm"),
    (r"[년월일]", " "),
    (r" (?:-|@|um|à|a las|às|klo|kl\.) (\d\d?[:.h])", r" \1"),  # 09/01/2023 - 15:15
    (rf"^{_WEEKDAY}\.?,? (\d\d?[-/. ]+(?:de )?[\pL\d]+[-/. ]+(?:de )?\d{{4}})", r"\1"),  # lunes, 9 de enero de 2023
    (rf"^({_DAY})[ t-](\d\d?)\.(\d\d)\.(\d\d)", r"\1 \2:\3:\4"),  # 09-JAN-23 03.15.00.000000 PM, from Oracle or Db2
    (rf"^({_DAY}) ([0-2]?\d)[.h]?([0-5]\d)( ?[ap]m)?$", r"\1 \2:\3\4"),  # 9.1.2023 15.15, 15h15 or 1515
    (r"(\d) (\d\d?) ?([ap]m)$", r"\1 \2:00 \3"),  # 1/9/2023 3 PM
    (r"^(\d\d?[-/]?\pL{3}[-/]?\d{2,4}):(\d\d:)", r"\1 \2"),  # 09JAN2023:15:15:00, from SAS
    (r"(:\d\d:\d\d):\d{3}", r"\1"),  # 3:15:00:000PM, from SQL Server
    (r"^(\pL+ +\pL+ +\d\d?|\pL+ +\d\d?) (\d\d:\d\d:\d\d)(?: \S+)? (\d{4})$", r"\1 \3 \2"),  # Mon Jan 9 15:15:00 2023
    (rf"^({_TIME}),? ({_DAY})$", r"\2 \1"),  # 15:15 09/01/2023
    (r"(:\d\d.*?) ?(?:\(.*\)|\[.*\]|\b\pL{2,}/[\pL_/]+)$", r"\1"),  # a zone's name, as in America/New_York
    (r"(:\d\d.*[-+]\d{4}) \pL{3,4}$", r"\1"),  # 15:15:00 +0000 UTC
    (r"(:\d\d(?: ?[ap]m)?) ?(?:[ecmp]t|h|hs|ч)\.?$", r"\1"),  # 3:15 PM ET
    (r":$", ""),
)
OTHER_MONTH_NAMES = {  # Portuguese, Italian and Dutch
    "jan": "janeiro|gennaio|gen|januari",
    "feb": "fevereiro|fev|febbraio|februari|fevrier|fevr",
    "mar": "março|marco|maart|mrt",
    "apr": "aprile",
    "may": "maio|maggio|mag|mei",
    "jun": "junho|giugno|giu",
    "jul": "julho|luglio|lug",
    "aug": "augustus|aout",
    "sep": "setembro|settembre|setiembre|set",
    "oct": "outubro|out|ottobre|ott",
    "nov": "novembro",
    "dec": "dezembro|dicembre|decembre",
}
_MONTH_REWRITES = tuple((rf"(^|\PL)(?:{names})(\PL)", rf"\1{month}\2") for month, names in OTHER_MONTH_NAMES.items())


def in_plain_form(text: pd.Series) -> pd.Series:
    """Return lower-case cells with each date in a form that `dates` reads. Other cells stay unreadable."""
    is_odd = ~text.str.fullmatch(_PLAIN) & (text.str.len() <= 80)
    if not is_odd.any():
        return text
    return text.mask(is_odd, rewritten(text[is_odd], (*_REWRITES, *_MONTH_REWRITES)))
