"""The headline mean life of each component: that of a new part fitted today and run to failure."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from core.distributions.laws import DN, LAWS, Exponential, Weibull
from core.estimation.mean_life.candidates import Candidates, candidates_of
from core.estimation.mean_life.posterior import Posterior
from core.estimation.mean_life.prior import FleetPrior, papers_prior
from core.numerics.arrays import Array
from core.numerics.search import rising_root
from dashboard.analysis.component import Component
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.law_check import law_check

_RARE = 50  # failures; with more, a component's own record outweighs anything that the fleet can add
_MOST_TEACHERS = 200  # components that a fleet's prior is learnt from; more would add time and little else
_WIDEST = 100  # high over low. One failure at a known constant rate gives 35; this much says nothing of use
_FAR = 3  # times the oldest age on record, beyond which the mean life rests on the shape of the law
_OUT_OF_SIGHT = 10  # times the oldest age, beyond which a falling rate puts the mean in a tail that nobody has seen
_FALLING_NU = 1.1  # the scatter above which the failure rate falls with age
_WEAR_SHAPE = 3  # of the Weibull law that stands for wear-out where nothing has failed

_RENEWS_NOT = "repairs_do_not_renew"
_RIVAL_REASONS = {
    "early_failures": "It is an average over parts that fail early and parts that last much longer.",
    _RENEWS_NOT: "It is the time to a new part's first failure. Repaired parts fail again sooner.",
    "life_changed": "It is for parts fitted now, as those fitted earlier had a different life.",
    "assets_differ": "It is an average over unlike assets: some fail far more often than others.",
}
_PER_ASSET = (
    "The quantity is not given, so this is the time between failures on an asset. It is one part's life only if each "
    "asset has one such part."
)


@dataclass(frozen=True, eq=False)
class MeanLife:
    """A mean life with its interval, which carries the doubt about the law and its scatter.

    `model` names the likeliest law or rival. `reason` holds what a reader must know of the figure, or is None. Where
    the figure is withheld, `mean` and `high` are None, `reason` says why, and `low` is a lower bound if there is one.
    `per_asset` tells that the figure is the time between failures on an asset.
    """

    mean: float | None
    low: float | None
    high: float | None
    model: str | None
    reason: str | None
    posterior: Posterior | None = None
    per_asset: bool = False


def mean_life(analysis: Analysis, component: Component) -> MeanLife:
    """Return a component's headline mean life. One with few failures learns from the other components."""
    if not _has_failed(component):
        return component.cached("mean life", lambda: _before_failures(component))
    if component.history.failures >= _RARE or len(analysis.components) == 1:
        return component.cached("mean life", lambda: _after_failures(component, papers_prior()))
    fleet, lives = analysis.cached("mean lives", lambda: (_fleet_prior(analysis), dict[str, MeanLife]()))
    if component.name not in lives:
        lives[component.name] = _after_failures(component, fleet.of(component.name))
    return lives[component.name]


def _has_failed(component: Component) -> bool:
    evidence = component.estimate.evidence
    return bool(evidence.failures and evidence.exposure)


def _candidates(component: Component, nu: float | None = None, family: str | None = None) -> Candidates:
    return component.cached(("candidates", nu, family), lambda: candidates_of(component.estimate, nu, family))


def _fleet_prior(analysis: Analysis) -> FleetPrior:
    failed = [component for component in analysis.components.values() if _has_failed(component)]
    teachers = failed[:: math.ceil(len(failed) / _MOST_TEACHERS)]
    return FleetPrior({component.name: _candidates(component).by_cell() for component in teachers})


def _before_failures(component: Component) -> MeanLife:
    """Return the least mean life under which no failure so far is plausible, at a constant rate or with wear."""
    evidence, setup = component.estimate.evidence, component.setup
    if not evidence.exposure:
        return MeanLife(None, None, None, None, "The record shows no time in service.")
    laws = [Exponential(1), DN(1, setup.nu), Weibull(1, _WEAR_SHAPE)]
    laws = [law for law in laws if law.name == setup.law] or laws
    unlikely = math.log1p(-setup.confidence)

    def bound(index: int) -> float:
        law = laws[index]
        return law.mean * rising_root(lambda x: evidence.log_likelihood(law.scaled(x)) - unlikely, evidence.exposure)

    reason = (
        "No part has failed after any time in service." if component.history.failures else "Nothing has failed yet."
    )
    return MeanLife(None, min(map(bound, range(len(laws)))), None, None, reason)


def _after_failures(component: Component, prior: Array) -> MeanLife:
    setup, history = component.setup, component.history
    family = setup.law if setup.law in LAWS and LAWS[setup.law].fitted_to_logs else None
    nu = setup.nu if setup.nu_given and not component.estimate.verdict.rejected else None
    posterior = Posterior(_candidates(component, nu, family), prior, () if family else law_check(component).rivals)
    per_asset = setup.quantity is None and history.quantity == 1 and history.replaced
    # Several positions look like one whose repairs do not renew it, and its first life is no time between failures.
    stated = replace(posterior, rivals=[r for r in posterior.rivals if not (per_asset and r.code == _RENEWS_NOT)])
    tail = (1 - setup.confidence) / 2
    low, mean, high = stated.quantiles([tail, 0.5, 1 - tail]).tolist()
    oldest = float(history.spans.exit.max())
    if obstacle := _obstacle(stated, low, mean, high, oldest):
        reason = " ".join([obstacle, _PER_ASSET] if per_asset else [obstacle])
        return MeanLife(None, min(low, _OUT_OF_SIGHT * oldest), None, stated.model, reason, posterior, per_asset)
    reasons = [_PER_ASSET] * per_asset + list(_cautions(component, stated, mean > _FAR * oldest))
    return MeanLife(mean, low, high, stated.model, " ".join(reasons) or None, posterior, per_asset)


def _obstacle(posterior: Posterior, low: float, mean: float, high: float, oldest: float) -> str | None:
    """Return why the record cannot support a mean life, if it cannot."""
    if mean > _OUT_OF_SIGHT * oldest and posterior.chance_of_scatter_above(_FALLING_NU) > 0.5:
        return (
            "Most parts outlast the record and their failure rate is not rising, so it cannot show when they will end."
        )
    if high > _WIDEST * low:
        return "Too few parts have failed: the laws that fit the record give mean lives over a hundred times apart."
    return None


def _cautions(component: Component, posterior: Posterior, far: bool) -> Iterator[str]:
    """Yield what a reader must know of a mean life that is given."""
    setup = component.setup
    if posterior.model in _RIVAL_REASONS:
        yield _RIVAL_REASONS[posterior.model]
    if far:
        yield "It lies far beyond the ages on record, and holds only if parts go on failing as they have so far."
    if setup.law and set(posterior.shares) == {setup.law}:
        yield f"It assumes the {LAWS[setup.law].title} law, which you chose."
    if setup.nu_given and setup.law != Exponential.name:
        rejected = component.estimate.verdict.rejected
        yield f"{'The record rejects' if rejected else 'It assumes'} the scatter ν = {setup.nu:g} that you gave."
