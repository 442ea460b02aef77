"""The units that a meter may count in, and which of them measure the same thing."""

UNNAMED = ("time", "age")  # a header that says no more than this takes the unit of the other tables

_SPELLINGS = {
    "hours": "hours hour hrs hr h fh stunden std heures horas ч часы часов",
    "minutes": "minutes minute mins min minuten мин",
    "seconds": "seconds secs sec s",
    "days": "days day d tage jours dias дни дней",
    "weeks": "weeks week wks wk",
    "months": "months month",
    "years": "years year yrs yr",
    "km": "km kms kilometres kilometers kilometre kilometer км",
    "miles": "miles mile mi mileage",
    "cycles": "cycles cycle cyc fc zyklen ciclos циклы",
    "kilocycles": "kilocycles",
    "megacycles": "megacycles",
    "landings": "landings ldg",
    "starts": "starts",
    "revolutions": "revolutions revs",
    "operations": "operations",
}
UNITS = tuple(_SPELLINGS)
UNIT_OF_WORD = {word: unit for unit, words in _SPELLINGS.items() for word in words.split()}

_SIZES: tuple[dict[str, float], ...] = (
    {
        "seconds": 1,
        "minutes": 60,
        "hours": 3600,
        "days": 86_400,
        "weeks": 7 * 86_400,
        "months": 365.25 / 12 * 86_400,
        "years": 365.25 * 86_400,
    },
    {"km": 1, "miles": 1.609344},
    {"cycles": 1, "kilocycles": 1e3, "megacycles": 1e6},
)
_CALENDAR = {"days", "weeks", "months", "years"}


def factor(unit: str, into: str) -> float | None:
    """Return the factor that turns `unit` into `into`, or None if they measure different things."""
    if unit == into:
        return 1.0
    return next((size[unit] / size[into] for size in _SIZES if unit in size and into in size), None)


def meter_factor(unit: str, into: str) -> float | None:
    """Return `factor` for meters, or None between running and calendar time: an asset does not run all day."""
    if unit in UNNAMED or into in UNNAMED:
        return 1.0
    return factor(unit, into) if (unit in _CALENDAR) == (into in _CALENDAR) else None
