/* /dev/i2c-N, after Linux's i2c-dev.c and i2c-core-smbus.c, with the errors of Documentation/i2c/fault-codes.rst. */
#include "preload.h"

#include <limits.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>

enum { MAX_MESSAGE = 8192 };

/*
 * What belongs to an open file is its address and two flags. They are kept in the file's offset, which dup, fork and
 * exec share in just the way that the kernel shares them.
 */
enum { ADDRESS = 0x3FF, TEN_BIT = 0x400, PEC = 0x800, OFFSET_SHIFT = 16 };

static unsigned settings_of(int fd) { return (unsigned)(lseek(fd, 0, SEEK_CUR) >> OFFSET_SHIFT); }

static long change_settings(int fd, unsigned mask, unsigned bits) {
    return lseek(fd, (off_t)((settings_of(fd) & ~mask) | bits) << OFFSET_SHIFT, SEEK_SET) < 0 ? -errno : 0;
}

/* The program's buffers are written only once the whole transfer has succeeded. The lock guards these. */
static uint8_t buffers[I2C_RDWR_IOCTL_MAX_MSGS][MAX_MESSAGE + BLEMU_BLOCK_MAX];

static int outcome(blemu_status status) {
    switch (status) {
    case BLEMU_ADDRESS_NACK: return -state->i2c.address_nack;
    case BLEMU_DATA_NACK: return -state->i2c.data_nack;
    case BLEMU_ARBITRATION_LOST: return -EAGAIN;
    case BLEMU_TIMEOUT: return -ETIMEDOUT;
    case BLEMU_BUS_BUSY: return -EBUSY;
    case BLEMU_PEC_ERROR: return -EBADMSG;
    default: return answered(status);
    }
}

/* Lost arbitration is retried I2C_RETRIES times, for as long as I2C_TIMEOUT allows. */
struct tries {
    unsigned long count;
    nanos give_up;
};

static bool should_retry(int result, struct tries *tries) {
    if (result != -EAGAIN || tries->count >= state->i2c.retries) return false;
    clock_sync();
    if (tries->count++ == 0) tries->give_up = plus(clock_peek(), state->i2c.timeout);
    return clock_peek() <= tries->give_up;
}

static bool is_block_count(unsigned count) { return count >= 1 && count <= I2C_SMBUS_BLOCK_MAX; }

static long transfer(const struct i2c_msg *theirs, unsigned count) {
    blemu_message messages[I2C_RDWR_IOCTL_MAX_MSGS];
    for (unsigned i = 0; i < count; i++) {
        const struct i2c_msg *message = &theirs[i];
        messages[i] = (blemu_message){message->addr & 0x7F, message->flags & I2C_M_RD, message->len, buffers[i]};
        if (message->len > MAX_MESSAGE) return -EINVAL;
        if (copy_in(buffers[i], message->buf, message->len)) return -EFAULT;
        if (!(message->flags & I2C_M_RECV_LEN)) continue;
        if (!(message->flags & I2C_M_RD) || message->len < 1 || buffers[i][0] < 1 ||
            message->len < buffers[i][0] + I2C_SMBUS_BLOCK_MAX) {
            return -EINVAL;
        }
        messages[i].flags |= BLEMU_BLOCK;
        messages[i].length = buffers[i][0];
    }
    if (state->i2c.smbus_only) return -EOPNOTSUPP;
    for (unsigned i = 0; i < count; i++) {
        if (theirs[i].flags & I2C_M_TEN) return -EAFNOSUPPORT;
        if (theirs[i].flags & (I2C_M_NO_RD_ACK | I2C_M_IGNORE_NAK | I2C_M_REV_DIR_ADDR | I2C_M_NOSTART)) return -EOPNOTSUPP;
        if (theirs[i].flags & I2C_M_STOP && i + 1 < count) return -EOPNOTSUPP;
    }

    struct tries tries = {0, 0};
    int result;
    do result = outcome(blemu_transfer(server(), messages, (uint8_t)count));
    while (should_retry(result, &tries));
    for (unsigned i = 0; i < count && result == 0; i++) {
        if (messages[i].flags & BLEMU_BLOCK && !is_block_count(buffers[i][0])) result = -EPROTO;
    }
    for (unsigned i = 0; i < count && result == 0; i++) {
        if (messages[i].flags & BLEMU_READ) result = copy_out(theirs[i].buf, buffers[i], messages[i].length);
    }
    return result < 0 ? result : (long)count;
}

static long combined(const void *argument) {
    struct i2c_rdwr_ioctl_data request;
    struct i2c_msg messages[I2C_RDWR_IOCTL_MAX_MSGS];
    if (copy_in(&request, argument, sizeof request)) return -EFAULT;
    if (!request.msgs || request.nmsgs == 0 || request.nmsgs > I2C_RDWR_IOCTL_MAX_MSGS) return -EINVAL;
    if (copy_in(messages, request.msgs, request.nmsgs * sizeof *messages)) return -EFAULT;
    return transfer(messages, request.nmsgs);
}

long i2c_move(int fd, void *bytes, size_t count, bool is_read) {
    unsigned settings = settings_of(fd);
    struct i2c_msg message = {.addr = settings & ADDRESS,
                              .flags = (settings & TEN_BIT ? I2C_M_TEN : 0) | (is_read ? I2C_M_RD : 0),
                              .len = count > MAX_MESSAGE ? MAX_MESSAGE : (uint16_t)count,
                              .buf = bytes};
    long result = transfer(&message, 1);
    return result < 0 ? result : message.len;
}

static int smbus_once(const struct i2c_smbus_ioctl_data *call, unsigned to, union i2c_smbus_data *data) {
    blemu *client = server();
    bool reads = call->read_write == I2C_SMBUS_READ;
    uint8_t reg = call->command, *block = data->block + 1, length = data->block[0], count = 0;
    blemu_status status;
    switch (call->size) {
    case I2C_SMBUS_QUICK: return outcome(blemu_quick(client, to, reads));
    case I2C_SMBUS_BYTE:
        return outcome(reads ? blemu_read_byte(client, to, &data->byte) : blemu_write_byte(client, to, reg));
    case I2C_SMBUS_BYTE_DATA:
        return outcome(reads ? blemu_read_byte_data(client, to, reg, &data->byte)
                             : blemu_write_byte_data(client, to, reg, data->byte));
    case I2C_SMBUS_WORD_DATA:
        return outcome(reads ? blemu_read_word_data(client, to, reg, &data->word)
                             : blemu_write_word_data(client, to, reg, data->word));
    case I2C_SMBUS_PROC_CALL: return outcome(blemu_process_call(client, to, reg, data->word, &data->word));
    case I2C_SMBUS_BLOCK_DATA:
        if (!reads) return outcome(blemu_write_block_data(client, to, reg, block, length));
        status = blemu_read_block_data(client, to, reg, buffers[0], &count);
        break;
    case I2C_SMBUS_BLOCK_PROC_CALL:
        status = blemu_block_process_call(client, to, reg, block, length, buffers[0], &count);
        break;
    default:
        return outcome(reads ? blemu_read_i2c_block_data(client, to, reg, block, length)
                             : blemu_write_i2c_block_data(client, to, reg, block, length));
    }
    if (status != BLEMU_OK) return outcome(status);
    if (!is_block_count(count)) return -EPROTO;
    memcpy(block, buffers[0], data->block[0] = count);
    return 0;
}

static size_t data_size(const struct i2c_smbus_ioctl_data *call) {
    switch (call->size) {
    case I2C_SMBUS_QUICK: return 0;
    case I2C_SMBUS_BYTE: return call->read_write == I2C_SMBUS_READ ? 1 : 0;
    case I2C_SMBUS_BYTE_DATA: return 1;
    case I2C_SMBUS_WORD_DATA:
    case I2C_SMBUS_PROC_CALL: return 2;
    default: return sizeof(union i2c_smbus_data);
    }
}

static long smbus(int fd, const void *argument) {
    struct i2c_smbus_ioctl_data call;
    union i2c_smbus_data data = {.block = {0}};
    if (copy_in(&call, argument, sizeof call)) return -EFAULT;
    if (call.size > I2C_SMBUS_I2C_BLOCK_DATA || call.read_write > I2C_SMBUS_READ) return -EINVAL;
    size_t size = data_size(&call);
    bool reads = call.read_write == I2C_SMBUS_READ;
    bool both_ways = call.size == I2C_SMBUS_PROC_CALL || call.size == I2C_SMBUS_BLOCK_PROC_CALL;
    if (size > 0 && !call.data) return -EINVAL;
    if ((!reads || both_ways || call.size == I2C_SMBUS_I2C_BLOCK_DATA) && copy_in(&data, call.data, size)) return -EFAULT;
    if (reads && call.size == I2C_SMBUS_I2C_BLOCK_BROKEN) data.block[0] = I2C_SMBUS_BLOCK_MAX;
    if (size == sizeof data && data.block[0] > I2C_SMBUS_BLOCK_MAX) return -EINVAL;
    unsigned settings = settings_of(fd);
    if (settings & TEN_BIT) return -EAFNOSUPPORT;

    struct tries tries = {0, 0};
    int result;
    do result = smbus_once(&call, (settings & 0x7F) | (settings & PEC ? BLEMU_PEC : 0), &data);
    while (should_retry(result, &tries));
    return result == 0 && (reads || both_ways) ? copy_out(call.data, &data, size) : result;
}

long i2c_ioctl(int fd, unsigned request, void *argument) {
    unsigned long number = (unsigned long)argument;
    unsigned long functions = I2C_FUNC_SMBUS_EMUL | I2C_FUNC_SMBUS_READ_BLOCK_DATA | I2C_FUNC_SMBUS_BLOCK_PROC_CALL |
                              (state->i2c.smbus_only ? 0 : I2C_FUNC_I2C);
    switch (request) {
    case I2C_SLAVE:
    case I2C_SLAVE_FORCE:
        return number > (settings_of(fd) & TEN_BIT ? ADDRESS : 0x7F) ? -EINVAL
                                                                     : change_settings(fd, ADDRESS, (unsigned)number);
    case I2C_TENBIT: return change_settings(fd, TEN_BIT, number ? TEN_BIT : 0);
    case I2C_PEC: return change_settings(fd, PEC, number ? PEC : 0);
    case I2C_FUNCS: return copy_out(argument, &functions, sizeof functions);
    case I2C_RDWR: return combined(argument);
    case I2C_SMBUS: return smbus(fd, argument);
    case I2C_RETRIES:
    case I2C_TIMEOUT:
        if (number > INT_MAX) return -EINVAL;
        if (request == I2C_RETRIES) state->i2c.retries = number;
        if (request == I2C_TIMEOUT) state->i2c.timeout = (nanos)number * 10 * MILLISECOND;
        return 0;
    default: return -ENOTTY;
    }
}
