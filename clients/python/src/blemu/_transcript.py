"""What happened on a bench, for the report of a test that failed."""

from __future__ import annotations

import contextlib
import threading
from collections import deque

from ._link import DEFAULT_TIMEOUT, Json, Link

_MAX_EVENTS = 1000


class Transcript:
    """Listens on a connection of its own, so a test is free to subscribe, and keeps the latest events."""

    def __init__(self, address: str, bench: str) -> None:
        self._link = Link(address, bench, None, DEFAULT_TIMEOUT)
        self._events: deque[Json] = deque(maxlen=_MAX_EVENTS)
        self._count = 0
        self._link.call("events.subscribe", {})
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
        lines = [_line(event) for event in list(self._events)]
        if self._count > len(lines):
            lines.insert(0, f"({self._count - len(lines)} earlier events are left out)")
        return "\n".join(lines)

    def _listen(self) -> None:
        with contextlib.suppress(ConnectionError):
            while (message := self._link.receive(DEFAULT_TIMEOUT)) is None or "id" not in message:
                if message is not None:
                    self._events.append(message["params"])
                    self._count += 1


def _line(event: Json) -> str:
    time = f"{event['nanos'] / 1e6:.3f} ms" if "nanos" in event else ""
    if event["type"] == "transfer":
        what = _transfer(event)
    else:
        what = " ".join(f"{key}={value}" for key, value in event.items() if key not in ("type", "bench", "nanos"))
    return f"{time:>12}  {event['type']:<8}  {what}"


def _transfer(event: Json) -> str:
    """In i2ctransfer's notation."""
    words = []
    for message in event["messages"]:
        written = message.get("write", [])
        size = f"r{message['read']}" if "read" in message else f"w{len(written)}"
        words += [f"{size}@0x{message['address']:02X}", *(f"0x{byte:02X}" for byte in written)]
    read = [f"0x{byte:02X}" for data in event["data"] for byte in data]
    return " ".join([*words, "->", *read, event["status"]])
