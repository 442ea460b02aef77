"""Whole headers and the role that each one plays.

Signatures and the first rules depend on this table, so it must not change. New words go into `lexicon`.
"""

import re
from functools import lru_cache

from data.model.units import UNIT_OF_WORD
from data.reading.parsing.words import squash, words

_NAMED = ("", "name", "id", "no", "number", "num", "nr", "code", "tag", "description")


def _named(things: str) -> str:
    """Return each thing as it is, and as in `asset id` or `asset no`."""
    return ", ".join(f"{thing} {suffix}" for thing in things.split(",") for suffix in _NAMED)


# Within a role, the earlier of two headers wins. Case, accents, spaces and punctuation do not count.
SYNONYMS = {
    "asset": _named(
        "asset, tail, reg, registration, registry n, aircraft reg, aircraft registration, ac reg, equipment, "
        "equip, vehicle, aircraft, ac, bus, truck, turbine, wtg, machine, locomotive, loco, train, car, "
        "vessel, ship, server, node, host, device, unit"
    )
    + ", fleet no, fleet number, vin, plate, licence plate, license plate, msn, fahrzeug, anlage, maschine, "
    "kennzeichen, equipement, vehicule, immatriculation, equipo, vehiculo, activo, борт, бортовой номер, "
    "оборудование, functional loc, functional location, " + _named("engine, system, plant"),
    "component": "component, part name, "
    + _named("component, part, failed component, failed part, item, assembly, subassembly, subsystem, lru")
    + ", pn, module, object part, component type, part type, part group, part family, part category, component group, "
    "component category, system group, material, bauteil, komponente, composant, "
    "piece, componente, pieza, компонент, агрегат, узел, деталь, failure code, failure class, ata, "
    "ata chapter, ata code, jasc code, system, failure mode",
    "date": "date, event date, failure date, date of failure, date failed, fail date, failed on, failed at, "
    "fault date, breakdown date, malfunct start, malfunction start, difficulty date, occurrence date, date "
    "occurred, occurred, occurred at, incident date, timestamp, date time, event time, reading date, report "
    "date, reported date, date reported, reported, reported on, reported at, notif date, notification date, "
    "repair date, service date, work order date, wo date, act start, actual start, bsc start date, bas start "
    "date, basic start date, datum, ausfalldatum, fecha, дата, дата отказа, created, created on, created at, "
    "date created, date raised, raised, raised on, date logged, "
    "opened, date opened, open date, month, period, year month, week ending, as of",
    "installed": "installed, install date, installation date, date installed, installed on, installed at, "
    "date inst, inst date, fitted, date fitted, fitted on, fit date, date on, on date, einbau, einbaudatum, "
    "дата установки",
    "removed": "removed, removal date, date removed, removed on, removed at, remove date, date rem, rem "
    "date, date of removal, date off, off date, replaced, replaced on, date replaced, replacement date, "
    "ausbau, ausbaudatum, дата снятия",
    "since": "since, period start, from, from date, date from, start, start date, start time, started, begin",
    "until": "until, period end, to, to date, date to, end, end date, end time, ended, finish, finish date",
    "in_service": "in service, in service date, date in service, in service since, entry into service, eis, "
    "service entry, service start, commissioned, commissioning date, commission date, start up date, "
    "delivered, delivery date, acquired, acquisition date, purchase date, inbetriebnahme",
    "retired": "retired, retired date, retired on, retirement date, date retired, out of service, "
    "decommissioned, decommission date, withdrawn, disposal date, disposed, sold, scrapped",
    "time_of_day": "time of day, malf start time, start of malfunctn time, notif time, uhrzeit",
    "year": "year, yr, jahr",
    "event": "event, event type, event code, rem code, removal code, removal type, work type, pm type, order "
    "type, maintenance type, maint type, wo type, work order type, job type, failed, failure, is failure, is "
    "failed, fail, censored, is censored, right censored, censor, censoring, cens, suspended, suspension, "
    "survived, running, scheduled, planned, unscheduled, unplanned, breakdown, fs, f or s, state f or s, "
    "ereignis, событие",
    "no_fault_found": "no fault found, nff, nff flag, nff yn, is nff, no fault, no defect found, ndf, "
    "no trouble found, ntf, cannot duplicate, cnd",
    "status": "status, state, outcome, result, type, kind, removal reason, reason for removal, reason, "
    "notification type, notifictn type, action, condition, category, indicator, delta, observed",
    "meter": "meter, age, meter reading, reading, hour meter, hobbs, odometer, odo, odometer reading, smu, "
    "smr, aircraft total time, airframe time, total time, operating time, running time, run time, flight "
    "time, usage, distance, counter, betriebsstunden, kilometerstand, наработка, налет, пробег, time",
    "life": "life, lifetime, duration, time to failure, ttf, failure time, age at failure, failure age, "
    "survival time, time to event, state end time, time on wing, tsi, csi, time since installation, "
    "time between failures, tbf, tsn, csn, time since new, part total time, part total cycles",
    "entry": "entry, entry age, age at entry, entry time, start age, left truncation, truncation",
    "count": "count, n, number in state, number of units, no of units, units, frequency, freq, number",
    "quantity": "quantity, qty, quantity per asset, qty per asset, per asset, qpa, qty per aircraft, anzahl",
    "position": "position, pos, slot, part location, side",
    "serial": "serial, serial no, serial number, serial num, sn, part serial, part serial number, sn off",
    "id": "id, record id, event id, failure id, wonum, notification, operator control number, "
    + _named("work order, wo, order, ticket, incident").replace("description", "ref"),
    "downtime": "downtime, breakdown dur, breakdown duration, outage, outage duration, repair time, time to "
    "repair, ttr, vor, aog, ausfallzeit, простой",
    "cost": "cost, total cost, repair cost, actual cost, costs, total act costs, act total cost, kosten, cout",
    "notes": "notes, note, remarks, remark, comments, comment, description, short text, original short text, "
    "discrepancy, details, summary, problem, bemerkung, beschreibung, примечание",
    "group": "group, asset group, subfleet, fleet, fleet type, model, asset type, aircraft type, vehicle "
    "type, class, depot, site, base",
    "nu": "nu, ν, cv, coefficient of variation, variation",
    "datasheet_mtbf": "datasheet mtbf, mtbf, vendor mtbf, oem mtbf, rated mtbf, spec mtbf, manufacturer mtbf",
    "lead_time": "lead time, lead, delivery time, resupply time, turnaround time, tat",
    "stock": "stock, in stock, on hand, qty on hand, stock on hand, spares, spares on hand, inventory",
    "law": "law, life law, distribution",
}

_IMPLIED_UNITS = {
    "hours": "hourmeter hobbs smu smr aircrafttotaltime airframetime flighttime betriebsstunden налет "
    "tsi tsn parttotaltime timeonwing",
    "cycles": "csi csn parttotalcycles",
    "km": "kilometerstand",
}
# The words that may stand beside a unit in the header of each measured role, as in `Engine hours`.
_QUALIFIERS = {
    "meter": "total cumulative cum operating operation running run flight flying flown engine aircraft "
    "airframe vehicle machine asset unit equipment meter reading odometer odo age time usage use service "
    "driven "
    "travelled traveled distance monthly per month in at of the on failure removal event current block",
    "life": "life to failure since installation install installed new on wing part component between failures",
    "downtime": "down lost out of service",
}
_MULTIPLES = re.compile(r"thousand|million|\b(?:x|×)? ?1?[,. ']?000s?\b", re.IGNORECASE)


def _unordered(header: str) -> str:
    """Return what `Repair date`, `Date of repair` and `repair_timestamp` have in common."""
    alike = {"timestamp": "date", "datetime": "date", "dt": "date", "of": "", "the": "", "is": ""}
    return " ".join(sorted(filter(None, (alike.get(word, word) for word in words(header)))))


_RANKS = {
    role: {key(name): rank for key in (_unordered, squash) for rank, name in [*enumerate(names.split(","))][::-1]}
    for role, names in SYNONYMS.items()
}
_MEASURED = {"meter", "life", "entry", "downtime", "lead_time", "datasheet_mtbf", "cost"}
_CURRENCIES = {"usd", "eur", "gbp", "aud", "cad", "chf"}


def unit_in(header: str) -> str | None:
    """Return the unit that a header names or implies."""
    implied = (unit for unit, names in _IMPLIED_UNITS.items() if squash(header) in names.split())
    named = [UNIT_OF_WORD[word] for word in words(header) if word in UNIT_OF_WORD]
    if "per" in words(header):
        named = named[:1] if words(header)[0] != "per" else []
    unit = next(implied, named[-1] if named else None)
    if multiple := _MULTIPLES.search(header):
        return f"{'million' if multiple[0].lower() == 'million' else 'thousand'} {unit or 'units'}"
    return unit


@lru_cache(maxsize=4096)
def meanings(header: str) -> dict[str, int]:
    """Return every role that a column with this header might play, and its rank: the lower, the surer."""
    whole, unordered = squash(header), _unordered(header)
    bare = squash(re.sub(r"[(\[].*", "", header[:200]))
    stem = [word for word in words(header) if word not in UNIT_OF_WORD and word not in _CURRENCIES]
    found = {}
    for role, ranks in _RANKS.items():
        keys = [whole, bare, unordered, *["".join(stem)] * (role in _MEASURED)]
        if (rank := next((ranks[key] for key in keys if key in ranks), None)) is not None:
            found[role] = rank
    if found or not (unit := unit_in(header)):
        return found
    stem = [word for word in stem if not _MULTIPLES.search(word)]
    if not stem and whole in ("d", "s", "min", "day", "week", "year"):  # a part of a date, more likely
        return {}
    roles = [role for role, known in _QUALIFIERS.items() if set(stem) <= set(known.split())]
    return dict.fromkeys(roles[:1], 0 if unit == "hours" else 1)
