"""Sentences and tables about a system built from a parts list."""

import numpy as np
import pandas as pd

from core.systems.limits import LimitLife
from core.systems.system import System
from dashboard.output.life_limits.terms import limit_words
from dashboard.output.text import number, percent, rounded, units


def first_failure(system: System, unit: str) -> str:
    """State when the system first fails on average, and in which part."""
    answer = f"The first failure comes after about {number(system.mttf)} {units(unit)} on average"
    if len(system.parts) == 1:
        return f"{answer}."
    shares = system.first_failure_shares
    return f"{answer}, most often in {system.parts[shares.argmax()].name} ({percent(shares.max())})."


def service_life(life: LimitLife, unit: str) -> str:
    """State the age at which the system reaches its limit."""
    limit = limit_words(life.limit, unit)
    if life.mean is None:
        if life.highest_flow is None:
            return f"The system does not reach the limit of {limit} at any age that can be estimated."
        highest = f"{number(1000 * life.highest_flow)} failures per 1,000 {units(unit)}"
        return f"The system never ages into the limit of {limit}: its flow goes no higher than {highest}."
    if not life.mean:
        return f"The system is beyond the limit of {limit} from new."
    return (
        f"The system reaches the limit of {limit} at about {number(life.mean)} {units(unit)}; "
        f"{100 * life.gamma:g}% of systems stay within it until {number(life.gamma_life)}."
    )


def mttfs(system: System) -> dict[str, float]:
    """Return the system's mean time to first failure by each method, keyed by the method's name."""
    return {"exact": system.mttf, "√n rule": system.root_n_law.mean, "λ-method": system.lambda_mttf}


def parts_table(system: System, age: float, unit: str) -> pd.DataFrame:
    """Tabulate the parts, those most likely to fail first at the top."""
    columns = {
        "Component": [part.name for part in system.parts],
        "Quantity": [part.quantity for part in system.parts],
        f"MTTF ({units(unit)})": [rounded(part.law.mean, 4) for part in system.parts],
        "Fails first (%)": np.round(100 * system.first_failure_shares, 1),
        f"Of failures by {number(age)} (%)": np.round(100 * system.failure_shares(age), 1),
        "Of λ (%)": [round(100 * part.constant_rate * system.lambda_mttf, 1) for part in system.parts],
    }
    return pd.DataFrame(columns).iloc[np.argsort(-system.first_failure_shares, kind="stable")]
