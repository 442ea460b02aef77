"""Starts Streamlit on the dashboard, behind its login and without any call to the outside."""

import importlib.util
import json
import socket
import sys
import webbrowser
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager, suppress
from pathlib import Path
from threading import Thread
from typing import Any

import streamlit as st
from starlette.middleware import Middleware
from starlette.requests import Request
from streamlit import config, net_util
from streamlit.web.server.starlette import starlette_auth_routes

from dashboard.server import access
from dashboard.server.gate import FileGate, PasswordGate
from dashboard.server.oidc import has_oidc
from data.model.notes import InputError

APP = Path(__file__).parents[1] / "app.py"


def launch(host: str, port: int | None, proxy_names: Sequence[str], open_browser: bool) -> None:
    """Serve until interrupted. Without a `port`, take the first free one from 8501."""
    options: dict[str, Any] = {
        "server.address": host,
        "server.allowedHosts": access.allowed_hosts(host, proxy_names),
        **({"server.port": port} if port else {}),
    }
    _configure(options)
    access.refuse_open_sharing(host, proxy_names, has_oidc())
    gates = _gates()
    _check_free(host, port or 0)
    stop_address_lookups()

    @asynccontextmanager
    async def announce(_: st.App) -> AsyncIterator[None]:
        url = _url(host, st.get_option("server.port"))
        print(f"fleetlife is at {url} (Ctrl+C stops it)", flush=True)
        if open_browser:
            Thread(target=webbrowser.open, args=[url], daemon=True).start()
        yield

    with suppress(KeyboardInterrupt):
        st.App(APP, middleware=gates, lifespan=announce).run(config=options)


def _configure(options: dict[str, Any]) -> None:
    """Load the .streamlit folder beside the app. `App.run` will look for it again, beside `sys.argv[0]`."""
    sys.argv = [str(APP)]
    config._main_script_path = str(APP)
    config.get_config_options(force_reparse=True, options_from_flags=options)


def stop_address_lookups() -> None:
    """Stop Streamlit from asking outside hosts for this machine's addresses when it meets an unknown origin."""
    for lookup in ("get_external_ip", "get_internal_ip"):
        setattr(net_util, lookup, lambda: None)


def _gates() -> list[Middleware]:
    """Return the middleware for each kind of login that is set up."""
    gates = [Middleware(PasswordGate, access.password())] if access.password() else []
    if has_oidc():
        if not importlib.util.find_spec("authlib"):
            raise InputError('OIDC login needs one more package. Run: pip install "streamlit[auth]"')
        gates.append(Middleware(FileGate, oidc_user))
    return gates


def oidc_user(request: Request) -> dict[str, Any]:
    """Return the user in Streamlit's signed cookie. Streamlit has no public way to ask outside a page."""
    cookie = starlette_auth_routes._get_cookie_value_from_request(request, starlette_auth_routes.USER_COOKIE_NAME)
    return json.loads(cookie) if cookie else {}


def _check_free(host: str, port: int) -> None:
    """Raise InputError if this address and port cannot be listened on."""
    try:
        socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except (OSError, OverflowError) as error:
        raise InputError(f"Cannot serve on {host}, port {port}: {error}. Try another --port or --host.") from error


def _url(host: str, port: int) -> str:
    name = "localhost" if host in ("0.0.0.0", "::") else f"[{host}]" if ":" in host else host
    return f"http://{name}:{port}"
