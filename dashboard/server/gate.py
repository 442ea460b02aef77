"""Middleware that checks logins. Without it, Streamlit serves a download to anyone who has its address."""

import hashlib
import hmac
import math
import secrets
import time
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any
from urllib.parse import parse_qs

from itsdangerous import TimestampSigner
from starlette.requests import HTTPConnection, Request
from starlette.responses import HTMLResponse, PlainTextResponse, RedirectResponse, Response
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.websockets import WebSocketClose

from dashboard.server import access

COOKIE = "fleetlife_login"
LOGIN_LASTS = 12 * 3600  # seconds: one working day
LONGEST_PAUSE = 16  # seconds: slows guessing without locking colleagues out for long
LARGEST_FORM = 4096  # bytes: ample for a password, and all that a stranger can make the server hold
_POLICY_VIOLATION = 1008  # the WebSocket close code

_FORM = Path(__file__).with_name("login.html").read_text(encoding="utf-8")
_SIGNER = TimestampSigner(secrets.token_bytes(32))  # so a restart logs everyone out


def has_given_password(cookies: Mapping[str, str]) -> bool:
    """Whether the cookies hold a signed login that has not expired."""
    return _SIGNER.validate(cookies.get(COOKIE, ""), max_age=LOGIN_LASTS)


class Attempts:
    """Checks passwords. A wrong one blocks all attempts for a pause, which doubles with each further one."""

    def __init__(self, password: str, clock: Callable[[], float] = time.monotonic) -> None:
        self._digest = _digest(password)
        self._clock = clock
        self._pause = 0
        self._next = clock()

    def seconds_to_wait(self) -> int:
        return max(0, math.ceil(self._next - self._clock()))

    def accept(self, attempt: str) -> bool:
        if self.seconds_to_wait():
            return False
        is_right = hmac.compare_digest(_digest(attempt), self._digest)
        self._pause = 0 if is_right else min(max(1, 2 * self._pause), LONGEST_PAUSE)
        self._next = self._clock() + self._pause
        return is_right


class PasswordGate:
    """Answers every request but the health check with a password form, until the browser has given it."""

    def __init__(self, app: ASGIApp, password: str) -> None:
        self.app = app
        self.attempts = Attempts(password)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        answer: ASGIApp
        if scope["type"] == "lifespan" or scope["path"] == "/_stcore/health":
            answer = self.app
        elif scope["type"] == "http" and _is_form(request := Request(scope, receive)):
            answer = await self._log_in(request)
        elif has_given_password(HTTPConnection(scope).cookies):
            answer = self.app
        else:
            answer = _form() if scope["type"] == "http" else WebSocketClose(_POLICY_VIOLATION)
        await answer(scope, receive, send)

    async def _log_in(self, request: Request) -> Response:
        attempt = await _typed_password(request)
        if wait := self.attempts.seconds_to_wait():
            return _form(f"A wrong password was tried just now. Wait {wait} s, then try again.", 429)
        if not self.attempts.accept(attempt):
            return _form("That is not the password. Try again.")
        response = RedirectResponse(f"?{request.url.query}", 303)  # on to the link that was followed
        is_tls = "https" in (request.url.scheme, request.headers.get("x-forwarded-proto"))
        response.set_cookie(COOKIE, _SIGNER.sign("in").decode(), LOGIN_LASTS, secure=is_tls, httponly=True)
        return response


class FileGate:
    """Refuses downloads and uploads without an OIDC login. The pages check that login themselves."""

    def __init__(self, app: ASGIApp, user_of: Callable[[Request], Mapping[str, Any]]) -> None:
        self.app = app
        self.user_of = user_of

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        path = scope.get("path", "")
        is_file = scope["type"] == "http" and (
            ("/media/" in path and not path.startswith("/static/")) or "/upload_file/" in path
        )
        is_refused = is_file and not access.admits(self.user_of(Request(scope)))
        await (PlainTextResponse("Log in first.", 401) if is_refused else self.app)(scope, receive, send)


def _is_form(request: Request) -> bool:
    return request.method == "POST" and "x-www-form-urlencoded" in request.headers.get("content-type", "")


async def _typed_password(request: Request) -> str:
    body = b""
    async for chunk in request.stream():
        body += chunk
        if len(body) > LARGEST_FORM:
            return ""
    return parse_qs(body.decode(errors="replace")).get("password", [""])[0]


def _form(problem: str = "", status: int = 401) -> Response:
    return HTMLResponse(_FORM.replace("{problem}", problem), status, {"Cache-Control": "no-store"})


def _digest(password: str) -> bytes:
    """Return a hash of fixed length, so that comparing takes the same time whatever was typed."""
    return hashlib.sha256(password.encode(errors="replace")).digest()
