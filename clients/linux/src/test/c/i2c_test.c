/* The expected values are those of Linux's i2c-dev.c and fault-codes.rst, and of the MAX17061's data sheet. */
#include "check.h"

#include <limits.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <sys/file.h>
#include <sys/sysmacros.h>
#include <sys/uio.h>

#define I2C_TEST(name) TEST("max17061-8x10", name)

static int smbus(int fd, int direction, int reg, unsigned size, union i2c_smbus_data *data) {
    return ioctl(fd, I2C_SMBUS, &(struct i2c_smbus_ioctl_data){(__u8)direction, (__u8)reg, size, data});
}

static int transfer(int fd, struct i2c_msg *messages, unsigned count) {
    return ioctl(fd, I2C_RDWR, &(struct i2c_rdwr_ioctl_data){messages, count});
}

I2C_TEST(read_and_write_are_plain_transfers) {
    static uint8_t bytes[9000];
    int fd = open_chip_at_0x2c();
    EQUAL(write(fd, "\x00\x42", 2), 2);
    EQUAL(read(fd, bytes, 1), 1);
    EQUAL(bytes[0], 0x42);
    EQUAL(read(fd, bytes, sizeof bytes), 8192);
    EQUAL(writev(fd, (struct iovec[]){{"\x00\x43", 2}, {"\x03", 1}}, 2), 3);
    EQUAL(read_register(fd, 0), 0x43);
    FAILS(lseek(fd, 0, SEEK_SET), ESPIPE);
    FAILS(write(open("/dev/i2c-1", O_RDONLY), "\x03", 1), EBADF);
    FAILS(read(open("/dev/i2c-1", O_RDWR), bytes, 1), ENXIO);
}

I2C_TEST(ioctls_check_their_arguments_as_the_kernel_does) {
    union i2c_smbus_data data = {.block = {33}};
    unsigned long functions;
    int fd = open_chip_at_0x2c();
    EQUAL(ioctl(fd, I2C_FUNCS, &functions), 0);
    EQUAL(functions & (I2C_FUNC_I2C | I2C_FUNC_SMBUS_PEC | I2C_FUNC_10BIT_ADDR), I2C_FUNC_I2C | I2C_FUNC_SMBUS_PEC);
    FAILS(ioctl(fd, 0x0799, 0), ENOTTY);
    FAILS(ioctl(fd, I2C_SLAVE, 0x80), EINVAL);
    FAILS(ioctl(fd, I2C_RETRIES, INT_MAX + 1ul), EINVAL);
    FAILS(ioctl(fd, I2C_TIMEOUT, INT_MAX + 1ul), EINVAL);
    FAILS(ioctl(fd, I2C_FUNCS, NULL), EFAULT);
    FAILS(ioctl(fd, I2C_SMBUS, NULL), EFAULT);
    FAILS(smbus(fd, 2, 0, I2C_SMBUS_BYTE_DATA, &data), EINVAL);
    FAILS(smbus(fd, I2C_SMBUS_READ, 0, 9, &data), EINVAL);
    FAILS(smbus(fd, I2C_SMBUS_READ, 0, I2C_SMBUS_BYTE_DATA, NULL), EINVAL);
    FAILS(smbus(fd, I2C_SMBUS_WRITE, 0, I2C_SMBUS_BLOCK_DATA, &data), EINVAL);
    FAILS(smbus(fd, I2C_SMBUS_READ, 0, I2C_SMBUS_I2C_BLOCK_DATA, &data), EINVAL);
    EQUAL(bench_time(), 0);
    EQUAL(ioctl(fd, I2C_TENBIT, 1), 0);
    EQUAL(ioctl(fd, I2C_SLAVE_FORCE, 0x3FF), 0);
    FAILS(ioctl(fd, I2C_SLAVE, 0x400), EINVAL);
    FAILS(read_register(fd, 3), EAFNOSUPPORT);
}

I2C_TEST(a_combined_transfer_has_at_most_42_messages_of_8192_bytes) {
    static uint8_t bytes[8193];
    struct i2c_msg messages[43];
    int fd = open("/dev/i2c-1", O_RDWR);
    for (int i = 0; i < 43; i++) messages[i] = (struct i2c_msg){0x2C, I2C_M_RD, 1, bytes + i};
    EQUAL(transfer(fd, messages, 42), 42);
    EQUAL(bytes[41], 0xFF);
    FAILS(transfer(fd, messages, 43), EINVAL);
    FAILS(transfer(fd, messages, 0), EINVAL);
    FAILS(transfer(fd, NULL, 1), EINVAL);
    EQUAL(transfer(fd, &(struct i2c_msg){0x2C, I2C_M_RD, 8192, bytes}, 1), 1);
    FAILS(transfer(fd, &(struct i2c_msg){0x2C, I2C_M_RD, 8193, bytes}, 1), EINVAL);
    FAILS(transfer(fd, &(struct i2c_msg){0x2C, 0, 1, NULL}, 1), EFAULT);
    FAILS(transfer(fd, &(struct i2c_msg){0x2C, I2C_M_NOSTART, 1, bytes}, 1), EOPNOTSUPP);
}

I2C_TEST(a_failed_transfer_copies_no_data) {
    uint8_t first = 0x55, second = 0x55;
    union i2c_smbus_data data = {.byte = 0x55};
    int fd = open_chip_at_0x2c();
    FAILS(transfer(fd, (struct i2c_msg[]){{0x2C, I2C_M_RD, 1, &first}, {0x2D, I2C_M_RD, 1, &second}}, 2), ENXIO);
    FAILS(smbus(fd, I2C_SMBUS_READ, 7, I2C_SMBUS_BYTE_DATA, &data), EIO);
    EQUAL(first, 0x55);
    EQUAL(data.byte, 0x55);
}

/* The brightness register serves as a block's count. */
I2C_TEST(a_block_read_takes_a_count_from_1_to_32) {
    union i2c_smbus_data data;
    uint8_t reg = 0, block[34] = {1};
    struct i2c_msg messages[] = {{0x2C, 0, 1, &reg}, {0x2C, I2C_M_RD | I2C_M_RECV_LEN, 32, block}};
    int fd = open_chip_at_0x2c();
    FAILS(smbus(fd, I2C_SMBUS_READ, 0, I2C_SMBUS_BLOCK_DATA, &data), EPROTO);
    FAILS(transfer(fd, messages, 2), EINVAL);
    messages[1].len = 33;
    FAILS(transfer(fd, messages, 2), EPROTO);
    EQUAL(write(fd, "\x00\x20", 2), 2);
    EQUAL(transfer(fd, messages, 2), 2);
    CHECK(block[0] == 32 && block[32] == 0xFF && block[33] == 0);
    EQUAL(smbus(fd, I2C_SMBUS_READ, 0, I2C_SMBUS_BLOCK_DATA, &data), 0);
    EQUAL(data.block[0], 32);
    EQUAL(smbus(fd, I2C_SMBUS_READ, 3, I2C_SMBUS_I2C_BLOCK_BROKEN, &data), 0);
    CHECK(data.block[0] == 32 && data.block[1] == 0x80);
    EQUAL(smbus(fd, I2C_SMBUS_READ, 3, I2C_SMBUS_WORD_DATA, &data), 0);
    EQUAL(data.word, 0xFF80);
}

I2C_TEST(each_bus_fault_has_its_errno) {
    static const struct {
        const char *fault;
        int error;
    } cases[] = {{"\"kind\":\"address-nack\"", ENXIO},  {"\"kind\":\"data-nack\"", EIO},
                 {"\"kind\":\"arbitration-lost\"", EAGAIN}, {"\"kind\":\"sda-stuck\"", EBUSY},
                 {"\"kind\":\"scl-stuck\"", ETIMEDOUT}, {"\"kind\":\"clock-stretch\",\"by\":\"26ms\"", ETIMEDOUT}};
    int fd = open_chip_at_0x2c();
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        inject(cases[i].fault);
        FAILS(read_register(fd, 3), cases[i].error);
        clear_faults();
    }
    EQUAL(ioctl(fd, I2C_PEC, 1), 0);
    FAILS(read_register(fd, 3), EBADMSG);
}

I2C_TEST(lost_arbitration_is_retried_as_often_as_asked) {
    int fd = open_chip_at_0x2c();
    EQUAL(ioctl(fd, I2C_RETRIES, 2), 0);
    inject("\"kind\":\"arbitration-lost\",\"count\":2");
    EQUAL(read_register(fd, 3), 0x80);
    inject("\"kind\":\"arbitration-lost\",\"count\":3");
    FAILS(read_register(fd, 3), EAGAIN);
    EQUAL(ioctl(fd, I2C_RETRIES, 0), 0);
}

I2C_TEST(an_open_file_is_shared_by_dup_fork_and_exec) {
    int fd = open_chip_at_0x2c(), other = open("/dev/i2c-1", O_RDWR);
    EQUAL(dup2(fd, 77), 77);
    close(fd);
    EQUAL(read_register(77, 3), 0x80);
    FAILS(read_register(other, 3), ENXIO);
    pid_t child = fork();
    if (child == 0) {
        EQUAL(ioctl(other, I2C_SLAVE, 0x2C), 0);
        _exit(execl("/proc/self/exe", "tests", "inherited", "77", NULL));
    }
    await_success(child);
    EQUAL(read_register(other, 3), 0x80);
    EQUAL(flock(other, LOCK_EX), 0);
    FAILS(flock(77, LOCK_EX | LOCK_NB), EWOULDBLOCK);
}

static void *hammer(void *reg) {
    int fd = open_chip_at_0x2c();
    for (int i = 0; i < 100; i++) EQUAL(read_register(fd, (int)(intptr_t)reg), reg ? 0x80 : 0xFF);
    return NULL;
}

I2C_TEST(threads_and_processes_each_get_their_own_answers) {
    pthread_t threads[4];
    hammer(NULL);
    pid_t child = fork();
    for (intptr_t i = 0; i < 4; i++) pthread_create(&threads[i], NULL, hammer, (void *)(i % 2 * 3));
    for (int i = 0; i < 4; i++) pthread_join(threads[i], NULL);
    if (child == 0) _exit(0);
    await_success(child);
    EQUAL(bench_time(), 900 * 390000);
}

I2C_TEST(closing_every_descriptor_does_no_harm) {
    struct stat status;
    EQUAL(read_register(open_chip_at_0x2c(), 3), 0x80);
    closefrom(3);
    int file = fileno(tmpfile());
    for (int fd = 890; fd < 910; fd++) dup2(file, fd);
    int bus = open_chip_at_0x2c();
    EQUAL(bus, file + 1);
    EQUAL(read_register(bus, 3), 0x80);
    for (int fd = 890; fd < 910; fd++) CHECK(fstat(fd, &status) == 0 && S_ISREG(status.st_mode) && status.st_size == 0);
}

int __open_2(const char *path, int flags);
int __openat64_2(int directory, const char *path, int flags);
ssize_t __read_chk(int fd, void *bytes, size_t count, size_t capacity);

I2C_TEST(every_way_of_opening_leads_to_the_device) {
    int dev = open("/dev", O_RDONLY | O_DIRECTORY);
    EQUAL(chdir("/dev"), 0);
    FILE *stream = fopen64("/dev/i2c-1", "r+");
    int fds[] = {open64("/dev/i2c-1", O_RDWR),    open("//dev/./../dev/i2c-1", O_RDWR), open("i2c-1", O_RDWR),
                 openat(dev, "i2c-1", O_RDWR),    __open_2("/dev/i2c-1", O_RDWR),       fileno(stream),
                 __openat64_2(dev, "i2c-1", O_RDWR)};
    for (size_t i = 0; i < sizeof fds / sizeof *fds; i++) {
        struct stat status;
        uint8_t id = 0;
        EQUAL(fstat(fds[i], &status), 0);
        CHECK(S_ISCHR(status.st_mode) && status.st_rdev == makedev(89, 1));
        EQUAL(ioctl(fds[i], I2C_SLAVE, 0x2C), 0);
        EQUAL(write(fds[i], "\x03", 1), 1);
        EQUAL(__read_chk(fds[i], &id, 1, 1), 1);
        EQUAL(id, 0x80);
    }
    EQUAL(fwrite("\x00\x11", 1, 2, stream), 2);
    EQUAL(fclose(stream), 0);
    EQUAL(read_register(fds[0], 0), 0x11);
}

I2C_TEST(other_files_are_untouched) {
    char folder[] = "/tmp/blemu-test-XXXXXX";
    struct stat status;
    CHECK(mkdtemp(folder) && chdir(folder) == 0);
    umask(0);
    const char *names[] = {"i2c-1", "gpiochip0", "enable"};
    for (int i = 0; i < 3; i++) {
        int fd = open(names[i], O_RDWR | O_CREAT, 0640);
        errno = EDOM;
        EQUAL(write(fd, "abc", 3), 3);
        EQUAL(errno, EDOM);
        FAILS(ioctl(fd, I2C_SLAVE, 0x2C), ENOTTY);
        EQUAL(stat(names[i], &status), 0);
        CHECK(status.st_mode == (S_IFREG | 0640) && status.st_size == 3);
        unlink(names[i]);
    }
    rmdir(folder);
    FAILS(access("/dev/i2c-19999", F_OK), ENOENT);
}
