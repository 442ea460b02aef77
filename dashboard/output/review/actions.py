"""Actions as sentences and tables, with the answer to "Did the fix work?"."""

import pandas as pd

from core.forecasting.fixes import FixVerdict
from dashboard.analysis.review import Review
from dashboard.analysis.review.actions import FixResult, subject
from dashboard.output import text
from dashboard.output.cells import expected
from data.store import Action

VERDICTS = {
    FixVerdict.WORKED: "It worked",
    FixVerdict.PEAK_OVER: "The peak is over",
    FixVerdict.NO_EFFECT: "No clear effect",
    FixVerdict.TOO_EARLY: "Too early to tell",
    FixVerdict.UNCLEAR: "Cannot tell",
}


def about(action: Action) -> str:
    """Name what an action is about, such as "Brakes on T-127"; empty if nothing in particular."""
    return " on ".join(filter(None, subject(action)))


def fix_sentence(result: FixResult) -> str:
    """Give the figures behind a verdict, and when it will be known."""
    if result.out_of_use:
        return "It has not been in use since."
    since = "No records since."
    if result.days:
        since = f"{text.counted(result.actual, 'failure')} in the {text.counted(result.days, 'day')} after"
        if without := result.expected:
            since += f", against {text.failures(without.expected)} expected without it (likely {text.band(without)})"
        since += "."
    if result.known_by:
        return f"{since} It should be known around {text.day(result.known_by)}."
    if result.verdict is FixVerdict.WORKED:
        return f"{since} Anything else that changed then, such as a bad batch running out, would look the same."
    if result.verdict is FixVerdict.PEAK_OVER:
        return f"{since} Such a fall may have come anyway."
    if result.verdict is FixVerdict.UNCLEAR:
        why = "These failures are too rare or too uneven for a year of records to settle it."
        return f"{since} {why if result.expected else 'Too few failures came before it to compare with.'}"
    return since


def action_table(review: Review) -> pd.DataFrame:
    """Tabulate the open actions, and then the finished ones with their results."""
    rows = []
    for action in [*review.actions, *review.finished]:
        result = review.fix_result(action)
        without = result.expected if result and result.days else None
        rows.append(
            {
                "Action": action.text,
                "About": about(action) or None,
                "Owner": action.owner,
                "Agreed": action.as_of,
                "Due": action.due,
                "Done": action.done_on,
                "Did it work?": VERDICTS[result.verdict] if result else None,
                "Failures since": result.actual if result and result.days else None,
                "Expected without it": expected(without.expected if without else None),
                "Likely": text.band(without) if without else None,
                "Known around": result.known_by if result else None,
            }
        )
    return pd.DataFrame(rows).dropna(axis="columns", how="all")
