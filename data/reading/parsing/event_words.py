"""What the words of a code or a short text say about a row: a failure, planned work, or an outside cause."""

import re
import unicodedata
from collections.abc import Iterable
from enum import StrEnum
from functools import lru_cache


class Meaning(StrEnum):
    FAILURE = "failure"
    RENEWAL = "renewal"
    SERVICE = "service"
    NO_FAULT = "no fault"
    HEALTHY = "healthy"
    OUTSIDE = "outside"  # an accident, the weather, a passenger
    OPERATIONS = "operations"  # no failure in a list of causes, though it may name a part elsewhere
    PART = "part"  # names a part or a remedy, which suggests a failure


CANCELLED = (
    "cancel*, cncl*, cxl, void, voided, reject*, duplicate, deleted, dlfl, dlt, storn*, abgelehnt, annul*, rejete*, "
    "anulad*, rechazad*, отмен*, аннулир*, отклон*"
)
STOPS = "error*, alarm*, trip, tripped, stop, stopped, outage, issue, issued"
ORDER_STATUSES = (
    "open, opened, close, closed, comp, complete*, done, finished, work finished, pending, in progress, inprg, appr, "
    "wappr, wmatl, wsch, approved, released, rel, teco, clsd, crtd, on hold, new, assigned, resolved, offen, "
    "erledigt, abgeschlossen, ouvert, termine, cloture, abiert*, cerrad*, solde, abert*, "
    f"encerrad*, fechad*, conclu*, apert*, chius*, открыт*, закрыт*, выполнен*, {CANCELLED}"
)

# The first rule with a word in the text decides. A star stands for any ending.
_RULES = (
    (Meaning.NO_FAULT, "no fault found, no defect found, no trouble found, no problem found, nff, cannot duplicate"),
    (
        Meaning.HEALTHY,
        "no failure*, no * failure*, non failure*, no breakdown*, no * breakdown*, no fault*, no error*, no alarm*, "
        "nil defect*, not failed, full performance, system ok",
    ),
    (
        Meaning.OUTSIDE,
        "accident*, collision*, crash, vandal*, graffiti, theft, stolen, assault*, disorderly, ill, illness, sick, "
        "injur*, medical, emergency services, unsanitary, diversion, detour, road closed, road closure, "
        "road block*, non mechanical, not mechanical, non technical, bird strike, force majeure, "
        "unfall*, vandalismus, diebstahl, umleitung, vandalisme, accidente, robo, дтп, вандализм, " + CANCELLED,
    ),
    (
        Meaning.FAILURE,
        "breakdown*, break down, broke*, fail*, fault*, defect*, malfunction*, corrective, correct maint*, cm, "
        "unscheduled, unplanned, un scheduled, non scheduled, not scheduled, non pm, reactive, forced, repair*, "
        "mechanical, mech, warranty, road call*, roadcall*, road service, service call*, service brake*, "
        "service door*, service panel*, won t start, will not start, no start, flat, "
        "out of service, tow, towed, towing, leak*, crack*, worn, inop*, seized, found, overheat*, "
        "driver report*, operator report*, pilot report*, pirep, marep, goodwill, "
        "corretiv*, correttiv*, avaria*, falha*, quebra*, guast*, riparazion*, storing*, "
        "ausfall*, storung*, reparatur*, instandsetz*, ungeplant*, panne*, depannage, correcti*, curati*, "
        "defaillance*, reparation*, averia*, falla*, fallo*, reparacion*, no programad*, no planificad*, "
        "отказ*, поломк*, неисправн*, аварийн*, внеплан*, неплан*",
    ),
    (
        Meaning.RENEWAL,
        "overhaul*, rebuild*, scheduled replace*, planned replace*, preventive replace*, scheduled removal, "
        "scheduled change*, planned change*, capital replace*, moderniz*, modernis*, refurbish*, time expired, "
        "life expired, life limit*, hard time, uberholung, капремонт",
    ),
    (
        Meaning.SERVICE,
        "pm, pms, pma, pmb, pmc, pmi, ppm, pdm, prevent*, prev maint*, predictive, inspect*, insp, service, "
        "servicing, routine, periodic*, scheduled, planned, oil change*, change oil, oil and filter*, lube, lubricat*, "
        "cal, ins, svc, cbm, "
        "greasing, calibrat*, cleaning, wash, washing, annual, tire rotation, tyre rotation, "
        "condition monitoring, statutory, mot, modification*, upgrade*, retrofit*, recall*, campaign*, "
        "wartung*, inspektion*, prufung*, vorbeug*, geplant*, olwechsel, entretien, vidange, visite, inspeccion*, "
        "pdi, pre delivery, improvement*, predictiv*, preditiv*, mejora*, melhoria*, ameliorati*, reglementaire, "
        "inspecao, ispezion*, inspectie*, lubrifica*, lubricacion, graissage, programmat*, "
        "programad*, cambio de aceite, то, техобслуживан*, обслуживан*, осмотр*, планов*, ппр",
    ),
    (
        Meaning.PART,
        "door*, brake*, engine*, motor*, pump*, valve*, bearing*, gear*, hydraul*, electric, electrics, "
        "electrical*, pneumatic*, urgent, "
        "propulsion, transmission, suspension, steering, tire*, tyre*, wheel*, batter*, hvac, seat*, light, lights, "
        "lamp*, window*, mirror*, radar, camera*, sensor*, panel*, cab, cabin, compartment, system*, equipment, "
        "rolling stock, hardware, software, technical fault, wear, fatigue, corrosion, emergency, replace*, "
        "mecani*, mechani*, elektri*, ремонт*",
    ),
    (
        Meaning.OPERATIONS,
        "passenger*, patron*, customer*, pax, operator*, driver*, crew, staff*, operations, operational, security, "
        "police, fire, trespass*, weather, snow, ice, icing, storm*, flood*, lightning, wind, environmental, "
        "traffic, congestion, held, late, investigation, off route, general delay, signal*, track, overhead, "
        "infrastructure, construction, external, third party, abuse, misuse, damage, grid, curtail*, standby, "
        "stand by, idle, requested, manual stop, warning, info, information*, communication, changeover, setup, "
        "training, meeting, lunch, shift change, no demand, fueling, fuelling, refuel*, capital, project, admin*, "
        "change over, set up, shortage*, rework, waiting, electricity, power cut, no order*, no material*, "
        "receipt*, return, returned, transfer*, stocktake, stock adjustment, purchase*, recovering, "
        "wetter*, fahrgast*, polizei*, meteo*, voyageur*, intemperie*, clima*, pasajero*, погод*, пассажир*",
    ),
    (Meaning.HEALTHY, "normal, healthy, good, nil"),
    (Meaning.PART, STOPS),
)

# Whole codes that leave no doubt, beyond those that every layout knows.
_PLAIN = {
    Meaning.FAILURE: "warranty, warranty repair, road call, roadcall, mechanical, mechanical failure, "
    "equipment failure, unscheduled repair, unplanned repair, corrective repair, emergency repair, breakdown repair, "
    "unscheduled maintenance, unplanned maintenance, breakdown maintenance, emergency maintenance, forced outage, "
    "reparatur, storung, instandsetzung, correctif, curatif, depannage, correctivo, correctiva, corretiva, "
    "correttiva, averia, поломка",
    Meaning.SERVICE: "inspection, insp, service, servicing, oil change, lubrication, calibration, routine, "
    "routine maintenance, preventative maintenance, predictive maintenance, planned maintenance, "
    "scheduled maintenance, scheduled service, pm service, pm a, pm b, pm c, ppm, annual inspection, "
    "wartung, inspektion, entretien, preventif, preventivo, preventiva, predictivo, preditiva, inspeccion, "
    "inspecao, то",
    Meaning.OUTSIDE: "accident, collision, vandalism, theft, cancelled, canceled, void, unfall, accidente, дтп",
}
_PLAIN_MEANINGS = {code: meaning for meaning, codes in _PLAIN.items() for code in codes.split(", ")}
# A code made of these words alone stands for failures as a class, where "Seal failure" is one sort of them.
_FAILURE_CLASS = re.compile(
    " (?:(?:machine|m c|mc|equipment|vehicle|asset|plant|technical|unplanned|unscheduled|maintenance|mantenimiento"
    "|manutencao|manutenzione) )*(?:break ?downs?|failures?|malfunctions?|forced outage|correc?ti[vf][aeo]?|correttiva"
    "|(?:un|non |not )(?:scheduled|planned)|(?:maschinen)?(?:storung|ausfall)|panne|averia|avaria|falla|falha|guasto"
    "|storing|отказ|поломка) (?:(?:maintenance|repair|stop|down|downtime|machine) )*"
)
_WORD = re.compile(r"[^\W\d_]+")
_TIME_OF_DAY = re.compile(r"\bAM\b|^am$|\d:\d\d ?(?i:[ap]m)\b")
_ACCENTS = re.compile("[\u0300-\u036f]")
_LONGEST_TEXT = 200  # characters that are read


@lru_cache
def _pattern(words: str) -> re.Pattern[str]:
    return re.compile(f" (?:{words.replace(', ', '|').replace('*', '[^ ]*')}) ")


def _spaced(text: str) -> str:
    """Return the text's words in lower case and without accents, with a space before and after each."""
    text = text[:_LONGEST_TEXT].lower()
    if not text.isascii():
        text = _ACCENTS.sub("", unicodedata.normalize("NFKD", text))
    return f" {' '.join(_WORD.findall(text))} "


def has_any(text: str, words: str) -> bool:
    """Return whether the text holds one of these comma-separated words or phrases."""
    return bool(_pattern(words).search(_spaced(text)))


def tells_time_of_day(values: Iterable[str]) -> bool:
    """Return whether a quarter of the values say AM or give a time, so that PM is no preventive work."""
    found = [bool(_TIME_OF_DAY.search(value)) for value in values if value]
    return 4 * sum(found) >= len(found) > 0


def is_failure_class(text: str) -> bool:
    """Return whether a code, such as Breakdown or Machine failure, stands for all failures."""
    return bool(_FAILURE_CLASS.fullmatch(_spaced(text)))


def meaning_of(text: str) -> tuple[Meaning | None, bool]:
    """Return what the text's words say, if anything, and whether that is plain beyond doubt."""
    return _meaning_of_words(_spaced(text))


@lru_cache(maxsize=100_000)
def _meaning_of_words(words: str) -> tuple[Meaning | None, bool]:
    if plain := _PLAIN_MEANINGS.get(words.strip()):
        return plain, True
    if _FAILURE_CLASS.fullmatch(words):
        return Meaning.FAILURE, False
    return next((meaning for meaning, rule in _RULES if _pattern(rule).search(words)), None), False
