/*
 * A naive MAX17061 driver, with the same job as careful.c. It works on a good board, and claims success on any other.
 *
 *     cc -o naive examples/c/naive.c
 *     ./blemu exec -- ./naive 200
 *     ./blemu sweep -- ./naive 200
 */
#define _DEFAULT_SOURCE

#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

static ssize_t write_register(int bus, int reg, int value) {
    unsigned char bytes[] = {(unsigned char)reg, (unsigned char)value};
    return write(bus, bytes, sizeof bytes);
}

int main(int count, char **arguments) {
    int level = count > 1 ? atoi(arguments[1]) : 128;
    int bus = open("/dev/i2c-1", O_RDWR);
    ioctl(bus, I2C_SLAVE, 0x2C);

    write_register(bus, 0x01, 0x05); /* Mistake: no result is checked, */
    for (int step = 1; step <= 3; step++) {
        write_register(bus, 0x00, level * step / 3); /* nothing is read back, */
        usleep(100000);
    }
    printf("backlight on at %d of 255\n", level); /* and the fault register is never looked at. */
    return 0;
}
