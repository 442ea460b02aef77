"""Stops the page for anyone who has not logged in."""

import streamlit as st

from dashboard.server import access, gate
from dashboard.server.oidc import has_oidc


def require_login() -> None:
    """Show the login and end the page, unless the visitor is allowed in."""
    if access.password() and not gate.has_given_password(st.context.cookies):
        st.title("fleetlife")
        st.info("Reload this page to log in. The dashboard must be started with `fleetlife serve`.")
        st.stop()
    if has_oidc() and not access.admits(st.user.to_dict()):
        st.title("fleetlife")
        if st.user.get("is_logged_in"):
            st.error("This account may not use this dashboard. Ask the person who runs it, or use another.")
            st.button("Log out", on_click=st.logout)
        else:
            st.button("Log in", on_click=st.login, type="primary")
        st.stop()
