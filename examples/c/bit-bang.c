/*
 * Reads the chip's ID with no I2C adapter, by driving SCL and SDA as GPIO lines. It first frees the bus if that is
 * stuck. The argument is half a clock period in microseconds, and 5 by default.
 *
 *     cc -o bit-bang examples/c/bit-bang.c
 *     ./blemu exec --board examples/boards/bit-banged.yaml --inject 'sda-stuck clocks=5' -- ./bit-bang
 */
#include <fcntl.h>
#include <linux/gpio.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { SCL = 1, SDA = 2, CHIP = 0x2C, ID = 0x03 };

static int lines;
static unsigned half_period = 5;

static void fail(const char *why) {
    fprintf(stderr, "bit-bang: %s\n", why);
    exit(1);
}

static void set(unsigned line, bool high) {
    if (ioctl(lines, GPIO_V2_LINE_SET_VALUES_IOCTL, &(struct gpio_v2_line_values){high ? line : 0, line}) < 0)
        fail("cannot set a line");
}

static bool is_high(unsigned line) {
    struct gpio_v2_line_values values = {0, line};
    if (ioctl(lines, GPIO_V2_LINE_GET_VALUES_IOCTL, &values) < 0) fail("cannot read a line");
    return values.bits != 0;
}

/* Every step begins with SCL low, and goes on once SCL is high. A target may stretch the clock. */
static void rise(bool bit) {
    set(SDA, bit);
    usleep(half_period);
    set(SCL, true);
    for (int tries = 0; !is_high(SCL); tries++) {
        if (tries == 2500) fail("SCL is stuck");
    }
    usleep(half_period);
}

static bool clock_bit(bool bit) {
    rise(bit);
    bool seen = is_high(SDA);
    set(SCL, false);
    return seen;
}

static void start(void) {
    rise(true);
    set(SDA, false);
    usleep(half_period);
    set(SCL, false);
}

static void stop(void) {
    rise(false);
    set(SDA, true);
}

static void send_byte(int byte) {
    for (int bit = 7; bit >= 0; bit--) clock_bit(byte >> bit & 1);
    if (clock_bit(true)) fail("no acknowledgement");
}

/* A target that was left in the middle of a byte lets go within nine clocks. */
static void recover(void) {
    int clocks = 0;
    for (; !is_high(SDA); clocks++) {
        if (clocks == 9) fail("SDA is stuck");
        set(SCL, false);
        rise(true);
    }
    if (clocks == 0) return;
    set(SCL, false);
    stop();
    printf("freed the bus with %d clocks\n", clocks);
}

int main(int count, char **arguments) {
    struct gpio_v2_line_request request = {.offsets = {0, 1}, .consumer = "bit-bang", .num_lines = 2};
    request.config.flags = GPIO_V2_LINE_FLAG_OUTPUT | GPIO_V2_LINE_FLAG_OPEN_DRAIN;
    request.config.num_attrs = 1;
    request.config.attrs[0].attr.id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES;
    request.config.attrs[0].attr.values = request.config.attrs[0].mask = SCL | SDA;
    if (ioctl(open("/dev/gpiochip0", O_RDWR), GPIO_V2_GET_LINE_IOCTL, &request) < 0) fail("cannot get lines 0 and 1");
    lines = request.fd;
    if (count > 1) half_period = (unsigned)atoi(arguments[1]);

    recover();
    start();
    send_byte(CHIP << 1);
    send_byte(ID);
    start();
    send_byte(CHIP << 1 | 1);
    int id = 0;
    for (int bit = 0; bit < 8; bit++) id = id << 1 | clock_bit(true);
    clock_bit(true);
    stop();
    printf("ID 0x%02X\n", id);
    return 0;
}
