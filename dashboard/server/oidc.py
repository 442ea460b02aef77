"""Whether login through an OpenID Connect provider is set up."""

from functools import cache

import streamlit as st

from dashboard.server import access


@cache  # so that a secrets file that is lost while serving does not lift the login
def has_oidc() -> bool:
    """Return whether an OpenID Connect provider is configured."""
    try:
        return access.is_oidc(st.secrets.get("auth", {}))
    except FileNotFoundError:
        return False
