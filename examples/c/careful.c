/*
 * A careful MAX17061 driver for Linux's i2c-dev: it turns the backlight on and fades it to a level.
 *
 *     cc -o careful examples/c/careful.c
 *     ./blemu exec -- ./careful 200
 *     ./blemu sweep -- ./careful 200
 *
 * It exits with 0 only if the backlight is really lit as asked. The chip has no PEC, so a byte can be damaged or lost
 * without any error; that is why writes are read back, and reads are repeated.
 */
#define _POSIX_C_SOURCE 200809L

#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>

enum { ADDRESS = 0x2C, TRIES = 4, FADE_STEPS = 3, START_UP_POLLS = 10 };
enum { BRIGHTNESS, CONTROL, STATUS, ID };
enum { SMBUS_MODE = 0x04, BL_CTL = 0x01 };
enum { FAULT = 0x01, BL_STAT = 0x08, IS_PANEL = 0x80 };

static int bus;

static void pause_ms(long milliseconds) {
    struct timespec left = {0, milliseconds * 1000000};
    while (nanosleep(&left, &left) != 0 && errno == EINTR) {
    }
}

/* Gives the byte, or -1. Any bus error may be a passing one, so it is tried again. */
static int access_register(int direction, int reg, int value) {
    for (int tries = 0; tries < TRIES; tries++) {
        union i2c_smbus_data data = {.byte = (__u8)value};
        struct i2c_smbus_ioctl_data call = {(__u8)direction, (__u8)reg, I2C_SMBUS_BYTE_DATA, &data};
        if (ioctl(bus, I2C_SMBUS, &call) == 0) return data.byte;
        if (tries + 1 == TRIES) fprintf(stderr, "careful: register %d: %s\n", reg, strerror(errno));
        pause_ms(1);
    }
    return -1;
}

/* A value is believed once it has been read twice in a row. */
static int read_register(int reg) {
    int last = access_register(I2C_SMBUS_READ, reg, 0);
    for (int tries = 0; tries < TRIES && last >= 0; tries++) {
        int value = access_register(I2C_SMBUS_READ, reg, 0);
        if (value == last) return value;
        last = value;
    }
    return -1;
}

static int write_register(int reg, int value) {
    for (int tries = 0; tries < TRIES; tries++) {
        if (access_register(I2C_SMBUS_WRITE, reg, value) < 0) return -1;
        if (access_register(I2C_SMBUS_READ, reg, 0) == value) return 0;
    }
    return -1;
}

/* Start-up takes about 6 ms. A chip that has found a fault never gets there, so the wait has a limit. */
static int wait_until_lit(void) {
    for (int polls = 0; polls < START_UP_POLLS; polls++) {
        pause_ms(8);
        int status = read_register(STATUS);
        if (status < 0 || status & (BL_STAT | FAULT)) return status;
    }
    return -1;
}

static int give_up(const char *why, int status) {
    fprintf(stderr, status < 0 ? "careful: %s\n" : "careful: %s (status 0x%02X)\n", why, status);
    access_register(I2C_SMBUS_WRITE, CONTROL, SMBUS_MODE);
    return 1;
}

int main(int count, char **arguments) {
    char *end = "";
    long level = count > 1 ? strtol(arguments[1], &end, 0) : 128;
    if (count > 2 || *end || level < 0 || level > 255) {
        fprintf(stderr, "usage: careful [LEVEL from 0 to 255]\n");
        return 2;
    }
    bus = open("/dev/i2c-1", O_RDWR);
    if (bus < 0 || ioctl(bus, I2C_SLAVE, ADDRESS) != 0) {
        perror("careful: /dev/i2c-1");
        return 1;
    }
    int id = read_register(ID);
    if (id < 0 || !(id & IS_PANEL)) {
        fprintf(stderr, "careful: there is no backlight driver at 0x%02X\n", ADDRESS);
        return 1;
    }

    /* BL_CTL goes to 0 first, because only its rise clears a latched fault. */
    if (write_register(CONTROL, SMBUS_MODE) || write_register(BRIGHTNESS, (int)level / FADE_STEPS) ||
        write_register(CONTROL, SMBUS_MODE | BL_CTL)) {
        return give_up("cannot set the chip up", -1);
    }
    int status = wait_until_lit();
    if (status != BL_STAT) return give_up("the backlight has not started", status);

    for (int step = 2; step <= FADE_STEPS; step++) {
        pause_ms(100);
        if (write_register(BRIGHTNESS, (int)level * step / FADE_STEPS)) return give_up("cannot set the brightness", -1);
    }

    /* Open and shorted strings take a while to show, and do not set FAULT, so the whole register is checked. */
    pause_ms(100);
    status = read_register(STATUS);
    if (status != BL_STAT) return give_up("the backlight has a fault", status);
    printf("backlight on at %ld of 255\n", level);
    return 0;
}
