"""The screen on which a user confirms or corrects how files were read."""

from dashboard.views.data.confirm.batch import Given, accept_suggestions, has_faulty_filter
from dashboard.views.data.confirm.card import show

__all__ = ["Given", "accept_suggestions", "has_faulty_filter", "show"]
