"""The weekly review: what happened, what needs attention, and what changed since last time."""

from dashboard.analysis.review.review import PERIODS, Review, review_of

__all__ = ["PERIODS", "Review", "review_of"]
