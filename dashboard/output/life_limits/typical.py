"""Sentences about a typical asset: its service life, its economic life and the fleet's rate by age."""

from core.systems.limits import LimitLife
from dashboard.analysis.cost_limits import PricedGroup
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.life_limits import REACH, oldest_age
from dashboard.output.life_limits.terms import limit_name, terms
from dashboard.output.text import number, percent, units

CURVES = {
    "renewal": "The papers’ curve, in which parts are renewed as they fail,",
    "constant": "A constant rate",
    "power": "A power law of age (Crow)",
}


def service_life(analysis: Analysis, life: LimitLife) -> str:
    """State the age at which a typical asset reaches the limit."""
    unit, limit = units(analysis.unit), limit_name(life.limit, analysis.unit, owner="its")
    if life.limit.criterion == "age":
        return f"Every asset is replaced at {limit}."
    if life.mean is None:
        if life.highest_flow is None:
            within = (
                ""
                if life.limit.criterion == "economic"
                else f" within {number(REACH * oldest_age(analysis), 2)} {unit}"
            )
            return f"A typical asset does not reach {limit}{within}."
        when = " after running in" if life.run_in else ""
        return (
            f"A typical asset never ages into {limit}: its rate goes no higher than "
            f"{number(1000 * life.highest_flow)} failures per 1,000 {unit}{when}."
        )
    if not life.mean:
        return f"A typical asset is beyond {limit} from new."
    beyond = f", though none on record is older than {number(oldest_age(analysis))}" * (
        life.mean > oldest_age(analysis)
    )
    from_new = ", counted from new," * (life.limit.criterion == "failures")
    return f"A typical asset reaches {limit}{from_new} at about {number(life.mean)} {unit}{beyond}."


def gamma_life(analysis: Analysis, life: LimitLife) -> str:
    """State the γ-percent life, and what kind of figure it is; empty if the limit has none."""
    if not (life.mean and life.gamma_life) or life.limit.criterion == "age":
        return ""
    stated = f"The γ-percent life for γ = {percent(life.gamma)} is {number(life.gamma_life)} {units(analysis.unit)}"
    if life.limit.criterion == "failures":
        return f"{stated}: by the model, a typical asset has that chance of still being within the limit then."
    return (
        f"{stated}. This is our reading of the 2016 paper, which puts a DN law round the mean service life. "
        "It is not a measured share of assets."
    )


def economic_life(analysis: Analysis, group: PricedGroup, among_others: bool = False) -> str:
    """State the economic life of the assets that share their prices, or why there is none."""
    life, unit = group.life, units(analysis.unit)
    whose = f" for {group.label or 'assets in no group'}" if group.label or among_others else ""
    if life.age is None:
        why = "rise too slowly with age to pay for a new asset" if group.rising else "do not rise with age"
        return f"Costs on record {why}, so there is no economic life{whose}."
    spread = f"{number(life.low, 2)} to {number(life.high, 2)}" if life.high else f"{number(life.low, 2)} or more"
    beyond = ", beyond the oldest on record" * (life.age > oldest_age(analysis))
    return (
        f"The economic life{whose} is about {number(life.age, 2)} {unit} (likely {spread}){beyond}. An asset is due "
        f"once its {terms('cost', analysis.unit).quantity.lower()} passes {number(life.due_cost)}."
    )
