/* The devices as files: stdio, links, locks, and sysfs. */
#include "check.h"

#include <linux/gpio.h>
#include <linux/i2c-dev.h>
#include <sys/epoll.h>
#include <sys/file.h>

#define GPIO "/sys/class/gpio/"
#define PWM "/sys/class/pwm/pwmchip0/"

static int store(const char *path, const char *text) {
    int fd = open(path, O_WRONLY), result = fd < 0 || write(fd, text, strlen(text)) < 0 ? -1 : 0, error = errno;
    close(fd);
    errno = error;
    return result;
}

static int holds(const char *path, const char *text) {
    char found[64] = "";
    FILE *file = fopen(path, "r");
    CHECK(file && fgets(found, sizeof found, file));
    fclose(file);
    return strcmp(found, text) == 0;
}

TEST("max17061-8x10", stdio_makes_one_transfer_of_each_call) {
    unsigned char bytes[3];
    int fd = open_chip_at_0x2c();
    EQUAL(dprintf(fd, "%c%c", 1, 5), 2);
    EQUAL(read_register(fd, 1), 5);
    FILE *stream = fdopen(fd, "r+");
    setbuf(stream, NULL);
    int64_t start = bench_time();
    EQUAL(fread(bytes, 1, sizeof bytes, stream), sizeof bytes);
    /* A start, four bytes with their acknowledgements, and a stop, at 10 us each. */
    EQUAL(bench_time() - start, 380000);
    inject("\"kind\":\"address-nack\"");
    FAILS(dprintf(fd, "%c%c", 1, 4), ENXIO);
}

TEST("lt3596", each_dprintf_to_sysfs_is_a_whole_value) {
    /* A channel keeps its period, so this is one that no other test uses. */
    EQUAL(store(PWM "export", "2"), 0);
    int period = open(PWM "pwm2/period", O_WRONLY), duty = open(PWM "pwm2/duty_cycle", O_WRONLY);
    EQUAL(dprintf(period, "%d", 1000000), 7);
    EQUAL(dprintf(duty, "%d", 100), 3);
    EQUAL(dprintf(duty, "%d", 200), 3);
    CHECK(holds(PWM "pwm2/duty_cycle", "200\n"));
    FAILS(dprintf(duty, "%d", 2000000), EINVAL);
    EQUAL(store(PWM "unexport", "2"), 0);
}

TEST("max17061-8x10", the_bus_is_a_character_device_that_can_be_locked_and_polled) {
    struct statx about;
    int one = open_chip_at_0x2c(), other = open_chip_at_0x2c();
    struct pollfd ready = {one, POLLIN | POLLOUT, 0};
    EQUAL(statx(one, "", AT_EMPTY_PATH, STATX_TYPE, &about), 0);
    CHECK(S_ISCHR(about.stx_mode) && about.stx_rdev_major == 89 && about.stx_rdev_minor == 1);
    EQUAL(chmod("/dev/i2c-1", 0666), 0);
    EQUAL(poll(&ready, 1, 1000), 1);
    EQUAL(ready.revents, POLLIN | POLLOUT);
    EQUAL(flock(one, LOCK_EX), 0);
    FAILS(flock(other, LOCK_EX | LOCK_NB), EWOULDBLOCK);
    close(one);
    EQUAL(flock(other, LOCK_EX), 0);
}

TEST("max17061-8x10", a_link_leads_to_the_bus_and_sysfs_lists_the_chip) {
    char link[] = "/tmp/blemu-link-XXXXXX";
    close(mkstemp(link));
    CHECK(unlink(link) == 0 && symlink("../dev/./i2c-1", link) == 0);
    int fd = open(link, O_RDWR);
    unlink(link);
    EQUAL(ioctl(fd, I2C_SLAVE, 0x2C), 0);
    EQUAL(read_register(fd, 3), 0x80);
    CHECK(holds("/sys/bus/i2c/devices/1-002c/name", "max17061\n"));
}

TEST("lt3596", sysfs_drives_a_line_and_reports_an_edge) {
    char value[2];
    EQUAL(store(GPIO "export", "0"), 0);
    FAILS(store(GPIO "export", "0"), EBUSY);
    FAILS(store(GPIO "export", "5"), EINVAL);
    EQUAL(store(GPIO "gpio0/direction", "high"), 0);
    usleep(20000);
    CHECK(probe("light") > 0.95);
    EQUAL(store(GPIO "export", "4"), 0);
    FAILS(store(GPIO "gpio4/value", "1"), EPERM);
    EQUAL(store(GPIO "gpio4/edge", "falling"), 0);
    struct pollfd fault = {open(GPIO "gpio4/value", O_RDONLY), POLLPRI, 0};
    CHECK(pread(fault.fd, value, 2, 0) == 2 && *value == '1');
    EQUAL(poll(&fault, 1, 1000), 0);
    inject("\"kind\":\"led-open\",\"string\":1,\"after\":\"3s\"");
    int64_t start = monotonic();
    EQUAL(poll(&fault, 1, 10000), 1);
    EQUAL((monotonic() - start) / (100 * MS), 30);
    CHECK(pread(fault.fd, value, 2, 0) == 2 && *value == '0');
    int epoll = epoll_create1(0);
    epoll_ctl(epoll, EPOLL_CTL_ADD, fault.fd, &(struct epoll_event){.events = EPOLLIN | EPOLLPRI | EPOLLET});
    EQUAL(store(GPIO "gpio4/edge", "both"), 0);
    EQUAL(store(GPIO "gpio0/value", "0"), 0);
    int events = 0;
    for (; epoll_wait(epoll, &(struct epoll_event){0}, 1, 1000) == 1; events++) EQUAL(pread(fault.fd, value, 2, 0), 2);
    /* Shutdown lets go of FAULT, and reading the value is no event of its own. */
    EQUAL(events, 1);
    CHECK(store(GPIO "unexport", "0") == 0 && store(GPIO "unexport", "4") == 0);
    FAILS(access(GPIO "gpio0", F_OK), ENOENT);
}

static int read_with(uint32_t flags) {
    struct gpiohandle_request line = {.flags = flags, .lines = 1};
    struct gpiohandle_data data;
    EQUAL(ioctl(open("/dev/gpiochip0", O_RDONLY), GPIO_GET_LINEHANDLE_IOCTL, &line), 0);
    EQUAL(ioctl(line.fd, GPIOHANDLE_GET_LINE_VALUES_IOCTL, &data), 0);
    close(line.fd);
    return data.values[0];
}

TEST("lt3596", an_input_follows_each_new_bias) {
    EQUAL(read_with(GPIOHANDLE_REQUEST_OUTPUT), 0);
    EQUAL(read_with(GPIOHANDLE_REQUEST_INPUT | GPIOHANDLE_REQUEST_BIAS_PULL_DOWN), 0);
    EQUAL(read_with(GPIOHANDLE_REQUEST_INPUT | GPIOHANDLE_REQUEST_BIAS_PULL_UP), 1);
    EQUAL(read_with(GPIOHANDLE_REQUEST_INPUT | GPIOHANDLE_REQUEST_BIAS_PULL_DOWN), 0);
}
