/*
 * /sys/class/pwm/pwmchip0, after Linux's drivers/pwm/sysfs.c.
 *
 * Each attribute is a real file that holds its value, so reading needs no help. Opening one for writing gives a handle.
 * libc's own streams write to that without passing through us, as with a shell's `echo 1 > enable`; those bytes land in
 * the handle's file, and pwm_collect() acts on them before anything else can happen.
 */
#include "preload.h"

#include <ctype.h>
#include <inttypes.h>

#define CHIP "/sys/class/pwm/pwmchip0"

enum name { EXPORT_CHANNEL, UNEXPORT_CHANNEL, PERIOD, DUTY_CYCLE, ENABLE, POLARITY, NAME_COUNT };
static const char *const NAMES[NAME_COUNT] = {"export", "unexport", "period", "duty_cycle", "enable", "polarity"};
enum { MAX_VALUE = 64 };

static int name_of(const char *text) {
    int name = 0;
    while (name < NAME_COUNT && strcmp(NAMES[name], text) != 0) name++;
    return name;
}

bool pwm_is_attribute(const char *name) { return name_of(name) < NAME_COUNT; }

static const char *path_of(int channel, const char *file, char path[MAX_PATH]) {
    snprintf(path, MAX_PATH, "%s/tree" CHIP "/pwm%d/%s", session, channel, file);
    return path;
}

static int format(const struct channel *channel, int name, char text[MAX_VALUE]) {
    if (name == POLARITY) return snprintf(text, MAX_VALUE, "%s\n", channel->inversed ? "inversed" : "normal");
    return snprintf(text, MAX_VALUE, "%" PRIu64 "\n",
                    name == PERIOD ? channel->period : name == DUTY_CYCLE ? channel->duty : channel->enabled);
}

static int publish(int channel, int name) {
    char path[MAX_PATH], text[MAX_VALUE];
    int length = format(&state->channels[channel], name, text);
    int fd = open(path_of(channel, NAMES[name], path), O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
    if (fd < 0) return -errno;
    fchmod(fd, 0666);
    bool written = write(fd, text, (size_t)length) == length && ftruncate(fd, length) == 0;
    close(fd);
    return written ? 0 : -EIO;
}

static int export_channel(uint64_t number, bool exported) {
    char path[MAX_PATH];
    int channel = (int)number, result = 0;
    if (number >= state->channel_count) return -ENODEV;
    if (state->channels[channel].exported == exported) return exported ? -EBUSY : -ENODEV;
    if (exported && (mkdir(path_of(channel, "", path), 0777) != 0 || chmod(path, 0777) != 0)) return -errno;
    for (int name = PERIOD; name < NAME_COUNT && result == 0; name++) {
        result = exported ? publish(channel, name) : unlink(path_of(channel, NAMES[name], path)) == 0 ? 0 : -errno;
    }
    if (!exported) rmdir(path_of(channel, "", path));
    state->channels[channel].exported = exported;
    return result;
}

/* The numbers are printed as integers, because the program's locale may have a decimal comma. */
static int drive(const struct channel *channel) {
    char wave[MAX_VALUE];
    uint64_t active = channel->enabled ? channel->duty : 0, high = channel->inversed ? channel->period - active : active;
    if (!*channel->signal) return 0;
    uint64_t nanohertz = (uint64_t)(SECOND * SECOND) / channel->period;
    uint64_t billionths = (uint64_t)((unsigned __int128)high * SECOND / channel->period);
    snprintf(wave, sizeof wave, "pwm %" PRIu64 ".%09" PRIu64 "Hz 0.%09" PRIu64, nanohertz / SECOND, nanohertz % SECOND,
             billionths);
    return answered(blemu_set(server(), channel->signal, high == 0 ? "low" : high == channel->period ? "high" : wave));
}

/* As kstrtou64(): any base, no blanks, and nothing after the digits. */
static int parse(const char *text, uint64_t *number) {
    char *end;
    text += *text == '+';
    if (!isdigit((unsigned char)*text)) return -EINVAL;
    errno = 0;
    *number = strtoull(text, &end, 0);
    return errno ? -ERANGE : *end ? -EINVAL : 0;
}

static int store(int index, int name, const char *text) {
    uint64_t number = 0;
    int result = name == POLARITY ? 0 : parse(text, &number);
    if (result < 0) return result;
    if (name < PERIOD) return export_channel(number, name == EXPORT_CHANNEL);

    struct channel *channel = &state->channels[index], next = *channel;
    if (!channel->exported) return -ENODEV;
    if (name == PERIOD) next.period = number;
    if (name == DUTY_CYCLE) next.duty = number;
    if (name == ENABLE) next.enabled = number;
    if (name == POLARITY) next.inversed = strcmp(text, "inversed") == 0;
    if ((name == ENABLE && number > 1) || (name == POLARITY && !next.inversed && strcmp(text, "normal") != 0)) return -EINVAL;
    if (next.period == 0 || next.duty > next.period) return -EINVAL;
    bool same = next.period == channel->period && next.duty == channel->duty && next.enabled == channel->enabled &&
                next.inversed == channel->inversed;
    /* Until it is first enabled, a channel leaves its pin as the board has it. */
    if (!same && (next.enabled || channel->enabled) && (result = drive(&next)) < 0) return result;
    *channel = next;
    return publish(index, name);
}

long pwm_store(const struct handle *attribute, const void *bytes, size_t count) {
    char text[MAX_VALUE] = "";
    if (count == 0) return 0;
    if (state->lost) return -ENODEV;
    if (copy_in(text, bytes, count < MAX_VALUE ? count : MAX_VALUE - 1)) return -EFAULT;
    size_t length = strlen(text);
    if (length == MAX_VALUE - 1) return -EINVAL;
    if (length > 0 && text[length - 1] == '\n') text[length - 1] = '\0';
    int result = store(attribute->attribute.channel, attribute->attribute.name, text);
    return result < 0 ? result : (long)count;
}

/* A negative offset stands for the file's own. */
long pwm_show(struct handle *attribute, void *bytes, size_t count, off_t offset) {
    char text[MAX_VALUE];
    const struct channel *channel = &state->channels[attribute->attribute.channel];
    if (!channel->exported) return -ENODEV;
    off_t length = format(channel, attribute->attribute.name, text);
    off_t from = earlier(offset < 0 ? attribute->attribute.read : offset, length);
    if (count > (size_t)(length - from)) count = (size_t)(length - from);
    if (copy_out(bytes, text + from, count)) return -EFAULT;
    if (offset < 0) attribute->attribute.read += (off_t)count;
    return (long)count;
}

int pwm_open(const struct place *place, int flags) {
    struct handle *attribute;
    int name = name_of(basename(place->name)), mode = flags & O_ACCMODE;
    if (access(place->real, F_OK) != 0) return -errno;
    if (name < PERIOD && mode != O_WRONLY) return -EACCES;
    if (mode == O_RDONLY) {
        int fd = open(place->real, flags & ~(O_CREAT | O_TRUNC), 0);
        return fd < 0 ? -errno : fd;
    }
    int fd = handle_open(PWM_ATTRIBUTE, flags, &attribute);
    if (fd < 0) return fd;
    attribute->attribute.name = name;
    attribute->attribute.channel = name < PERIOD ? 0 : atoi(place->name + strlen(CHIP "/pwm"));
    return fd;
}

/* Takes each line as one write. Gives the last error. */
int pwm_collect(void) {
    int error = 0;
    EACH_HANDLE(handle) {
        char text[MAX_VALUE];
        int fd = handle->kind == PWM_ATTRIBUTE ? handle_reopen(handle) : -1;
        if (fd < 0) continue;
        for (ssize_t count; (count = pread(fd, text, sizeof text, handle->attribute.collected)) > 0;) {
            const char *newline = memchr(text, '\n', (size_t)count);
            if (newline) count = newline + 1 - text;
            handle->attribute.collected += count;
            long result = pwm_store(handle, text, (size_t)count);
            if (result < 0) error = (int)result;
        }
        close(fd);
    }
    return error;
}
