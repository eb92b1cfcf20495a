"""What stands between the network and the routes: who may ask, and how much they may send."""

from __future__ import annotations

import re
from dataclasses import dataclass

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from rfrules.errors import Problem
from rfrules.files import MEGABYTE
from rfrules.web.replies import refusal

MAX_BODY_BYTES = 30 * MEGABYTE
"""Room for the largest table, once it is in Base64."""

# The port is left free for an SSH tunnel. It is the name that DNS rebinding cannot forge.
_LOOPBACK = re.compile(r"(127\.0\.0\.1|localhost|\[::1\])(:\d{1,5})?", re.IGNORECASE)
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
    "require-trusted-types-for 'script'; trusted-types 'none'"
)
_HEADERS = {
    "Content-Security-Policy": _POLICY,
    "Cache-Control": "no-store",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


class _RefusedError(Exception):
    def __init__(self, status: int, message: str, hint: str) -> None:
        self.response = refusal(status, [Problem(None, None, message, hint)])


@dataclass(frozen=True)
class Guard:
    app: ASGIApp

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self.app(scope, receive, send)
            return

        async def send_with_policy(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        try:
            _admit(Headers(scope=scope), scope["method"])
            unread = [await _whole_body(receive)]
        except _RefusedError as refused:
            await refused.response(scope, receive, send_with_policy)
            return

        async def replay() -> Message:
            return unread.pop() if unread else await receive()

        await self.app(scope, replay, send_with_policy)


def _admit(headers: Headers, method: str) -> None:
    host = headers.get("host", "")
    if not _LOOPBACK.fullmatch(host):
        hint = "open it as 127.0.0.1 or localhost"
        raise _RefusedError(403, "this server answers only to this computer's own name", hint)
    if any(origin.lower() != f"http://{host.lower()}" for origin in headers.getlist("origin")):
        hint = "call the API from the workbench or from a program"
        raise _RefusedError(403, "this server does not answer other sites' pages", hint)
    declared = headers.get("content-length", "")
    if declared.isdecimal() and int(declared) > MAX_BODY_BYTES:
        raise _too_large()
    kind = headers.get("content-type", "").partition(";")[0].strip().lower()
    if method == "POST" and kind != "application/json":
        hint = "send the header 'Content-Type: application/json'"
        raise _RefusedError(415, "the request's body must be JSON", hint)


async def _whole_body(receive: Receive) -> Message:
    """Counted as it arrives, since a body that is sent in chunks declares no length."""
    body = bytearray()
    while (message := await receive())["type"] == "http.request":
        body += message.get("body", b"")
        if len(body) > MAX_BODY_BYTES:
            raise _too_large()
        if not message.get("more_body"):
            return {"type": "http.request", "body": bytes(body)}
    return message


def _too_large() -> _RefusedError:
    message = f"the request is larger than {MAX_BODY_BYTES // MEGABYTE} MB"
    return _RefusedError(413, message, "use 'rfrules batch' for many devices")
