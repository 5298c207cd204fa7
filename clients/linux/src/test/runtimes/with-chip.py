"""Runs a command with the backlight's bus as its standard input, for the runtimes that have no ioctl."""

import fcntl
import os
import sys

I2C_SLAVE = 0x0703

os.dup2(os.open("/dev/i2c-1", os.O_RDWR), 0)
fcntl.ioctl(0, I2C_SLAVE, 0x2C)
os.execvp(sys.argv[1], sys.argv[1:])
