/*
 * A service that makes two panels follow a light sensor. Each panel is behind a channel of a switch.
 *
 *     cc -o auto-brightness examples/c/auto-brightness.c
 *     ./blemu exec --script examples/c/auto-brightness.blemu --until 4s -- ./auto-brightness
 */
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { SENSOR = 0x23, SWITCH = 0x70, PANEL = 0x2C, PANELS = 2 };
enum { AMBIENT_LIGHT = 0x10, BRIGHTNESS = 0x00, CONTROL = 0x01, SMBUS_MODE_ON = 0x05, DIMMEST = 16 };

static int bus;

static void transfer(struct i2c_msg *messages, unsigned count) {
    if (ioctl(bus, I2C_RDWR, &(struct i2c_rdwr_ioctl_data){messages, count}) >= 0) return;
    perror("auto-brightness");
    exit(1);
}

/* The switch connects a channel at the stop, so that takes a transfer of its own. */
static void write_panels(__u8 reg, __u8 value) {
    for (int panel = 0; panel < PANELS; panel++) {
        transfer(&(struct i2c_msg){SWITCH, 0, 1, (__u8[]){(__u8)(1 << panel)}}, 1);
        transfer(&(struct i2c_msg){PANEL, 0, 2, (__u8[]){reg, value}}, 1);
    }
}

int main(void) {
    bus = open("/dev/i2c-1", O_RDWR);
    for (int shown = -1;; usleep(100000)) {
        __u8 light;
        transfer((struct i2c_msg[]){{SENSOR, 0, 1, (__u8[]){AMBIENT_LIGHT}}, {SENSOR, I2C_M_RD, 1, &light}}, 2);
        int level = light < DIMMEST ? DIMMEST : light;
        if (level != shown) write_panels(BRIGHTNESS, (__u8)level);
        if (shown < 0) write_panels(CONTROL, SMBUS_MODE_ON);
        shown = level;
    }
}
