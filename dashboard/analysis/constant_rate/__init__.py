"""How wrong the constant rate λ has been, how far it is from the plan, and why."""

from dashboard.analysis.constant_rate.by_age import ErrorByAge, error_by_age, observed_error
from dashboard.analysis.constant_rate.comparison import ConstantRate, Gap, Source, Standing

__all__ = ["ConstantRate", "ErrorByAge", "Gap", "Source", "Standing", "error_by_age", "observed_error"]
