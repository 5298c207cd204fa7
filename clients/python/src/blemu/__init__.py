"""A client of blemu. `SMBus` stands in for smbus2's, and `Bench` controls the world around the chip."""

from ._bench import Bench
from ._link import RequestError
from ._message import I2cFunc, i2c_msg
from ._smbus import SMBus

__all__ = ["Bench", "I2cFunc", "RequestError", "SMBus", "i2c_msg"]
