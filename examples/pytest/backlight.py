"""A small MAX17061 driver, as it would run on a board: Backlight(smbus2.SMBus(1))."""

import time
from collections.abc import Callable
from typing import Protocol

ADDRESS = 0x2C
BRIGHTNESS, CONTROL, STATUS, ID = range(4)
SMBUS_MODE, ON = 0x04, 0x01
LIT, ONE_STRING_OUT = 0x08, 0x10
ATTEMPTS = 3


class Bus(Protocol):
    def read_byte_data(self, i2c_addr: int, register: int) -> int:
        ...

    def write_byte_data(self, i2c_addr: int, register: int, value: int) -> None:
        ...


class BacklightError(Exception):
    pass


class Backlight:
    def __init__(self, bus: Bus, sleep: Callable[[float], object] = time.sleep) -> None:
        self._bus = bus
        self._sleep = sleep
        if bus.read_byte_data(ADDRESS, ID) & 0xF8 != 0x80:
            raise BacklightError("this is not a MAX17061")

    def turn_on(self) -> None:
        """Starts the chip afresh, which also releases a latched fault."""
        self._write(CONTROL, SMBUS_MODE)
        self._write(CONTROL, SMBUS_MODE | ON)
        self._sleep(0.02)
        status = self._bus.read_byte_data(ADDRESS, STATUS)
        if not status & LIT:
            raise BacklightError(f"the backlight did not start: status 0x{status:02X}")

    def dim(self, level: float) -> None:
        self._write(BRIGHTNESS, round(255 * min(max(level, 0), 1)))

    def has_lost_a_string(self) -> bool:
        return bool(self._bus.read_byte_data(ADDRESS, STATUS) & ONE_STRING_OUT)

    def _write(self, register: int, value: int) -> None:
        for attempt in range(1, ATTEMPTS + 1):
            try:
                return self._bus.write_byte_data(ADDRESS, register, value)
            except OSError:
                if attempt == ATTEMPTS:
                    raise
