"""The mathematics of fleetlife: arrays in, frozen dataclasses out. The names below keep working in every release."""

from core.datasheet import mttf_from_rate
from core.fits import fit
from core.inspections import CheckedUnit, inspection_outcome
from core.laws import DN, Exponential, Gamma, Law, Lognormal, Normal, Weibull
from core.limits import Limit, limit_life
from core.lives import Lives
from core.quantile import quantile_estimate
from core.renewal import AccuracyError, count_distribution, expected_failures, failure_flow
from core.repair import RepairPolicy, repair_outcome
from core.replacement import best_replacement
from core.survival import kaplan_meier
from core.system import Part, System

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
