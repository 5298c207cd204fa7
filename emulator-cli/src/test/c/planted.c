/* planted BUG fades the backlight up, holds it, and fades it down. It is careful everywhere but for the bug that is named. */
#define _DEFAULT_SOURCE

#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { BRIGHTNESS, CONTROL, FAULT };
enum { STEPS = 10, STEP = 20, LIT = 0x08 };

static int bus;
static const char *bug;

static bool has(const char *name) { return strcmp(bug, name) == 0; }

static bool put(unsigned char reg, int value) { return write(bus, (unsigned char[]){reg, (unsigned char)value}, 2) == 2; }

static int get(unsigned char reg) {
    unsigned char value;
    if (write(bus, &reg, 1) != 1 || read(bus, &value, 1) != 1) exit(1);
    return value;
}

static void dim(int level, bool crashes, bool ignores) {
    bool done = put(BRIGHTNESS, level);
    if (!done && crashes) abort();
    if (!done && !ignores) exit(1);
    usleep(10000);
}

int main(int count, char **arguments) {
    bug = arguments[count - 1];
    bus = open("/dev/i2c-1", O_RDWR);
    ioctl(bus, I2C_SLAVE, 0x2C);
    if (!put(CONTROL, 0x05)) return has("gives-up") ? 0 : 1;
    for (int step = 1; step <= STEPS; step++) {
        dim(step * STEP, (has("first-pass") && step == 1) || (has("second-pass") && step == 2) || (has("last-pass-up") && step == STEPS), false);
    }
    usleep(100000);
    dim(STEPS * STEP, has("between-loops"), false);
    for (int step = STEPS - 1; step >= 1; step--) dim(step * STEP, false, has("last-pass") && step == 1);
    if (!has("no-read-back") && !has("last-pass") && get(BRIGHTNESS) != STEP) return 1;
    int status = get(FAULT);
    return (has("one-flag") ? status & LIT : status) != LIT;
}
