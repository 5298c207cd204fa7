/* After Linux's i2c-dev.c and i2c-core-smbus.c, with the errors of Documentation/i2c/fault-codes.rst. */
#include "devices/i2c.h"

#include "files/files.h"
#include "files/tree.h"
#include "time/bench.h"

#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <sys/sysmacros.h>

#define DEVICES "/sys/bus/i2c/devices"

enum { MAX_MESSAGE = 8192, I2C_MAJOR = 89, LAST_ADDRESS = 0x7F, LAST_TEN_BIT_ADDRESS = 0x3FF };

static struct {
    int number, address_nack, data_nack;
    bool smbus_only, claimed[LAST_ADDRESS + 1];
    unsigned long retries;
    nanos timeout;
} adapter;

struct client {
    struct file file;
    uint16_t address;
    bool ten_bit, pec;
};

/* The program's buffers are written only once the whole transfer has succeeded. */
static uint8_t buffers[I2C_RDWR_IOCTL_MAX_MSGS][MAX_MESSAGE + BLEMU_BLOCK_MAX];

static int outcome(blemu_status status) {
    switch (status) {
    case BLEMU_ADDRESS_NACK: return -adapter.address_nack;
    case BLEMU_DATA_NACK: return -adapter.data_nack;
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
    if (result != -EAGAIN || tries->count >= adapter.retries) return false;
    bench_may_have_moved();
    if (tries->count++ == 0) tries->give_up = plus(bench_now(), adapter.timeout);
    return bench_now() <= tries->give_up;
}

static bool is_block_count(unsigned count) { return count >= 1 && count <= I2C_SMBUS_BLOCK_MAX; }

/* The messages' bytes are in `buffers`. */
static int transfer(const struct i2c_msg *given, blemu_message *messages, unsigned count) {
    for (unsigned i = 0; i < count; i++) {
        const struct i2c_msg *message = &given[i];
        messages[i] =
            (blemu_message){message->addr & LAST_ADDRESS, message->flags & I2C_M_RD, message->len, buffers[i]};
        if (!(message->flags & I2C_M_RECV_LEN)) continue;
        if (!(message->flags & I2C_M_RD) || message->len < 1 || buffers[i][0] < 1 ||
            message->len < buffers[i][0] + I2C_SMBUS_BLOCK_MAX) {
            return -EINVAL;
        }
        messages[i].flags |= BLEMU_BLOCK;
        messages[i].length = buffers[i][0];
    }
    if (adapter.smbus_only) return -EOPNOTSUPP;
    for (unsigned i = 0; i < count; i++) {
        if (given[i].flags & I2C_M_TEN) return -EAFNOSUPPORT;
        if (given[i].flags & (I2C_M_NO_RD_ACK | I2C_M_IGNORE_NAK | I2C_M_REV_DIR_ADDR | I2C_M_NOSTART))
            return -EOPNOTSUPP;
        if (given[i].flags & I2C_M_STOP && i + 1 < count) return -EOPNOTSUPP;
    }

    struct tries tries = {0, 0};
    int result;
    do result = outcome(blemu_transfer(bench(), messages, (uint8_t)count));
    while (should_retry(result, &tries));
    for (unsigned i = 0; i < count && result == 0; i++) {
        if (messages[i].flags & BLEMU_BLOCK && !is_block_count(buffers[i][0])) result = -EPROTO;
    }
    return result;
}

static long combined(const struct call *call, uint64_t argument) {
    struct i2c_rdwr_ioctl_data request;
    struct i2c_msg given[I2C_RDWR_IOCTL_MAX_MSGS];
    blemu_message messages[I2C_RDWR_IOCTL_MAX_MSGS];
    if (copy_in(call, &request, argument, sizeof request)) return -EFAULT;
    if (!request.msgs || request.nmsgs == 0 || request.nmsgs > I2C_RDWR_IOCTL_MAX_MSGS) return -EINVAL;
    if (copy_in(call, given, (uint64_t)request.msgs, request.nmsgs * sizeof *given)) return -EFAULT;
    for (unsigned i = 0; i < request.nmsgs; i++) {
        if (given[i].len > MAX_MESSAGE) return -EINVAL;
        if (copy_in(call, buffers[i], (uint64_t)given[i].buf, given[i].len)) return -EFAULT;
    }
    int result = transfer(given, messages, request.nmsgs);
    for (unsigned i = 0; i < request.nmsgs && result == 0; i++) {
        if (messages[i].flags & BLEMU_READ)
            result = copy_out(call, (uint64_t)given[i].buf, buffers[i], messages[i].length);
    }
    return result < 0 ? result : (long)request.nmsgs;
}

static long plain_transfer(const struct client *client, size_t count, uint16_t flags) {
    struct i2c_msg given = {
        .addr = client->address, .flags = flags | (client->ten_bit ? I2C_M_TEN : 0), .len = (uint16_t)count};
    int result = transfer(&given, &(blemu_message){0}, 1);
    return result < 0 ? result : (long)count;
}

static long read_bytes(struct file *file, void *bytes, size_t count, off_t offset) {
    long result = plain_transfer((struct client *)file, count, I2C_M_RD);
    (void)offset;
    memcpy(bytes, buffers[0], count);
    return result;
}

static long write_bytes(struct file *file, const void *bytes, size_t count) {
    memcpy(buffers[0], bytes, count);
    return plain_transfer((struct client *)file, count, 0);
}

static int smbus_once(const struct i2c_smbus_ioctl_data *request, unsigned to, union i2c_smbus_data *data) {
    blemu *client = bench();
    bool reads = request->read_write == I2C_SMBUS_READ;
    uint8_t reg = request->command, *block = data->block + 1, length = data->block[0], count = 0;
    blemu_status status;
    switch (request->size) {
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

static size_t data_size(const struct i2c_smbus_ioctl_data *request) {
    switch (request->size) {
    case I2C_SMBUS_QUICK: return 0;
    case I2C_SMBUS_BYTE: return request->read_write == I2C_SMBUS_READ ? 1 : 0;
    case I2C_SMBUS_BYTE_DATA: return 1;
    case I2C_SMBUS_WORD_DATA:
    case I2C_SMBUS_PROC_CALL: return 2;
    default: return sizeof(union i2c_smbus_data);
    }
}

static long smbus(const struct client *client, const struct call *call, uint64_t argument) {
    struct i2c_smbus_ioctl_data request;
    union i2c_smbus_data data = {.block = {0}};
    if (copy_in(call, &request, argument, sizeof request)) return -EFAULT;
    if (request.size > I2C_SMBUS_I2C_BLOCK_DATA || request.read_write > I2C_SMBUS_READ) return -EINVAL;
    size_t size = data_size(&request);
    bool reads = request.read_write == I2C_SMBUS_READ;
    bool both_ways = request.size == I2C_SMBUS_PROC_CALL || request.size == I2C_SMBUS_BLOCK_PROC_CALL;
    bool gives_data = !reads || both_ways || request.size == I2C_SMBUS_I2C_BLOCK_DATA;
    if (size > 0 && !request.data) return -EINVAL;
    if (gives_data && copy_in(call, &data, (uint64_t)request.data, size)) return -EFAULT;
    if (reads && request.size == I2C_SMBUS_I2C_BLOCK_BROKEN) data.block[0] = I2C_SMBUS_BLOCK_MAX;
    if (size == sizeof data && gives_data && !is_block_count(data.block[0])) return -EINVAL;
    if (client->ten_bit) return -EAFNOSUPPORT;

    struct tries tries = {0, 0};
    int result;
    do result = smbus_once(&request, (client->address & LAST_ADDRESS) | (client->pec ? BLEMU_PEC : 0), &data);
    while (should_retry(result, &tries));
    return result == 0 && (reads || both_ways) ? copy_out(call, (uint64_t)request.data, &data, size) : result;
}

static long control(struct file *file, struct call *call, unsigned request, uint64_t argument) {
    struct client *client = (struct client *)file;
    unsigned long functions = I2C_FUNC_SMBUS_EMUL | I2C_FUNC_SMBUS_READ_BLOCK_DATA | I2C_FUNC_SMBUS_BLOCK_PROC_CALL |
                              (adapter.smbus_only ? 0 : I2C_FUNC_I2C);
    switch (request) {
    case I2C_SLAVE:
    case I2C_SLAVE_FORCE:
        if (argument > (client->ten_bit ? LAST_TEN_BIT_ADDRESS : LAST_ADDRESS)) return -EINVAL;
        if (request == I2C_SLAVE && argument <= LAST_ADDRESS && adapter.claimed[argument]) return -EBUSY;
        client->address = (uint16_t)argument;
        return 0;
    case I2C_TENBIT: client->ten_bit = argument; return 0;
    case I2C_PEC: client->pec = argument; return 0;
    case I2C_FUNCS: return copy_out(call, argument, &functions, sizeof functions);
    case I2C_RDWR: return combined(call, argument);
    case I2C_SMBUS: return smbus(client, call, argument);
    case I2C_RETRIES:
    case I2C_TIMEOUT:
        if (argument > INT_MAX) return -EINVAL;
        if (request == I2C_RETRIES) adapter.retries = argument;
        if (request == I2C_TIMEOUT) adapter.timeout = (nanos)argument * 10 * MILLISECOND;
        return 0;
    default: return -ENOTTY;
    }
}

static long open_bus(const struct node *node, struct call *call, int flags) {
    static const struct file_type type = {
        .carrier = PACKETS, .most_bytes = MAX_MESSAGE, .read = read_bytes, .write = write_bytes, .ioctl = control};
    struct file *file = file_new(&type, sizeof(struct client), flags, node->name);
    return file ? file_give(file, call, flags & O_CLOEXEC, 0, "") : -errno;
}

void i2c_set_up(int bus, int address_nack, int data_nack, bool smbus_only) {
    char name[16], folder[64], number[32];
    adapter.number = bus;
    adapter.address_nack = address_nack;
    adapter.data_nack = data_nack;
    adapter.smbus_only = smbus_only;
    adapter.timeout = SECOND;
    snprintf(name, sizeof name, "i2c-%d", bus);
    snprintf(number, sizeof number, "%d:%d", I2C_MAJOR, bus);
    struct node device = {.mode = S_IFCHR | 0666, .number = makedev(I2C_MAJOR, (unsigned)bus), .open = open_bus};
    tree_claim(tree_add_node("/dev", name, device)->name, false);
    snprintf(folder, sizeof folder, "/sys/class/i2c-dev/%s", name);
    tree_claim(folder, true);
    tree_add_file(folder, "name", "blemu");
    tree_add_file(folder, "dev", number);
    snprintf(folder, sizeof folder, DEVICES "/%s", name);
    tree_claim(folder, true);
    tree_add_file(folder, "name", "blemu");
    snprintf(folder, sizeof folder, DEVICES "/%s/i2c-dev/%s", name, name);
    tree_add_file(folder, "dev", number);
}

void i2c_add_chip(unsigned address, const char *part, bool is_claimed) {
    char folder[64], text[96];
    adapter.claimed[address & LAST_ADDRESS] = is_claimed;
    snprintf(folder, sizeof folder, DEVICES "/%d-%04x", adapter.number, address);
    tree_claim(folder, true);
    tree_add_file(folder, "name", part);
    snprintf(text, sizeof text, "i2c:%s", part);
    tree_add_file(folder, "modalias", text);
    if (!is_claimed) return;
    snprintf(text, sizeof text, "../../drivers/%s", part);
    tree_add_link(folder, "driver", text);
    snprintf(text, sizeof text, "/sys/bus/i2c/drivers/%s", part);
    tree_claim(text, false);
    tree_add_file(text, "uevent", "");
}
