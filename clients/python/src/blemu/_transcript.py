"""What happened on a bench, for the report of a test that failed."""

from __future__ import annotations

import contextlib
import threading
from collections import deque

from ._link import DEFAULT_TIMEOUT, Link

_MAX_EVENTS = 1000


class Transcript:
    """Listens on a connection of its own, so a test is free to subscribe, and keeps the latest events."""

    def __init__(self, address: str, bench: str) -> None:
        self._link = Link(address, bench, None, DEFAULT_TIMEOUT)
        self._events: deque[str] = deque(maxlen=_MAX_EVENTS)
        self._count = 0
        self._link.call("events.subscribe", {"text": True})
        self._listener = threading.Thread(target=self._listen, name="blemu-transcript", daemon=True)
        self._listener.start()

    def close(self) -> None:
        """Takes in the events so far, and stops listening."""
        with contextlib.suppress(ConnectionError):
            # The server sends the events that it has queued before any reply.
            self._link.send("hello", {})
        self._listener.join(DEFAULT_TIMEOUT)
        self._link.close()

    def __str__(self) -> str:
        lines = list(self._events)
        if self._count > len(lines):
            lines.insert(0, f"({self._count - len(lines)} earlier events are left out)")
        return "\n".join(lines)

    def _listen(self) -> None:
        with contextlib.suppress(ConnectionError):
            while (message := self._link.receive(DEFAULT_TIMEOUT)) is None or "id" not in message:
                if message is not None:
                    self._events.append(message["params"]["text"])
                    self._count += 1
