/* `i2c_probes BUS` prints what i2c-dev answers to good and bad calls. A real kernel and `blemu exec` must print the
 * same. */
#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <sys/uio.h>
#include <unistd.h>

enum { CHIP = 0x2C, NOBODY = 0x2D };

static void show(const char *what, long result) {
    printf("%s: %ld %s\n", what, result < 0 ? -1 : result, result < 0 ? strerror(errno) : "");
}

#define PROBE(call) show(#call, (long)(call))

/* The guest's USB adapter can read neither no bytes nor a counted block, which are no rules of i2c-dev's. */
static void probe_smbus(int bus) {
    static const int counts[] = {0, 1, 32, 33};
    for (int variant = 0; variant < 8; variant++) {
        int address = variant & 1 ? NOBODY : CHIP, pec = variant >> 1 & 1, reads = variant >> 2;
        ioctl(bus, I2C_SLAVE, address);
        ioctl(bus, I2C_PEC, pec);
        for (unsigned size = (unsigned)reads; size <= I2C_SMBUS_I2C_BLOCK_DATA + 1; size++) {
            for (size_t i = 0; i < (size < I2C_SMBUS_BLOCK_DATA ? 1 : sizeof counts / sizeof *counts); i++) {
                union i2c_smbus_data data;
                memset(&data, 0x55, sizeof data);
                data.block[0] = (__u8)counts[i];
                if (reads && (size == I2C_SMBUS_BLOCK_DATA || (size == I2C_SMBUS_I2C_BLOCK_DATA && counts[i] == 0)))
                    continue;
                int result =
                    ioctl(bus, I2C_SMBUS, &(struct i2c_smbus_ioctl_data){(__u8)reads, reads ? 3 : 0, size, &data});
                printf("smbus %#x pec=%d read=%d size=%u count=%d: %s, %02x %02x\n", address, pec, reads, size,
                       counts[i], strerror(result < 0 ? errno : 0), data.block[0], data.block[1]);
            }
        }
    }
    ioctl(bus, I2C_PEC, 0);
    ioctl(bus, I2C_SLAVE, CHIP);
    PROBE(ioctl(bus, I2C_SMBUS, NULL));
    PROBE(ioctl(bus, I2C_SMBUS, &(struct i2c_smbus_ioctl_data){2, 0, I2C_SMBUS_BYTE, NULL}));
    PROBE(ioctl(bus, I2C_SMBUS, &(struct i2c_smbus_ioctl_data){I2C_SMBUS_READ, 0, I2C_SMBUS_BYTE_DATA, NULL}));
}

static int combined(int bus, unsigned count, __u16 address, __u16 flags, __u16 length, __u8 *bytes) {
    struct i2c_msg messages[I2C_RDWR_IOCTL_MAX_MSGS + 1];
    for (unsigned i = 0; i < count; i++) messages[i] = (struct i2c_msg){address, flags, length, bytes};
    return ioctl(bus, I2C_RDWR, &(struct i2c_rdwr_ioctl_data){messages, count});
}

static void probe_transfers(int bus) {
    static __u8 bytes[8200] = {3};
    PROBE(combined(bus, 0, CHIP, 0, 1, bytes));
    PROBE(combined(bus, 42, CHIP, 0, 1, bytes));
    PROBE(combined(bus, 43, CHIP, 0, 1, bytes));
    PROBE(combined(bus, 1, NOBODY, 0, 1, bytes));
    PROBE(combined(bus, 1, CHIP, 0, 0, bytes));
    PROBE(combined(bus, 1, CHIP, 0, 1, NULL));
    PROBE(combined(bus, 1, CHIP, I2C_M_RD, 8193, bytes));
    PROBE(combined(bus, 1, CHIP, I2C_M_RECV_LEN, 40, bytes));
    PROBE(combined(bus, 1, CHIP, I2C_M_RD | I2C_M_RECV_LEN, 8, bytes));
    PROBE(ioctl(bus, I2C_RDWR, NULL));
    PROBE(ioctl(bus, I2C_RDWR, &(struct i2c_rdwr_ioctl_data){NULL, 1}));
    PROBE(write(bus, bytes, 1));
    PROBE(read(bus, bytes, 1) + bytes[0]);
    PROBE(write(bus, bytes, 0));
    PROBE(pread(bus, bytes, 1, 7));
    PROBE(writev(bus, (struct iovec[]){{"\3", 1}, {"\3", 1}}, 2));
    PROBE(dprintf(bus, "\3"));
}

static void probe_settings(int bus) {
    unsigned long functions = 0;
    PROBE(ioctl(bus, I2C_SLAVE, 0x80));
    PROBE(ioctl(bus, I2C_TENBIT, 1));
    PROBE(ioctl(bus, I2C_SLAVE_FORCE, 0x3FF));
    PROBE(ioctl(bus, I2C_SLAVE_FORCE, 0x400));
    PROBE(ioctl(bus, I2C_TENBIT, 0));
    PROBE(ioctl(bus, I2C_RETRIES, 1ul << 31));
    PROBE(ioctl(bus, I2C_TIMEOUT, 1ul << 31));
    PROBE(ioctl(bus, I2C_FUNCS, NULL));
    PROBE(ioctl(bus, I2C_FUNCS, &functions) + (functions & I2C_FUNC_SMBUS_BYTE_DATA));
    PROBE(ioctl(bus, 0x0709, 0));
    PROBE(isatty(bus) - 1);
}

static void probe_file(int bus, const char *path) {
    struct stat about;
    struct statx more;
    struct pollfd ready = {bus, POLLIN | POLLOUT | POLLPRI, 0};
    int reader = open(path, O_RDONLY), writer = open(path, O_WRONLY);
    char byte = 3;
    PROBE(fstat(bus, &about) ? -1 : S_ISCHR(about.st_mode) * 1000 + (int)major(about.st_rdev));
    PROBE(statx(bus, "", AT_EMPTY_PATH, STATX_TYPE, &more) ? -1
                                                           : S_ISCHR(more.stx_mode) * 1000 + (int)more.stx_rdev_major);
    PROBE(statx(AT_FDCWD, path, 0, STATX_TYPE, &more) ? -1 : S_ISCHR(more.stx_mode));
    PROBE(poll(&ready, 1, 0) * 1000 + ready.revents);
    PROBE(epoll_ctl(epoll_create1(0), EPOLL_CTL_ADD, bus, &(struct epoll_event){.events = EPOLLIN}));
    PROBE(lseek(bus, 1, SEEK_SET));
    PROBE(fsync(bus));
    PROBE(ftruncate(bus, 0));
    PROBE(mmap(NULL, 4096, PROT_READ, MAP_SHARED, bus, 0));
    PROBE(chmod(path, 0666));
    PROBE(open(path, O_RDWR | O_CREAT | O_EXCL, 0600));
    PROBE(open(path, O_RDONLY | O_DIRECTORY));
    PROBE(write(reader, &byte, 1));
    PROBE(read(writer, &byte, 1));
    PROBE(flock(reader, LOCK_EX | LOCK_NB));
    PROBE(flock(writer, LOCK_SH | LOCK_NB));
    PROBE(close(reader) + flock(writer, LOCK_EX | LOCK_NB));
}

int main(int count, char **arguments) {
    char path[32];
    snprintf(path, sizeof path, "/dev/i2c-%d", count > 1 ? atoi(arguments[1]) : 1);
    int bus = open(path, O_RDWR);
    if (bus < 0) return 1;
    probe_settings(bus);
    probe_smbus(bus);
    probe_transfers(bus);
    probe_file(bus, path);
    return 0;
}
