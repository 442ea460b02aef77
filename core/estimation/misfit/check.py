"""The test of a component's law: its comparisons with the record, the rivals that they suggest, and the findings."""

import math
from dataclasses import dataclass, field

from scipy import special

from core.estimation.estimate import Estimate
from core.estimation.misfit.changed_life import ChangedLife
from core.estimation.misfit.comparisons import By, LawComparison, by_age, by_asset, by_date, by_repairs
from core.estimation.misfit.differing_assets import DifferingAssets
from core.estimation.misfit.early_failures import EarlyFailures
from core.estimation.misfit.partial_repairs import PartialRepairs
from core.estimation.misfit.plain import plain_evidence
from core.estimation.misfit.record import Record
from core.estimation.misfit.rival import Rival

RIVALS: tuple[type[Rival], ...] = (EarlyFailures, PartialRepairs, ChangedLife, DifferingAssets)
FEWEST_FAILURES = 10  # of known age; fewer cannot fill two groups

# A comparison suggests its rival at this p-value and size. A law that is off by less is good enough to act on.
_SUGGESTIVE_CHANCE, _SUGGESTIVE_SIZE = 0.1, 1.2
# A misfit that no rival explains is reported only on stronger evidence.
_CLEAR_CHANCE, _CLEAR_SIZE = 0.001, 1.5
_WINNING_ODDS = 3  # of the rivals against the plain families, from which the best is reported
_LEAST_ODDS = 0.02  # against the best explanation; a rival with less would hardly change an interval
_LEAST_EXPLAINED = 1 / 3  # of the log likelihood that a misfit by age loses, which the mixture must win back
_MIXTURE_COST = 8  # about what its log odds pay for three more parameters and the prior odds
# Where the lives of known length hold less of the exposure, they are those of the assets that fail most.
_LEAST_KNOWN_EXPOSURE = 0.25


@dataclass(frozen=True, eq=False)
class Finding:
    """A misfit large and clear enough to act on, with the `rival` that explains it, if any."""

    comparison: LawComparison
    rival: Rival | None = None

    @property
    def code(self) -> str:
        """The kind of misfit: a rival's code, or `poor_fit`. A misfit by asset needs no rival to name it."""
        if self.rival:
            return self.rival.code
        return DifferingAssets.code if self.comparison.by is By.ASSET else "poor_fit"


@dataclass(frozen=True, eq=False)
class LawCheck:
    """The comparisons that the record allows, the rivals worth weighing with the best first, and the findings."""

    comparisons: dict[By, LawComparison] = field(default_factory=dict)
    rivals: tuple[Rival, ...] = ()
    findings: tuple[Finding, ...] = ()

    @property
    def winner(self) -> Rival | None:
        """The rival that explains the record better than any plain law, if one does."""
        return self.findings[0].rival if self.findings else None


def check_law(estimate: Estimate) -> LawCheck:
    """Test the law in use against the lives of known length.

    Parameters
    ----------
    estimate : Estimate
        The component's estimates, whose `model` is tested.

    Returns
    -------
    LawCheck
        Empty with fewer than `FEWEST_FAILURES` failures of known age.
    """
    history = estimate.history
    if history.lives.failures < FEWEST_FAILURES or not estimate.model:
        return LawCheck()
    record = Record.of(history)
    comparisons = _comparisons(estimate, record)
    suggested = {
        by for by, found in comparisons.items() if found.chance < _SUGGESTIVE_CHANCE and found.size > _SUGGESTIVE_SIZE
    }
    rivals = _rivals(estimate, record, suggested) if suggested else ()
    findings = _findings(comparisons, rivals)
    if history.lives.exposure < _LEAST_KNOWN_EXPOSURE * history.exposure:
        rivals = tuple(rival for rival in rivals if not isinstance(rival, DifferingAssets))
    return LawCheck(comparisons, rivals, findings)


def _findings(comparisons: dict[By, LawComparison], rivals: tuple[Rival, ...]) -> tuple[Finding, ...]:
    """Return the best rival if the rivals beat the plain laws, or else the clearest misfit, if there is one."""
    winning = rivals and special.logsumexp([rival.log_odds for rival in rivals]) > math.log(_WINNING_ODDS)
    if winning and _explains(rivals[0], comparisons[rivals[0].by]):
        return (Finding(comparisons[rivals[0].by], rivals[0]),)
    clear = [found for found in comparisons.values() if found.chance < _CLEAR_CHANCE and found.size > _CLEAR_SIZE]
    return (Finding(min(clear, key=lambda found: found.chance)),) if clear else ()


def _explains(rival: Rival, comparison: LawComparison) -> bool:
    """Tell whether a rival accounts for the misfit. A mixture also gains a little from any odd pattern by age."""
    if comparison.by is not By.AGE:
        return True
    at_stake = -math.log(max(comparison.chance, 1e-300)) * rival.record.failures / comparison.observed.sum()
    return bool(rival.log_odds + _MIXTURE_COST > _LEAST_EXPLAINED * at_stake)


def _comparisons(estimate: Estimate, record: Record) -> dict[By, LawComparison]:
    """Return the comparisons that this kind of log allows."""
    history, model = estimate.history, estimate.model
    if not model or not (expected := record.expected(model.law)).sum() > 0:
        return {}
    expected *= record.failures / expected.sum()
    found = (
        by_age(record, model.law),
        by_date(record, expected) if history.dated else None,
        by_repairs(record, expected) if history.replaced and history.quantity == 1 else None,
        by_asset(record, expected) if history.replaced else None,
    )
    return {comparison.by: comparison for comparison in found if comparison}


def _rivals(estimate: Estimate, record: Record, suggested: set[By]) -> tuple[Rival, ...]:
    """Fit the suggested rivals, and return those with any weight, the best first."""
    sample = record.sampled()
    same_lives = sample is record and estimate.history.all_lives_known
    plain = plain_evidence(sample, estimate.verdict.fits if same_lives else None)
    fitted = [rival(sample, plain) for rival in RIVALS if rival.by in suggested and rival.applies_to(sample)]
    fitted = sorted((rival for rival in fitted if rival.is_distinct), key=lambda rival: -rival.log_odds)
    least = max([0, *(rival.log_odds for rival in fitted)]) + math.log(_LEAST_ODDS)
    return tuple(rival for rival in fitted if rival.log_odds > least)
