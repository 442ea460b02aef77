"""Home: the first visit, or the review once a fleet is open."""

from dashboard.views import session, welcome
from dashboard.views.review import page as review

store = session.store()
if store and not store.is_empty:
    review.show(store)
else:
    welcome.show()
