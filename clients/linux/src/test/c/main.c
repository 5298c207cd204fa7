/* `tests` lists the tests with their boards, and `tests NAME-OR-BOARD` runs one, or all those of a board. */
#include "check.h"

#include <linux/i2c-dev.h>
#include <linux/i2c.h>

static struct {
    const char *board, *name;
    void (*body)(void);
} tests[100];
static int test_count;

blemu bench;

void add_test(const char *board, const char *name, void (*body)(void)) {
    tests[test_count].board = board;
    tests[test_count].name = name;
    tests[test_count++].body = body;
}

void check_equal(int64_t actual, int64_t expected, const char *what, const char *file, int line) {
    if (actual == expected) return;
    fprintf(stderr, "%s:%d: %s is %lld, not %lld (%s)\n", file, line, what, (long long)actual, (long long)expected, strerror(errno));
    exit(1);
}

/* Faults have no binary frame, and the same connection takes JSON. */
static void call(const char *method, const char *params) {
    char reply[512] = "";
    dprintf(bench.socket, "{\"jsonrpc\":\"2.0\",\"id\":1,\"method\":\"%s\",\"params\":{%s}}\n", method, params);
    for (size_t length = 0; !strchr(reply, '\n'); length++) EQUAL(read(bench.socket, reply + length, 1), 1);
    CHECK(strstr(reply, "\"result\""));
}

void inject(const char *keys) { call("fault.inject", keys); }

void clear_faults(void) { call("fault.clear", ""); }

double probe(const char *signal) {
    double value;
    EQUAL(blemu_get(&bench, signal, &value), BLEMU_OK);
    return value;
}

int64_t bench_time(void) {
    uint64_t now;
    EQUAL(blemu_now(&bench, &now), BLEMU_OK);
    return (int64_t)now;
}

int64_t monotonic(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1000 * MS + now.tv_nsec;
}

int open_chip_at_0x2c(void) {
    int fd = open("/dev/i2c-1", O_RDWR);
    EQUAL(ioctl(fd, I2C_SLAVE, 0x2C), 0);
    return fd;
}

int read_register(int fd, int reg) {
    union i2c_smbus_data data;
    struct i2c_smbus_ioctl_data request = {I2C_SMBUS_READ, (__u8)reg, I2C_SMBUS_BYTE_DATA, &data};
    return ioctl(fd, I2C_SMBUS, &request) < 0 ? -1 : data.byte;
}

void await_success(pid_t child) {
    int status;
    EQUAL(waitpid(child, &status, 0), child);
    EQUAL(status, 0);
}

int main(int count, char **arguments) {
    int ran = 0;
    if (count == 3) return read_register(atoi(arguments[2]), 3) == 0x80 ? 0 : 1; /* For the test of exec. */
    for (int i = 0; i < test_count; i++) {
        if (count == 1) printf("%s %s\n", tests[i].board, tests[i].name);
        if (count == 1 || (strcmp(arguments[1], tests[i].board) != 0 && strcmp(arguments[1], tests[i].name) != 0)) continue;
        pid_t child = fork();
        if (child == 0) {
            EQUAL(blemu_open(&bench), BLEMU_OK);
            EQUAL(blemu_reset(&bench), BLEMU_OK);
            tests[i].body();
            exit(0);
        }
        await_success(child);
        dprintf(STDOUT_FILENO, "ok %s\n", tests[i].name);
        ran++;
    }
    return count == 1 || ran > 0 ? 0 : 1;
}
