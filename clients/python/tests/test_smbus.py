"""SMBus against a real server, with Debian's smbus2 as the reference."""

import errno
import inspect
import random
from concurrent.futures import ThreadPoolExecutor

import pytest
import smbus2

import blemu

CHIP = 0x2C


def errno_of(call, *arguments):
    with pytest.raises(OSError) as raised:
        call(*arguments)
    return raised.value.errno


def signatures(kind):
    return {
        name: [(each.name, each.kind, each.default) for each in inspect.signature(member).parameters.values()]
        for name, member in inspect.getmembers(kind, inspect.isfunction)
        if not name.startswith("_") or name.endswith("__")
    }


@pytest.mark.parametrize("name", ["SMBus", "i2c_msg"])
def test_every_method_has_the_signature_of_smbus2(name):
    assert signatures(getattr(blemu, name)) == signatures(getattr(smbus2, name))


def test_attributes_and_flags_are_those_of_smbus2():
    def public(bus):
        return {name: getattr(bus, name) for name in dir(bus) if name[0] != "_" and not callable(getattr(bus, name))}

    assert public(blemu.SMBus(force=True)) == public(smbus2.SMBus(force=True))
    assert blemu.I2cFunc.__members__ == smbus2.I2cFunc.__members__


def test_messages_behave_as_those_of_smbus2():
    dice = random.Random(1)
    for _ in range(100):
        data = dice.randbytes(dice.randrange(8))
        for make, argument in [("write", data), ("write", list(data)), ("write", data.decode("latin-1")), ("read", 3)]:
            ours, theirs = (getattr(module.i2c_msg, make)(CHIP, argument) for module in (blemu, smbus2))
            assert [view(ours) for view in (repr, str, list, len)] == [view(theirs) for view in (repr, str, list, len)]


@pytest.mark.parametrize("number", [1, "/dev/i2c-7"])
def test_any_bus_number_reaches_the_bench_of_the_environment(blemu_bench, number):
    with blemu.SMBus(number) as bus:
        bus.write_byte_data(CHIP, 0, 0x42)
    assert blemu_bench.status()["registers"]["brightness"] == 0x42
    assert errno_of(bus.read_byte, CHIP) == errno.EBADF


@pytest.mark.parametrize("module", [blemu, smbus2])
def test_a_combined_transfer_fills_in_its_reads(bus, module):
    read = module.i2c_msg.read(CHIP, 2)
    bus.i2c_rdwr(module.i2c_msg.write(CHIP, [3]), read)
    assert list(read) == [0x80, 0xFF]


def test_a_transfer_that_fails_fills_in_nothing(bus):
    read = blemu.i2c_msg.read(CHIP, 1)
    assert errno_of(bus.i2c_rdwr, read, blemu.i2c_msg.read(0x50, 1)) == errno.ENXIO
    assert list(read) == [0]


@pytest.mark.parametrize("kind, number", [
    ("address-nack", errno.ENXIO),
    ("data-nack", errno.EIO),
    ("arbitration-lost", errno.EAGAIN),
    ("scl-stuck", errno.ETIMEDOUT),
    ("sda-stuck", errno.EBUSY),
])
def test_a_bus_fault_has_the_errno_of_linux(blemu_bench, bus, kind, number):
    blemu_bench.inject(kind, count=1)
    assert errno_of(bus.write_byte_data, CHIP, 0, 1) == number
    assert bus.read_byte_data(CHIP, 0) == 0xFF


def test_pec_fails_on_a_chip_without_it_and_spares_i2c_blocks(bus):
    bus.enable_pec()
    assert errno_of(bus.read_byte_data, CHIP, 3) == errno.EBADMSG
    assert bus.read_i2c_block_data(CHIP, 3, 1) == [0x80]


def test_the_limits_are_those_of_i2c_dev(bus):
    read = blemu.i2c_msg.read
    assert errno_of(bus.read_byte, 0x80) == errno.EINVAL
    assert errno_of(bus.i2c_rdwr) == errno.EINVAL
    assert errno_of(bus.i2c_rdwr, *[read(CHIP, 1)] * 43) == errno.EINVAL
    assert errno_of(bus.i2c_rdwr, read(CHIP, 8193)) == errno.EINVAL
    assert errno_of(bus.read_block_data, CHIP, 3) == errno.EPROTO
    with pytest.raises(ValueError):
        bus.write_i2c_block_data(CHIP, 0, [0] * 33)


def test_a_number_keeps_its_low_bits_and_a_float_is_refused(bus):
    bus.write_byte_data(CHIP, 0, 0x142)
    with pytest.raises(TypeError):
        bus.write_byte_data(CHIP, 0, 127.5)
    assert bus.read_byte_data(CHIP, 0) == 0x42


def test_a_deleted_bench_is_no_device(blemu_bench, bus):
    blemu_bench.delete(blemu_bench.name)
    assert errno_of(bus.read_byte, CHIP) == errno.ENODEV
    assert errno_of(blemu.SMBus, 1) == errno.ENODEV


def test_threads_that_share_a_bus_each_get_their_own_answer(bus):
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda register: bus.read_byte_data(CHIP, register), [0, 3] * 50)) == [0xFF, 0x80] * 50
