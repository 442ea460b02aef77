"""Home: the first visit, or the review once a fleet is open."""

from dashboard.views import welcome
from dashboard.views.review import page as review
from dashboard.views.shared import session

store = session.store()
if store and not store.is_empty:
    review.show(store)
else:
    welcome.show()
