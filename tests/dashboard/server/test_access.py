"""Nothing here binds or calls an address: the server's start is replaced by a recorder."""

import socket
import sys

import pytest
import streamlit as st
from streamlit import net_util
from streamlit.web.server import server_util

from dashboard.cli import main
from dashboard.server import access, launcher
from data.model.notes import InputError


@pytest.fixture(autouse=True)
def started(monkeypatch):
    starts = []

    class App:
        def __init__(self, script, middleware, lifespan):
            self.gates = [gate.cls.__name__ for gate in middleware]

        def run(self, config):
            starts.append((config["server.address"], config["server.allowedHosts"], self.gates))

    monkeypatch.setattr(st, "App", App)
    monkeypatch.setattr(launcher, "_configure", lambda options: None)
    monkeypatch.setattr(launcher, "_check_free", lambda host, port: None)
    monkeypatch.setattr(launcher, "has_oidc", lambda: False)
    for lookup in ("get_external_ip", "get_internal_ip"):
        monkeypatch.setattr(net_util, lookup, lambda: pytest.fail("an address was looked up"))
    for name in (access.PASSWORD, access.USERS):
        monkeypatch.delenv(name, raising=False)
    return starts


def test_by_default_only_this_machine_is_served(started):
    assert main(["serve"]) == 0
    ((address, hosts, gates),) = started
    assert (address, set(hosts), gates) == ("127.0.0.1", {"localhost", "127.0.0.1", "::1"}, [])


@pytest.mark.parametrize(
    "flags",
    [["--host", host] for host in ("0.0.0.0", "::", "", "192.0.2.1", "localhost.example")]
    + [["--allowed-host", "fleet.example"], ["--allowed-host", "*"]],
)
def test_sharing_without_a_login_is_refused(started, capsys, flags):
    assert main(["serve", *flags]) == 2
    assert "FLEETLIFE_PASSWORD" in capsys.readouterr().err
    assert started == []


@pytest.mark.parametrize("flags", [[], ["--host", "0.0.0.0"], ["--allowed-host", "fleet.example"]])
def test_a_password_applies_on_any_address(started, monkeypatch, flags):
    monkeypatch.setenv(access.PASSWORD, "long enough")
    main(["serve", *flags])
    assert started[0][2] == ["PasswordGate"]


def test_a_short_password_is_refused(started, monkeypatch):
    monkeypatch.setenv(access.PASSWORD, "abc")
    assert (main(["serve"]), started) == (2, [])


def test_oidc_serves_in_place_of_a_password_once_its_package_is_there(started, monkeypatch, capsys):
    monkeypatch.setattr(launcher, "has_oidc", lambda: True)
    monkeypatch.setitem(sys.modules, "authlib", None)
    assert main(["serve", "--host", "0.0.0.0"]) == 2
    assert "streamlit[auth]" in capsys.readouterr().err
    monkeypatch.setitem(sys.modules, "authlib", socket)  # any module stands for it
    main(["serve", "--host", "0.0.0.0"])
    assert started == [("0.0.0.0", ["*"], ["FileGate"])]


def test_an_unknown_origin_causes_no_lookup_of_this_machines_address():
    main(["serve"])
    assert not server_util.is_url_from_allowed_origins("https://elsewhere.example")


def test_half_an_oidc_section_is_refused():
    assert not access.is_oidc({})
    with pytest.raises(InputError, match="cookie_secret"):
        access.is_oidc({"redirect_uri": "https://fleet.example/oauth2callback"})


@pytest.mark.parametrize(
    ("user", "is_admitted"),
    [
        ({"email": "Planner@depot.example"}, True),
        ({"email": "lead@works.example"}, True),
        ({"email": "other@works.example"}, False),
        ({"email": "planner@notdepot.example"}, False),
        ({"email": "planner@depot.example", "email_verified": False}, False),
        ({"email": "planner@depot.example", "is_logged_in": False}, False),
        ({}, False),
    ],
)
def test_only_listed_accounts_are_admitted(monkeypatch, user, is_admitted):
    monkeypatch.setenv(access.USERS, "@depot.example, lead@works.example")
    assert access.admits({"is_logged_in": True} | user) is is_admitted
