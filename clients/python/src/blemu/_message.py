"""The types of Linux's <linux/i2c.h>, under the names that smbus2 gives them."""

from __future__ import annotations

import ctypes
import enum
from collections.abc import Iterable, Iterator

I2C_M_RD = 0x0001
I2C_M_RECV_LEN = 0x0400


class I2cFunc(enum.IntFlag):
    """What an adapter can do: the I2C_FUNC_ bits."""

    I2C = 1 << 0
    ADDR_10BIT = 1 << 1
    PROTOCOL_MANGLING = 1 << 2
    SMBUS_PEC = 1 << 3
    NOSTART = 1 << 4
    SLAVE = 1 << 5
    SMBUS_BLOCK_PROC_CALL = 1 << 15
    SMBUS_QUICK = 1 << 16
    SMBUS_READ_BYTE = 1 << 17
    SMBUS_WRITE_BYTE = 1 << 18
    SMBUS_READ_BYTE_DATA = 1 << 19
    SMBUS_WRITE_BYTE_DATA = 1 << 20
    SMBUS_READ_WORD_DATA = 1 << 21
    SMBUS_WRITE_WORD_DATA = 1 << 22
    SMBUS_PROC_CALL = 1 << 23
    SMBUS_READ_BLOCK_DATA = 1 << 24
    SMBUS_WRITE_BLOCK_DATA = 1 << 25
    SMBUS_READ_I2C_BLOCK = 1 << 26
    SMBUS_WRITE_I2C_BLOCK = 1 << 27
    SMBUS_HOST_NOTIFY = 1 << 28

    SMBUS_BYTE = SMBUS_READ_BYTE | SMBUS_WRITE_BYTE
    SMBUS_BYTE_DATA = SMBUS_READ_BYTE_DATA | SMBUS_WRITE_BYTE_DATA
    SMBUS_WORD_DATA = SMBUS_READ_WORD_DATA | SMBUS_WRITE_WORD_DATA
    SMBUS_BLOCK_DATA = SMBUS_READ_BLOCK_DATA | SMBUS_WRITE_BLOCK_DATA
    SMBUS_I2C_BLOCK = SMBUS_READ_I2C_BLOCK | SMBUS_WRITE_I2C_BLOCK
    SMBUS_EMUL = (
        SMBUS_QUICK | SMBUS_BYTE | SMBUS_BYTE_DATA | SMBUS_WORD_DATA | SMBUS_PROC_CALL
        | SMBUS_WRITE_BLOCK_DATA | SMBUS_I2C_BLOCK | SMBUS_PEC
    )


class i2c_msg(ctypes.Structure):
    """One message of `SMBus.i2c_rdwr`. It is the kernel's struct, as smbus2's is, so either serves."""

    _fields_ = [
        ("addr", ctypes.c_uint16),
        ("flags", ctypes.c_uint16),
        ("len", ctypes.c_uint16),
        ("buf", ctypes.POINTER(ctypes.c_char)),
    ]

    @staticmethod
    def read(address: int, length: int) -> i2c_msg:
        return i2c_msg(address, I2C_M_RD, length, (ctypes.c_char * length)())

    @staticmethod
    def write(address: int, buf: str | Iterable[int]) -> i2c_msg:
        data = buf.encode("latin-1") if isinstance(buf, str) else bytes(buf)
        return i2c_msg(address, 0, len(data), (ctypes.c_char * len(data)).from_buffer_copy(data))

    def __bytes__(self) -> bytes:
        return bytes(self.buf[:self.len])

    def __iter__(self) -> Iterator[int]:
        return iter(bytes(self))

    def __len__(self) -> int:
        return int(self.len)

    def __repr__(self) -> str:
        return f"i2c_msg({self.addr},{self.flags},{bytes(self)!r})"

    def __str__(self) -> str:
        return bytes(self).decode("utf-8", "ignore")
