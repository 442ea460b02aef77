"""Tests a life law against the record, and fits a rival for each kind of misfit that the tests suggest."""

from core.estimation.misfit.check import Finding, LawCheck, check_law
from core.estimation.misfit.mixtures import WeibullMixtures
from core.estimation.misfit.rival import Rival

__all__ = ["Finding", "LawCheck", "Rival", "WeibullMixtures", "check_law"]
