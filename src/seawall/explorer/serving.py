"""Listening on a port, and serving an explorer there."""

from __future__ import annotations

import contextlib
import socket

import uvicorn

from seawall.config import Place
from seawall.explorer.answering import Explorer
from seawall.explorer.app import build_app
from seawall.explorer.guard import EVERY_ADDRESS

USUAL_PORT = 8642
"""The same each time, so that yesterday's link still opens."""


def listen(host: str, port: int | None) -> socket.socket:
    """With no port, the usual one, or any other if that is taken."""
    if port is None:
        with contextlib.suppress(OSError, TypeError):
            return _bound(host, USUAL_PORT)
    try:
        return _bound(host, port or 0)
    except (OSError, TypeError) as error:  # the latter for a name that no host can have
        reason = str(getattr(error, "strerror", error)).partition(" (")[0]
        raise Place(f"{host}:{port or 0}").error(
            f"The page cannot be served here: {reason}.",
            "Choose another --port, or a --host that is this machine's.",
        ) from None


def _bound(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    listener = socket.create_server((host, port), family=family)
    # Or the end of each answer would wait 40 ms for the browser to acknowledge its start.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def address_of(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    host = "localhost" if host in EVERY_ADDRESS else f"[{host}]" if ":" in host else host
    return f"http://{host}:{port}/"


def server_for(explorer: Explorer, host: str) -> uvicorn.Server:
    """Its `run([listener])` serves until Ctrl+C, or until its `should_exit` is set."""
    config = uvicorn.Config(
        build_app(explorer, host),
        log_level="warning",
        lifespan="off",
        ws="none",
        proxy_headers=False,
        server_header=False,
    )
    return uvicorn.Server(config)
