/* Turns the backlight on, fades it for 5 s, and checks it. Each program in this folder does the same, with its
 * runtime's timers. */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

/* musl comes without the kernel's headers. */
enum { I2C_SLAVE = 0x0703 };

static double seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static void send_bytes(int bus, const unsigned char *bytes, ssize_t count) {
    if (write(bus, bytes, (size_t)count) != count) exit(1);
}

int main(void) {
    unsigned char fault;
    int bus = open("/dev/i2c-1", O_RDWR);
    double start = seconds();
    if (ioctl(bus, I2C_SLAVE, 0x2C) != 0) return 1;
    send_bytes(bus, (unsigned char[]){1, 5}, 2);
    for (unsigned char level = 5; level <= 250; level += 5) {
        usleep(100000);
        send_bytes(bus, (unsigned char[]){0, level}, 2);
    }
    send_bytes(bus, (unsigned char[]){2}, 1);
    if (read(bus, &fault, 1) != 1) return 1;
    printf("fault %d after %d s\n", fault, (int)(seconds() - start));
    return 0;
}
