import asyncio
import json

import pytest
from playwright.sync_api import expect
from starlette.responses import Response
from streamlit.testing.v1 import AppTest
from streamlit.web.server import server_util
from streamlit.web.server.starlette.starlette_app_utils import create_signed_value
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from dashboard.server import launcher
from dashboard.server.gate import Attempts, FileGate
from dashboard.views import login
from data.store import Library


def test_wrong_passwords_slow_everyone_down():
    now, pauses = 0, []
    attempts = Attempts("sésame ouvre", clock=lambda: now)
    for _ in range(6):
        assert not attempts.accept("guess")
        assert not attempts.accept("sésame ouvre")  # too soon to be looked at
        pauses.append(attempts.seconds_to_wait())
        now += pauses[-1]
    assert pauses == [1, 2, 4, 8, 16, 16]
    assert attempts.accept("sésame ouvre")


def test_with_oidc_a_download_needs_streamlits_signed_cookie():
    def status(path, secret=None):
        sent, user = [], json.dumps({"is_logged_in": True, "email": "planner@depot.example"})
        cookie = b"_streamlit_user=" + create_signed_value(secret, "_streamlit_user", user) if secret else b""

        async def send(message):
            sent.append(message)

        scope = {"type": "http", "path": path, "headers": [(b"cookie", cookie)]}
        asyncio.run(FileGate(Response(), launcher.oidc_user)(scope, None, send))
        return sent[0]["status"]

    assert status("/media/report.html") == status("/media/report.html", "another server's") == 401
    assert status("/media/report.html", server_util.get_cookie_secret()) == status("/") == 200


@pytest.mark.parametrize("guard", ["password", "oidc", None])
def test_the_page_stops_before_login(monkeypatch, guard):
    monkeypatch.setenv("FLEETLIFE_PASSWORD", "long enough" if guard == "password" else "")
    monkeypatch.setattr(login, "has_oidc", lambda: guard == "oidc")
    script = "import streamlit as st, dashboard.views.login as login; login.require_login(); st.text('Buses')"
    app = AppTest.from_string(script, default_timeout=60).run()
    assert not app.exception
    assert len(app.text) == (guard is None)


def test_nothing_is_reachable_before_the_password_and_a_link_is_kept(unstarted_dashboard, new_page):
    Library(unstarted_dashboard.folder).create("North depot")
    server = unstarted_dashboard.start(FLEETLIFE_PASSWORD="long enough")
    page, stranger = new_page(), new_page()
    page.goto(f"{server.url}/data?fleet=north-depot")
    assert "depot" not in page.content()
    page.get_by_label("Password").fill("long enough")
    page.get_by_role("button", name="Log in").click()
    page.get_by_role("tab", name="Fleets").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Export a copy").first.click()
    assert download.value.path().read_bytes().startswith(b"SQLite")
    assert stranger.request.get(download.value.url).status == 401
    with pytest.raises(InvalidStatus, match="403"):
        connect(f"ws://127.0.0.1:{server.port}/_stcore/stream", proxy=None)

    stranger.goto(server.url)
    stranger.get_by_label("Password").fill("a wrong guess")
    stranger.get_by_role("button", name="Log in").click()
    expect(stranger.get_by_role("alert")).to_contain_text("not the password")
    page.reload()
    expect(page.get_by_role("tab", name="Fleets")).to_be_visible()
    assert page.url.endswith("/data?fleet=north-depot")
