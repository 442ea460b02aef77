"""Which assets a status column, such as Status or Active, marks as out of the fleet."""

import re

import pandas as pd

_GONE = (
    "(?:sold|retired|scrapped|disposed|decommissioned|withdrawn|written.off|w/o|inactive|out.of.service|"
    "not.in.service|stored|in.storage|mothballed|returned|destroyed|auctioned|traded|totall?ed|salvaged|surplus(?:ed)?|"
    "off.lease|deactivated|verkauft|stillgelegt|vendu|vendido|списан)(?:[ /,].*)?"
)
_NO = "no?|false|f|0|nein|non|нет"
_IN_FLEET_HEADER = "(?:is)?(?:active|inuse|infleet|operational)(?:flag|yn)?"
_GONE_HEADER = "(?:is)?(?:inactive|disposed|sold|retired)(?:flag|yn)?"
_YES = "y(?:es)?|true|t|1|x|ja|oui|да"


def marks_as_gone(cells: pd.Series) -> pd.Series:
    """Return whether each cell of a column, named by its header, says that the asset has left the fleet."""
    header = re.sub(r"[\W_]", "", str(cells.name).lower())
    if re.fullmatch(_IN_FLEET_HEADER, header):
        return cells.str.fullmatch(f"{_NO}|{_GONE}", case=False)
    return cells.str.fullmatch(f"{_YES}|{_GONE}" if re.fullmatch(_GONE_HEADER, header) else _GONE, case=False)


def gone_assets(attributes: pd.DataFrame) -> pd.Index:
    """Return the assets that any of their attributes marks as out of the fleet."""
    gone = pd.Series(False, index=attributes.index)
    for _, column in attributes.items():
        gone |= marks_as_gone(column)
    return attributes.index[gone]
