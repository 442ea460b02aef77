"""The report's first page, which stands alone: what happened, what is coming, what it costs, what to decide."""

from datetime import date
from typing import Any

from core.forecasting.renewal_forecast import Horizon
from dashboard.analysis.amounts import amount_plan, measures
from dashboard.analysis.life_limits import asset_limits
from dashboard.analysis.review import Review
from dashboard.analysis.review.alerts import AlertKind
from dashboard.analysis.review.year import YEAR
from dashboard.analysis.spares import order_list
from dashboard.charts.review import against_the_plan
from dashboard.output import text
from dashboard.output.adjustments import what_moves_the_plan
from dashboard.output.amounts import amounts_outlook, with_band
from dashboard.output.failures import outlook
from dashboard.output.future import what_is_counted
from dashboard.output.life_limits.sentences import answer
from dashboard.output.review.actions import VERDICTS, about, fix_sentence
from dashboard.output.review.alerts import sentence, suggestion
from dashboard.output.review.figures import mistyped
from dashboard.output.review.sentences import headline
from dashboard.output.spares import advice
from dashboard.report.embedding import chart_html

_MOST_DECISIONS, _MOST_FIXES = 4, 2  # so that the page stays one page
_CHART_HEIGHT = 175


def context(review: Review) -> dict[str, Any]:
    """Return the values for `summary.html`."""
    analysis = review.analysis
    undecided = [alert for alert in review.alerts if review.is_waiting(alert)]
    # The order has a line of its own, which covers the stock-outs.
    waiting = [(suggestion(alert), sentence(alert)) for alert in undecided if alert.kind is not AlertKind.STOCK]
    orders = order_list(analysis, review.protection)
    ordering = any(order.cover.shortfall for order in orders)
    fixes = [(action, result) for action in review.finished if (result := review.fix_result(action))][:_MOST_FIXES]
    year = amount_plan(analysis, "cost", Horizon(YEAR)) if analysis.as_of else None
    return {
        "headline": headline(review) if analysis.as_of else _on_record(review),
        "chart": chart_html(against_the_plan(review), _CHART_HEIGHT, top=30) if analysis.as_of else "",
        "fixes": [(about(action), VERDICTS[result.verdict], fix_sentence(result)) for action, result in fixes],
        "outlook": outlook(analysis),
        "counted": f"{what_moves_the_plan(analysis)} {what_is_counted(analysis)}".strip(),
        "limits": answer(asset_limits(analysis)) if analysis.options.limit else "",
        "year": f"The next 12 months will cost about {with_band(year, 'cost')}." if year else "",
        "amounts": amounts_outlook(analysis),
        "has_costs": "cost" in measures(analysis),
        "mistyped": mistyped(review) if analysis.as_of else "",
        "decisions": waiting[:_MOST_DECISIONS],
        "more_decisions": len(waiting[_MOST_DECISIONS:]),
        "order": advice(orders, review.protection) if ordering else "",
        "in_hand": _in_hand(review),
    }


def _on_record(review: Review) -> str:
    failures = sum(item.history.failures for item in review.analysis.components.values())
    return f"{text.counted(failures, 'failure')} on record. The log has no dates, so there are no periods to compare."


def _in_hand(review: Review) -> str:
    late = sum(bool(action.due and action.due < date.today()) for action in review.actions)
    overdue = f", {late} of them overdue" if late > 1 or late < len(review.actions) else ", and overdue"
    return f"{text.counted(len(review.actions), 'action is', 'actions are')} open{overdue * bool(late)}."
