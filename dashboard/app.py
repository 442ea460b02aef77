"""The dashboard: Streamlit runs this script anew at every click."""

from pathlib import Path

import streamlit as st

from core.renewal import AccuracyError
from dashboard.text import plain
from dashboard.views import session
from dashboard.views.assumptions import show_error
from dashboard.views.login import require_login
from data.notes import InputError

HERE = Path(__file__).parent
PAGES = {
    "views/failures.py": ("Failures", "failures"),
    "views/life_limits.py": ("Life limits", "life-limits"),
    "views/lambda_error.py": ("λ-method error", "lambda-error"),
    "views/spares.py": ("Spares", "spares"),
    "views/what_if/page.py": ("What-if", "what-if"),
    "views/data/page.py": ("Data", "data"),
}

st.set_page_config("fleetlife", str(HERE / "icon.svg"), layout="wide")
pages = [st.Page(file, title=title, url_path=path) for file, (title, path) in PAGES.items()]
page = st.navigation([st.Page(session.HOME, title="Review", default=True), *pages], position="top")
st.logo(str(HERE / "icon.svg"))
require_login()
try:
    session.follow_link()
    page.run()
except InputError as error:
    show_error(error)
except AccuracyError as error:
    st.error(plain(str(error)))
