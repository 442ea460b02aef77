"""Which addresses need a login, and who may log in."""

import ipaddress
import os
from collections.abc import Mapping, Sequence
from typing import Any

from data.model.notes import InputError

PASSWORD = "FLEETLIFE_PASSWORD"
USERS = "FLEETLIFE_USERS"
SHORTEST_PASSWORD = 8  # characters: the usual minimum, given that wrong attempts are slowed down


def password() -> str:
    """Return the shared password, which is empty if none is set."""
    return os.environ.get(PASSWORD, "")


def refuse_open_sharing(host: str, proxy_names: Sequence[str], has_oidc: bool) -> None:
    """Raise InputError if other machines could reach the dashboard without a login, or the password is short."""
    if 0 < len(password()) < SHORTEST_PASSWORD:
        raise InputError(f"{PASSWORD} is too short. Give it {SHORTEST_PASSWORD} characters or more.")
    outside = [name for name in (host, *proxy_names) if not is_loopback(name)]
    if outside and not (password() or has_oidc):
        raise InputError(
            f"Serving as {outside[0]} would show every fleet to anyone who can reach it. "
            f"Set a password in the environment variable {PASSWORD}, or set up OIDC login (docs/sharing.md)."
        )


def allowed_hosts(host: str, proxy_names: Sequence[str]) -> list[str]:
    """Return the names under which browsers may ask for the dashboard."""
    if is_loopback(host) or proxy_names:
        return ["localhost", "127.0.0.1", "::1", host, *proxy_names]
    return ["*"]  # a machine has many names, and the login guards them all


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def is_oidc(auth: Mapping[str, Any]) -> bool:
    """Whether this `[auth]` section of Streamlit's secrets describes a provider."""
    needed = ("redirect_uri", "cookie_secret", "client_id", "client_secret", "server_metadata_url")
    missing = [key for key in needed if not auth.get(key)]
    if auth and missing:
        raise InputError(f"The [auth] section of secrets.toml lacks {', '.join(missing)}. See docs/sharing.md.")
    return bool(auth)


def admits(user: Mapping[str, Any]) -> bool:
    """Whether someone is logged in, and on the list of addresses and @domains if there is one."""
    listed = os.environ.get(USERS, "").lower().replace(",", " ").split()
    email = str(user.get("email") or "").lower()
    is_listed = email in listed or ("@" in email and email[email.rindex("@") :] in listed)
    is_verified = user.get("email_verified") not in (False, "false")
    return bool(user.get("is_logged_in")) and (not listed or (is_listed and is_verified))
