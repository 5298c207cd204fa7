"""See fade.c. The event loop sleeps, and a worker thread makes the transfers."""

import asyncio
import fcntl
import os
import time

I2C_SLAVE = 0x0703


async def fade(bus):
    for level in range(5, 251, 5):
        await asyncio.sleep(0.1)
        await asyncio.to_thread(os.write, bus, bytes([0, level]))


async def main():
    bus = os.open("/dev/i2c-1", os.O_RDWR)
    start = time.monotonic()
    fcntl.ioctl(bus, I2C_SLAVE, 0x2C)
    os.write(bus, bytes([1, 5]))
    await asyncio.wait_for(fade(bus), 6)
    os.write(bus, bytes([2]))
    print(f"fault {os.read(bus, 1)[0]} after {int(time.monotonic() - start)} s")


asyncio.run(main())
