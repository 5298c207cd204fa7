/* habits HABIT turns the backlight on, and meets a failed write in the way that
 * is named. */
#define _DEFAULT_SOURCE

#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

static int bus;
static const char *habit;

static bool has(const char *name) { return strcmp(habit, name) == 0; }

static void put(unsigned char reg, unsigned char value) {
  while (write(bus, (unsigned char[]){reg, value}, 2) != 2) {
    if (has("stalls"))
      pause();
    if (has("panics")) {
      /* This is how a Go program ends. */
      fputs("panic: runtime error: index out of range [3] with length 3\n",
            stderr);
      exit(2);
    }
    usleep(50000);
  }
}

int main(int count, char **words) {
  habit = words[count - 1];
  bus = open("/dev/i2c-1", O_RDWR);
  if (ioctl(bus, I2C_SLAVE, 0x2C) != 0)
    return 1;
  put(1, 5);
  for (unsigned char level = 100; has("fades") || has("stalls");
       level += has("fades")) {
    put(0, level);
    usleep(20000);
  }
  return 0;
}
