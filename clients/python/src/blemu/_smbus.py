"""smbus2's SMBus class, over a bench's bus."""

from __future__ import annotations

import ctypes
import errno
import operator
import os
from collections.abc import Sequence

from ._link import DEFAULT_TIMEOUT, Json, Link, RequestError
from ._message import I2C_M_RD, I2C_M_RECV_LEN, I2cFunc, i2c_msg

# After the kernel's Documentation/i2c/fault-codes.rst.
_ERRNOS = {
    "address-nack": errno.ENXIO,
    "data-nack": errno.EIO,
    "arbitration-lost": errno.EAGAIN,
    "timeout": errno.ETIMEDOUT,
    "bus-busy": errno.EBUSY,
    "pec-error": errno.EBADMSG,
}
_INVALID_PARAMS = -32602
_BLOCK_MAX = 32
# Ten-bit addresses, and the flags that bend the protocol.
_UNSUPPORTED_FLAGS = 0x0010 | 0x0800 | 0x1000 | 0x2000 | 0x4000
_FUNCTIONS = I2cFunc.I2C | I2cFunc.SMBUS_EMUL | I2cFunc.SMBUS_READ_BLOCK_DATA | I2cFunc.SMBUS_BLOCK_PROC_CALL


class SMBus:
    """A stand-in for `smbus2.SMBus`. A transfer that fails raises OSError, with the errno that Linux would give.

    Whatever its number, the bus is that of the bench which BLEMU_CONNECT and BLEMU_BENCH name. No kernel driver holds
    an address here, so `force` changes nothing.
    """

    def __init__(self, bus: int | str | None = None, force: bool = False) -> None:
        self.fd: int | None = None
        self.funcs = I2cFunc(0)
        self.address: int | None = None
        self.force = force
        self._link: Link | None = None
        self._owns_link = False
        self._pec = 0
        if bus is not None:
            self.open(bus)

    def __enter__(self) -> SMBus:
        return self

    def __exit__(self, exc_type: object, exc_val: object, exc_tb: object) -> None:
        self.close()

    def open(self, bus: int | str) -> None:
        if not isinstance(bus, (int, str)):
            raise TypeError(f"a bus is a number or a path, not {type(bus).__name__}")
        try:
            self._take(Link(None, None, None, DEFAULT_TIMEOUT), owned=True)
        except RequestError as refusal:
            raise _os_error(errno.ENODEV, str(refusal)) from None

    def close(self) -> None:
        if self._link is not None and self._owns_link:
            self._link.close()
        self._link = self.fd = None
        self._pec = 0

    def enable_pec(self, enable: bool = True) -> None:
        self._open_link()
        self._pec = int(enable)

    @property
    def pec(self) -> int:
        """1 while calls carry a check byte, and otherwise 0."""
        return self._pec

    @pec.setter
    def pec(self, enable: int) -> None:
        self.enable_pec(bool(enable))

    def write_quick(self, i2c_addr: int, force: bool | None = None) -> None:
        self._smbus("quick", i2c_addr, pec=None)

    def read_byte(self, i2c_addr: int, force: bool | None = None) -> int:
        return int(self._smbus("readByte", i2c_addr)["value"])

    def write_byte(self, i2c_addr: int, value: int, force: bool | None = None) -> None:
        self._smbus("writeByte", i2c_addr, value=_byte(value))

    def read_byte_data(self, i2c_addr: int, register: int, force: bool | None = None) -> int:
        return int(self._smbus("readByteData", i2c_addr, register=_byte(register))["value"])

    def write_byte_data(self, i2c_addr: int, register: int, value: int, force: bool | None = None) -> None:
        self._smbus("writeByteData", i2c_addr, register=_byte(register), value=_byte(value))

    def read_word_data(self, i2c_addr: int, register: int, force: bool | None = None) -> int:
        return int(self._smbus("readWordData", i2c_addr, register=_byte(register))["value"])

    def write_word_data(self, i2c_addr: int, register: int, value: int, force: bool | None = None) -> None:
        self._smbus("writeWordData", i2c_addr, register=_byte(register), value=_word(value))

    def process_call(self, i2c_addr: int, register: int, value: int, force: bool | None = None) -> int:
        return int(self._smbus("processCall", i2c_addr, register=_byte(register), value=_word(value))["value"])

    def read_block_data(self, i2c_addr: int, register: int, force: bool | None = None) -> list[int]:
        return _counted(self._smbus("readBlockData", i2c_addr, register=_byte(register)))

    def write_block_data(self, i2c_addr: int, register: int, data: Sequence[int], force: bool | None = None) -> None:
        self._smbus("writeBlockData", i2c_addr, register=_byte(register), data=_block(data))

    def block_process_call(
        self, i2c_addr: int, register: int, data: Sequence[int], force: bool | None = None
    ) -> list[int]:
        return _counted(self._smbus("blockProcessCall", i2c_addr, register=_byte(register), data=_block(data)))

    def read_i2c_block_data(self, i2c_addr: int, register: int, length: int, force: bool | None = None) -> list[int]:
        result = self._smbus("readI2CBlockData", i2c_addr, register=_byte(register), length=_fitting(length), pec=None)
        return list(result["data"])

    def write_i2c_block_data(
        self, i2c_addr: int, register: int, data: Sequence[int], force: bool | None = None
    ) -> None:
        self._smbus("writeI2CBlockData", i2c_addr, register=_byte(register), data=_block(data), pec=None)

    def i2c_rdwr(self, *i2c_msgs: i2c_msg) -> None:
        """Sends the messages joined by repeated starts. The reads are filled in only if all of them succeed."""
        result = self._transfer("i2c.transfer", {"messages": [_members(message) for message in i2c_msgs]})
        reads = list(zip((message for message in i2c_msgs if message.flags & I2C_M_RD), result["data"]))
        for message, data in reads:
            if message.flags & I2C_M_RECV_LEN:
                _check_count(data[0])
        for message, data in reads:
            ctypes.memmove(message.buf, bytes(data), min(len(data), message.len))

    def _take(self, link: Link, owned: bool) -> None:
        self.close()
        self._link, self._owns_link = link, owned
        self.fd = link.fileno()
        self.funcs = _FUNCTIONS

    def _open_link(self) -> Link:
        if self._link is None:
            raise _os_error(errno.EBADF, "the bus is not open")
        return self._link

    def _smbus(self, call: str, address: int, **params: object) -> Json:
        self.address = address = operator.index(address)
        return self._transfer("smbus." + call, {"address": address, "pec": bool(self._pec) or None, **params})

    def _transfer(self, method: str, params: Json) -> Json:
        try:
            result = self._open_link().call(method, params)
        except RequestError as refusal:
            raise _os_error(errno.EINVAL if refusal.code == _INVALID_PARAMS else errno.ENODEV, str(refusal)) from None
        if result["status"] != "ok":
            place = "{status} at message {message}, byte {byte}".format_map(result)
            raise _os_error(_ERRNOS.get(result["status"], errno.EIO), place)
        return result


def _os_error(number: int, detail: str) -> OSError:
    return OSError(number, f"{os.strerror(number)} ({detail})")


# smbus2 stores numbers in C fields, which silently keep the low bits. A driver's overflow must do the same here.
def _byte(value: int) -> int:
    return operator.index(value) & 0xFF


def _word(value: int) -> int:
    return operator.index(value) & 0xFFFF


def _fitting(length: int) -> int:
    if length > _BLOCK_MAX:
        raise ValueError(f"a block has at most {_BLOCK_MAX} bytes, not {length}")
    return operator.index(length)


def _block(data: Sequence[int]) -> list[int]:
    _fitting(len(data))
    return [_byte(value) for value in data]


def _check_count(count: int) -> None:
    if not 1 <= count <= _BLOCK_MAX:
        raise _os_error(errno.EPROTO, f"the block's count is {count}, and 1 to {_BLOCK_MAX} is allowed")


def _counted(result: Json) -> list[int]:
    _check_count(len(result["data"]))
    return list(result["data"])


def _members(message: i2c_msg) -> Json:
    if message.flags & _UNSUPPORTED_FLAGS:
        raise _os_error(errno.EOPNOTSUPP, f"message flags 0x{message.flags:04X}")
    if message.flags & I2C_M_RECV_LEN:
        # As for i2c-dev, the first byte says how many to read besides the block, and there must be room for any block.
        besides = next(iter(message), 0)
        if not message.flags & I2C_M_RD or not 1 <= besides <= message.len - _BLOCK_MAX:
            raise _os_error(errno.EINVAL, "I2C_M_RECV_LEN needs a read with room for its first byte's value plus 32")
        return {"address": message.addr, "read": besides, "block": True}
    if message.flags & I2C_M_RD:
        return {"address": message.addr, "read": message.len}
    return {"address": message.addr, "write": list(message)}
