"""The controls of a bench: signals, faults, time and events."""

from __future__ import annotations

import contextlib
import math
import os
from collections.abc import Mapping
from datetime import timedelta
from typing import Any

from . import _board_files
from ._link import DEFAULT_TIMEOUT, Json, Link
from ._smbus import SMBus


class Bench:
    """A connection to a server, and the controls of the bench that it has selected. Threads may share one.

    Numbers are in SI units, and any input may also be text as people type it: "10ms", "85C", "pwm 10kHz 50%".
    A time may also be a timedelta.
    A bad request raises RequestError, and a server that cannot be reached ConnectionError.
    """

    def __init__(
        self,
        address: str | None = None,
        *,
        bench: str | None = None,
        token: str | None = None,
        timeout: float = DEFAULT_TIMEOUT,
    ) -> None:
        """Connects to HOST:PORT. The defaults are BLEMU_CONNECT or 127.0.0.1:17061, BLEMU_BENCH and BLEMU_TOKEN."""
        self._link = Link(address, bench, token, timeout)
        self._invariants: dict[int, str] = {}

    def __enter__(self) -> Bench:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """Closes the connection, which ends the benches that it made without `keep`. See also `always`."""
        try:
            self._end_invariants()
        finally:
            self._invariants.clear()
            self._link.close()

    @property
    def address(self) -> str:
        """The server's HOST:PORT."""
        return self._link.address

    @property
    def name(self) -> str:
        """The selected bench."""
        return self._link.bench

    def smbus(self) -> SMBus:
        """An open bus on this connection. Closing it leaves the connection open."""
        bus = SMBus()
        bus._take(self._link, owned=False)
        return bus

    def bus_start(self, at: float | str | timedelta | None = None) -> bool:
        """A start or a repeated start; false if the bus is not free. Each step begins `at` that bench time, or now."""
        return bool(self.call("bus.start", at=at)["status"] == "ok")

    def bus_write(self, value: int, at: float | str | timedelta | None = None) -> bool:
        """Sends a byte, of which the first after a start is the address; true if it is acknowledged."""
        return bool(self.call("bus.write", value=value, at=at)["ack"])

    def bus_read(self, ack: bool, at: float | str | timedelta | None = None) -> int:
        """Takes a byte, and acknowledges it if another is to follow."""
        return int(self.call("bus.read", ack=ack, at=at)["value"])

    def bus_stop(self, at: float | str | timedelta | None = None) -> str:
        """Frees the bus, and gives the first failure since the last start, or "ok"."""
        return str(self.call("bus.stop", at=at)["status"])

    def create(self, board: str | os.PathLike[str] | Mapping[str, object] | None = None, **options: object) -> str:
        """Makes a bench, selects it, and gives its name.

        The board is a built-in one's name, a file, or a file's content. Options: clock, corner, readings, seed, name,
        keep, like.
        """
        if isinstance(board, (str, os.PathLike)) and _board_files.is_file(board):
            board = self._link.call("board.read", _board_files.read_chain(board))["board"]
        return str(self.call("bench.create", board=board, **options)["bench"])

    def use(self, bench: str) -> None:
        self.call("bench.use", bench=bench)

    def delete(self, bench: str) -> None:
        self.call("bench.delete", bench=bench)

    def reset(self) -> None:
        """Makes the bench as new: time 0, no faults, and every input as its board has it."""
        self.call("bench.reset")

    def snapshot(self, name: str) -> None:
        self.call("bench.snapshot", name=name)

    def restore(self, name: str) -> None:
        self.call("bench.restore", name=name)

    def status(self) -> Json:
        """Every register, signal, fault and warning at one instant, at no cost in bench time."""
        return self.call("bench.status")

    def warnings(self) -> list[Json]:
        """The driver's mistakes so far, one for each code."""
        return list(self.call("bench.warnings")["warnings"])

    def set(self, signal: str, value: float | str) -> None:
        self.call("signal.set", name=signal, value=value)

    def get(self, signal: str) -> Any:
        """A float, or a str for a signal such as `state`."""
        return self.call("signal.get", names=[signal])[signal]

    def inject(self, kind: str, **keys: object) -> int:
        """Injects a fault, and gives its id. The key `for` is a Python keyword, so it is written `for_`."""
        return int(self.call("fault.inject", kind=kind, **{key.rstrip("_"): keys[key] for key in keys})["id"])

    def clear(self, which: int | str | None = None) -> int:
        """Clears the fault with an id, those of a kind, or all, and counts them."""
        return int(self.call("fault.clear", **{"kind" if isinstance(which, str) else "id": which})["cleared"])

    def faults(self) -> list[Json]:
        return list(self.call("fault.list")["faults"])

    def advance(self, by: float | str | timedelta) -> float:
        """Lets bench time pass, and gives the new time in seconds. On the realtime clock it takes that long."""
        return _seconds(self._wait("clock.advance", by))

    def expect_within(self, check: str, time: float | str | timedelta) -> float:
        """Lets bench time pass up to the very moment at which a check becomes true, and gives that time in seconds.

        A check is written as in a script: "get light > 95%", "read fault.BL_STAT == 1". It makes no traffic on the
        bus. This raises AssertionError if it does not become true in time.
        """
        __tracebackhide__ = True
        return _require(self._wait("clock.advanceUntil", time, check=check), f"{check} within {_shown(time)}")

    def expect_for(self, check: str, time: float | str | timedelta) -> None:
        """Lets the time pass, and raises AssertionError at the first moment at which the check is false."""
        __tracebackhide__ = True
        _require(self._wait("clock.advanceWhile", time, check=check), f"{check} for {_shown(time)}")

    def always(self, check: str) -> contextlib.AbstractContextManager[object]:
        """Has the bench watch a check from now on, and raises AssertionError at the end if it was ever false.

        The end is that of a `with` block, or else that of the connection or of the pytest test.
        """
        monitor = self.call("monitor.start", check=check)["id"]
        self._invariants[monitor] = check
        block = contextlib.ExitStack()
        block.push(lambda failure, *_: self._end_invariant(monitor, judge=failure is None))
        return block

    def _end_invariant(self, monitor: int, judge: bool = True) -> None:
        __tracebackhide__ = True
        if monitor in self._invariants:
            check = self._invariants.pop(monitor)
            verdict = self.call("monitor.stop", id=monitor)
            if judge:
                _require(verdict, f"always {check}")

    def _end_invariants(self) -> None:
        __tracebackhide__ = True
        for monitor in list(self._invariants):
            self._end_invariant(monitor)

    def now(self) -> float:
        """The bench time in seconds."""
        return _seconds(self.call("clock.now"))

    def subscribe(self, *types: str) -> None:
        """Asks for events of these types, or of all. They are kept until `next_event` takes them."""
        self.call("events.subscribe", types=list(types) or None)

    def next_event(self, wait: float | timedelta = 0) -> Json | None:
        """The oldest event not yet taken, waiting up to `wait` seconds of wall time for one."""
        return self._link.next_event(wait.total_seconds() if isinstance(wait, timedelta) else wait)

    def call(self, method: str, /, **params: object) -> Json:
        """Sends any request of the protocol, and gives its result as it is. A failed transfer is a result here."""
        return self._link.call(method, params)

    def _wait(self, method: str, by: float | str | timedelta, **params: object) -> Json:
        seconds = by.total_seconds() if isinstance(by, timedelta) else by
        if isinstance(seconds, float) and not math.isfinite(seconds):
            raise ValueError(f"the time must be finite, not {seconds}")
        return self._link.call(method, {"by": by, **params}, None if isinstance(seconds, str) else max(seconds, 0))


def _seconds(result: Json) -> float:
    return int(result["nanos"]) / 10**9


def _shown(time: float | str | timedelta) -> str:
    return time if isinstance(time, str) else f"{time.total_seconds() if isinstance(time, timedelta) else time} s"


def _require(verdict: Json, expected: str) -> float:
    """Gives the bench time of the verdict, in seconds."""
    __tracebackhide__ = True
    if not verdict["holds"]:
        raise AssertionError(f"expected {expected}, but got {verdict['text']} at bench time {verdict['at'] / 10**6} ms")
    return int(verdict["at"]) / 10**9
