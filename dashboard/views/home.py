"""Home: the first visit, or the review once a fleet is open."""

import streamlit as st

from dashboard.views import session, welcome

store = session.store()
if store and not store.is_empty:
    st.switch_page("views/failures.py", query_params=session.link())
else:
    welcome.show()
