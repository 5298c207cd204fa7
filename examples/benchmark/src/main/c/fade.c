/* fade WRITES turns the backlight on and fades it up, with a sleep after each write. It checks results, and reads nothing back. */
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { LONGEST_FADE = 500 };

static int write_register(int bus, unsigned char reg, unsigned char value)
{
    unsigned char bytes[] = {reg, value};
    return write(bus, bytes, sizeof bytes) == sizeof bytes ? 0 : -1;
}

int main(int count, char **arguments)
{
    int writes = count > 1 ? atoi(arguments[1]) : 0, bus = open("/dev/i2c-1", O_RDWR);
    /* More writes make more fades, so that the brightness keeps changing. */
    int steps = writes < LONGEST_FADE ? writes : LONGEST_FADE;
    if (bus < 0 || ioctl(bus, I2C_SLAVE, 0x2C) != 0 || write_register(bus, 0x01, 0x05) != 0)
        return 1;
    for (int done = 0; done < writes; done++) {
        if (write_register(bus, 0x00, (unsigned char)(255 * (done % steps + 1) / steps)) != 0)
            return 1;
        usleep(10000);
    }
    printf("%d writes\n", writes);
    return 0;
}
