"""The review's headline, and how fresh its records are."""

from datetime import date

from dashboard.analysis.review import Review
from dashboard.output.failures import outlook
from dashboard.output.text import counted

_DAYS_IN_YEARS_FROM = 730  # an age in days is hard to read beyond two years


def headline(review: Review) -> str:
    """State this period's failures against the forecast, and how many alerts need attention."""
    if not review.analysis.as_of:
        return outlook(review.analysis)
    if review.days_unrecorded == review.days:
        return f"There are no records for this {review.period} yet, so it cannot be judged."
    happened = f"{counted(review.actual, 'failure')} this {review.period}"
    if review.days_unrecorded:
        return f"{happened} so far: its last {counted(review.days_unrecorded, 'day')} may not be on record yet."
    if not review.forecast:
        return f"{happened}; the records are too young to have forecast it."
    _, low, high = review.forecast
    verdict = "more than" if review.actual > high else "fewer than" if review.actual < low else "in line with"
    return f"{happened}, {verdict} the forecast; {_attention(review)}."


def freshness(review: Review, today: date) -> tuple[str, bool]:
    """Return the age of the records in words, and whether it is more than a period."""
    age = review.record_age(today)
    words = f"{counted(age, 'day')} ago" if age < _DAYS_IN_YEARS_FROM else f"{age // 365} years ago"
    return words if age > 0 else "today", age > review.days


def _attention(review: Review) -> str:
    if not review.alerts:
        return "nothing needs attention"
    waiting = sum(review.is_waiting(alert) for alert in review.alerts)
    in_hand = len(review.alerts) - waiting
    subject = counted(waiting, "thing needs", "things need") if waiting else "nothing new needs"
    return f"{subject} attention, and {in_hand} in hand" if in_hand else f"{subject} attention"
