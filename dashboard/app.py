"""The dashboard: Streamlit runs this script anew at every click."""

from pathlib import Path

import streamlit as st

from core.distributions.renewal import AccuracyError
from dashboard.output.text import plain
from dashboard.views import damage
from dashboard.views.login import require_login
from dashboard.views.shared import session
from dashboard.views.shared.assumptions import show_error
from data.model.notes import InputError
from data.store import Damaged

HERE = Path(__file__).parent
PAGES = {
    "views/failures/page.py": ("Failures", "failures"),
    "views/life_limits/page.py": ("Life limits", "life-limits"),
    "views/lambda_error/page.py": ("λ-method error", "lambda-error"),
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
    damage.show_repair()
    page.run()
except Damaged as error:
    damage.show(error)
except InputError as error:
    show_error(error)
except AccuracyError as error:
    st.error(plain(str(error)))
