"""The mathematics of fleetlife: arrays in, frozen dataclasses out. The names below keep working in every release."""

from core import released
from core.distributions.laws import DN, Exponential, Gamma, Law, Lognormal, Normal, Weibull
from core.distributions.renewal import AccuracyError, count_distribution, expected_failures, failure_flow
from core.estimation.fits import fit
from core.estimation.quantile import quantile_estimate
from core.estimation.survival import kaplan_meier
from core.maintenance.inspections import CheckedUnit, inspection_outcome
from core.maintenance.repair import RepairPolicy, repair_outcome
from core.maintenance.replacement import best_replacement
from core.observations.lives import Lives
from core.systems.datasheet import mttf_from_rate
from core.systems.limits import Limit, limit_life
from core.systems.system import Part, System

__all__ = [
    "DN",
    "AccuracyError",
    "CheckedUnit",
    "Exponential",
    "Gamma",
    "Law",
    "Limit",
    "Lives",
    "Lognormal",
    "Normal",
    "Part",
    "RepairPolicy",
    "System",
    "Weibull",
    "best_replacement",
    "count_distribution",
    "expected_failures",
    "failure_flow",
    "fit",
    "inspection_outcome",
    "kaplan_meier",
    "limit_life",
    "mttf_from_rate",
    "quantile_estimate",
    "repair_outcome",
]

released.install()
