"""The socket: JSON-RPC 2.0, one message a line."""

from __future__ import annotations

import errno
import json
import os
import re
import socket
import threading
from collections import deque
from collections.abc import Mapping
from datetime import timedelta
from typing import Any

Json = dict[str, Any]

DEFAULT_TIMEOUT = 10.0
_DEFAULT_PORT = 17061
_MAX_REPLY_BYTES = 64 << 20
_ADDRESS = re.compile(r"(?:\[([^\]]+)\]|([^:\s]*))(?::([0-9]{1,5}))?")


class RequestError(Exception):
    """The server refused a request, and changed nothing. `field` is the parameter at fault, if it could name one."""

    def __init__(self, message: str, code: int = 0, field: str | None = None) -> None:
        super().__init__(message)
        self.code = code
        self.field = field


def parse_address(text: str) -> tuple[str, int]:
    """Splits HOST:PORT, either half of which may be left out."""
    stripped = text.strip()
    parts = _ADDRESS.fullmatch(":" + stripped if stripped.isdigit() else stripped)
    if parts is None or not 0 < int(parts[3] or _DEFAULT_PORT) <= 0xFFFF:
        raise ValueError(f"{text!r} is not HOST:PORT with a port from 1 to 65535, like 127.0.0.1:17061")
    return parts[1] or parts[2] or "127.0.0.1", int(parts[3] or _DEFAULT_PORT)


class Link:
    """One connection. Threads may share it, and their calls take turns."""

    def __init__(self, address: str | None, bench: str | None, token: str | None, timeout: float) -> None:
        """What is None comes from the environment. BLEMU_BENCH names a bench of BLEMU_CONNECT's server only."""
        if address is None:
            address = os.environ.get("BLEMU_CONNECT", "")
            bench = bench or os.environ.get("BLEMU_BENCH")
        token = token or os.environ.get("BLEMU_TOKEN", "").strip()
        host, port = parse_address(address)
        self.address = f"[{host}]:{port}" if ":" in host else f"{host}:{port}"
        self.timeout = timeout
        self.bench = "default"
        self._lock = threading.Lock()
        self._input = bytearray()
        self._events: deque[Json] = deque()
        self._last_id = 0
        try:
            self._socket = socket.create_connection((host, port), timeout)
        except OSError as cause:
            raise _gone(f"no blemu server at {self.address} ({cause.strerror or cause})") from None
        try:
            self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            if token:
                self.call("hello", {"token": token})
            if bench:
                self.call("bench.use", {"bench": bench})
        except BaseException:
            self.close()
            raise

    def fileno(self) -> int:
        return self._socket.fileno()

    def close(self) -> None:
        self._socket.close()

    def call(self, method: str, params: Mapping[str, object], extra: float | None = 0) -> Json:
        """`extra` is how long the request itself may rightly take, on top of the timeout; None is without limit."""
        wait = None if extra is None else self.timeout + extra
        with self._lock:
            request_id = self.send(method, params)
            while True:
                message = self.receive(wait)
                if message is None:
                    raise self._broken(f"no answer from {self.address} within {wait} s")
                if message.get("method") == "event":
                    self._events.append(message["params"])
                # Any other id answers a call that was interrupted. A request that cannot be read gets a null one.
                elif message.get("id") in (request_id, None):
                    return self._result(method, message)

    def next_event(self, wait: float) -> Json | None:
        with self._lock:
            while not self._events and (message := self.receive(wait)) is not None:
                if message.get("method") == "event":
                    self._events.append(message["params"])
            return self._events.popleft() if self._events else None

    def send(self, method: str, params: Mapping[str, object]) -> int:
        """Sends a request without the parameters that are None, and gives its id."""
        self._last_id += 1
        given = {name: value for name, value in params.items() if value is not None}
        request = {"jsonrpc": "2.0", "id": self._last_id, "method": method, "params": given}
        line = json.dumps(request, allow_nan=False, default=_plain)
        try:
            self._socket.settimeout(self.timeout)
            self._socket.sendall(line.encode() + b"\n")
        except OSError:
            raise self._lost() from None
        return self._last_id

    def receive(self, wait: float | None) -> Json | None:
        """The next message, or None after `wait` seconds of silence."""
        while (end := self._input.find(b"\n")) < 0:
            try:
                self._socket.settimeout(wait)
                chunk = self._socket.recv(1 << 16)
            except (socket.timeout, BlockingIOError):
                return None
            except OSError:
                chunk = b""
            if not chunk or len(self._input) > _MAX_REPLY_BYTES:
                raise self._lost()
            self._input += chunk
        line = self._input[:end]
        del self._input[:end + 1]
        try:
            message = json.loads(line)
        except ValueError:
            message = None
        if not isinstance(message, dict) or message.get("jsonrpc") != "2.0":
            raise self._broken(f"{self.address} does not answer as a blemu server does")
        return message

    def _result(self, method: str, reply: Json) -> Json:
        if error := reply.get("error"):
            raise RequestError(error["message"], error["code"], error.get("data", {}).get("field"))
        result: Json = reply["result"]
        if method.lower() in ("bench.create", "bench.use"):
            self.bench = result["bench"]
        return result

    def _lost(self) -> ConnectionError:
        return self._broken(f"the connection to {self.address} {'is closed' if self.fileno() < 0 else 'was lost'}")

    def _broken(self, message: str) -> ConnectionError:
        self.close()
        return _gone(message)


def _plain(value: object) -> str:
    """What JSON has no form for."""
    if isinstance(value, timedelta):
        return f"{value // timedelta(microseconds=1)}us"
    raise TypeError(f"a {type(value).__name__} cannot be sent to blemu")


def _gone(message: str) -> ConnectionError:
    # No bus fault has this errno, so a driver that retries after one does not take a dead server for it.
    return ConnectionError(errno.ENOTCONN, message)
