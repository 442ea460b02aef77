"""The figures of docs/components-from-text.md: python -m benchmarks.reading.component_text"""

import time
from pathlib import Path

import pandas as pd

from benchmarks.fleets import fleets_folder
from data.reading.components import components_from_text
from data.reading.questions.context import ReadContext

FLEETS = fleets_folder()
TRUCKS = Path(__file__).parents[2] / "tests/cases/trucks/trucks_week1.csv"
# The excavators' labels and our components, as the systems that are compared. Other names stand for themselves.
SYSTEM_OF = dict.fromkeys(["hydraulic system", "hydraulic cylinders", "hydraulic cylinder"], "hydraulics")
SYSTEM_OF |= dict.fromkeys(["radiator", "turbochargers", "induction and exhaust", "cooling", "exhaust"], "engine")
TRUCK_FAILURES = ["Breakdown", "Warranty"]
TRUCK_SYSTEMS = {
    "Brakes": "Brakes",
    "Cab and Sheet Metal": "Cab and body",
    "Charging System": "Electrical",
    "Cooling System": "Cooling",
    "Cranking System": "Electrical",
    "Exhaust System": "Exhaust",
    "HVAC": "Heating and air conditioning",
    "Lighting System": "Lights",
    "Power Plant": "Engine",
    "Suspension": "Suspension",
    "Tires": "Tyres and wheels",
    "Transmission": "Transmission",
}
TURBINE_SYSTEMS = {
    "GEARBOX": "Gearbox",
    "GENERATOR": "Generator",
    "GENERATOR_BEARING": "Generator",
    "HYDRAULIC_GROUP": "Hydraulics",
    "TRANSFORMER": "Transformer",
}
ROWS = 1_000_000


def unedited(texts: pd.Series) -> pd.Series:
    """The components under the rules proposed for `texts`."""
    return components_from_text(texts, ReadContext("benchmark", {}))


def system(name: str) -> str:
    return SYSTEM_OF.get(name.lower(), name.lower())


def labelled_orders() -> pd.DataFrame:
    """The raw orders that join a labelled one uniquely, with the component found and whether the two agree."""
    raw = pd.read_csv(FLEETS / "as_exported/excavator_work_orders.csv")
    raw = raw.rename(columns={"BscStartDate": "date", "Asset": "asset", "Cost": "cost", "OriginalShorttext": "text"})
    raw["found"] = unedited(raw["text"])
    labelled = pd.read_csv(FLEETS / "excavators/log.csv")
    keys = ["date", "asset", "cost"]
    orders = labelled.drop_duplicates(keys, keep=False).merge(raw.drop_duplicates(keys, keep=False), on=keys)
    pairs = zip(orders["found"], orders["component"], strict=True)
    return orders.assign(agrees=[system(found) in map(system, labels.split("_")) for found, labels in pairs])


def excavators() -> None:
    orders = labelled_orders()
    report("Excavators", orders["found"], orders["agrees"])


def trucks() -> None:
    lines = pd.read_csv(TRUCKS)
    found = unedited(lines["Complaint"])
    failed = lines["Repair Reason"].isin(TRUCK_FAILURES) & lines["Line"].eq(1)
    agrees = found == lines["System Description"].map(TRUCK_SYSTEMS)
    report("Trucks, each failure's first line", found[failed], agrees[failed])


def wind_farm() -> None:
    failures = pd.read_csv(FLEETS / "as_exported/wind_farm_failures.csv", sep=";")
    found = unedited(failures["Remarks"])
    report("Wind farm", found, found == failures["Component"].map(TURBINE_SYSTEMS))


def report(name: str, found: pd.Series, agrees: pd.Series) -> None:
    print(f"{name}: {agrees.sum():,} of {len(agrees):,} agree ({agrees.mean():.1%})")
    print("  the others:", ", ".join(f"{component} {n}" for component, n in found[~agrees].value_counts().items()))


def speed() -> None:
    """A million texts, all different: the excavators' own, each with a number."""
    texts = pd.read_csv(FLEETS / "as_exported/excavator_work_orders.csv")["OriginalShorttext"]
    texts = (
        texts.sample(ROWS, replace=True, random_state=0, ignore_index=True) + " " + pd.RangeIndex(ROWS).astype("str")
    )
    start = time.process_time()
    unedited(texts)
    print(f"{ROWS:,} different texts: {time.process_time() - start:.1f} s of processor time")


if __name__ == "__main__":
    if not (FLEETS / "as_exported").is_dir():
        raise SystemExit(f"Skipped: the public records are not in {FLEETS}. Set FLEETLIFE_FLEETS to their folder.")
    for measure in (excavators, trucks, wind_farm, speed):
        measure()
