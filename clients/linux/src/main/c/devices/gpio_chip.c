#include "devices/gpio_chip.h"

#include "devices/gpio_requests.h"
#include "devices/gpio_v1.h"
#include "devices/gpio_v2.h"
#include "files/tree.h"
#include "time/bench.h"

#include <sys/ioctl.h>
#include <sys/sysmacros.h>

/* The major number is from the range that Linux leaves for local use, so no real device is hidden. */
#define NUMBER "120:0"
enum { GPIO_MAJOR = 120, QUEUED_CHANGES = 32 };

struct chip {
    struct file file;
    /* The version in which it watches lines, or 0. */
    int abi;
    bool watched[MAX_LINES];
};

static struct gpio_v2_line_info describe(uint32_t offset) {
    const struct line *line = &lines[offset];
    struct gpio_v2_line_info info = {.offset = offset,
                                     .flags = line->flags | (line->on_edge ? GPIO_V2_LINE_FLAG_USED : 0)};
    memcpy(info.name, line->name, sizeof info.name);
    memcpy(info.consumer, line->consumer, sizeof info.consumer);
    if (line->debounce_us) {
        info.attrs[0].id = GPIO_V2_LINE_ATTR_ID_DEBOUNCE;
        info.attrs[info.num_attrs++].debounce_period_us = line->debounce_us;
    }
    return info;
}

static struct gpioline_info describe_v1(uint32_t offset) {
    struct gpio_v2_line_info full = describe(offset);
    struct gpioline_info info = {.line_offset = offset, .flags = gpio_v1_info_flags(full.flags)};
    memcpy(info.name, full.name, sizeof info.name);
    memcpy(info.consumer, full.consumer, sizeof info.consumer);
    return info;
}

static int look_up(struct chip *chip, uint32_t offset, bool watch, int abi) {
    if (offset >= line_count) return -EINVAL;
    if (!watch) return 0;
    if (chip->abi && chip->abi != abi) return -EPERM;
    if (chip->watched[offset]) return -EBUSY;
    chip->abi = abi;
    chip->file.event_size = abi == 1 ? sizeof(struct gpioline_info_changed) : sizeof(struct gpio_v2_line_info_changed);
    chip->watched[offset] = true;
    return 0;
}

static long line_info_v1(struct chip *chip, const struct call *call, uint64_t argument, bool watch) {
    struct gpioline_info info;
    int result = copy_in(call, &info, argument, sizeof info);
    if (result < 0 || (result = look_up(chip, info.line_offset, watch, 1)) < 0) return result;
    info = describe_v1(info.line_offset);
    return copy_out(call, argument, &info, sizeof info);
}

static long line_info_v2(struct chip *chip, const struct call *call, uint64_t argument, bool watch) {
    struct gpio_v2_line_info info;
    if (copy_in(call, &info, argument, sizeof info)) return -EFAULT;
    if (info.padding[0] | info.padding[1] | info.padding[2] | info.padding[3]) return -EINVAL;
    int result = look_up(chip, info.offset, watch, 2);
    if (result < 0) return result;
    info = describe(info.offset);
    return copy_out(call, argument, &info, sizeof info);
}

static long unwatch(struct chip *chip, const struct call *call, uint64_t argument) {
    uint32_t offset;
    if (copy_in(call, &offset, argument, sizeof offset)) return -EFAULT;
    if (offset >= line_count) return -EINVAL;
    if (!chip->watched[offset]) return -EBUSY;
    chip->watched[offset] = false;
    return 0;
}

static long control(struct file *file, struct call *call, unsigned command, uint64_t argument) {
    struct chip *chip = (struct chip *)file;
    struct gpiochip_info info = {.name = "gpiochip0", .label = "blemu", .lines = line_count};
    switch (command) {
    case GPIO_GET_CHIPINFO_IOCTL: return copy_out(call, argument, &info, sizeof info);
    case GPIO_GET_LINEINFO_IOCTL: return line_info_v1(chip, call, argument, false);
    case GPIO_GET_LINEINFO_WATCH_IOCTL: return line_info_v1(chip, call, argument, true);
    case GPIO_V2_GET_LINEINFO_IOCTL: return line_info_v2(chip, call, argument, false);
    case GPIO_V2_GET_LINEINFO_WATCH_IOCTL: return line_info_v2(chip, call, argument, true);
    case GPIO_GET_LINEINFO_UNWATCH_IOCTL: return unwatch(chip, call, argument);
    case GPIO_GET_LINEHANDLE_IOCTL: return gpio_v1_request_handle(call, argument);
    case GPIO_GET_LINEEVENT_IOCTL: return gpio_v1_request_events(call, argument);
    case GPIO_V2_GET_LINE_IOCTL: return gpio_v2_request_lines(call, argument);
    default: return -EINVAL;
    }
}

static const struct file_type CHIP = {.carrier = EVENTS, .ioctl = control};

static void report_change(const struct line *line, uint32_t change) {
    uint32_t offset = offset_of(line);
    EACH_FILE(file, &CHIP) {
        const struct chip *chip = (struct chip *)file;
        if (!chip->watched[offset]) continue;
        struct gpioline_info_changed old = {
            .info = describe_v1(offset), .timestamp = (uint64_t)bench_now(), .event_type = change};
        struct gpio_v2_line_info_changed new = {
            .info = describe(offset), .timestamp_ns = old.timestamp, .event_type = change};
        file_post(file, chip->abi == 1 ? (void *)&old : &new, QUEUED_CHANGES, false);
    }
}

static long open_chip(const struct node *node, struct call *call, int flags) {
    struct file *file = file_new(&CHIP, sizeof(struct chip), flags, node->name);
    if (!file) return -errno;
    file->event_size = sizeof(struct gpioline_info_changed);
    return file_give(file, call, flags & O_CLOEXEC, 0, "");
}

void gpio_chip_set_up(bool reverts) {
    lines_set_up(reverts, report_change, requests_wake);
    tree_claim(tree_add_node("/dev", "gpiochip0",
                             (struct node){.mode = S_IFCHR | 0666, .number = makedev(GPIO_MAJOR, 0), .open = open_chip})
                   ->name,
               false);
    tree_claim("/sys/bus/gpio/devices/gpiochip0", true);
    tree_add_file("/sys/bus/gpio/devices/gpiochip0", "dev", NUMBER);
    /* libgpiod 2 knows a GPIO chip by where this link leads. */
    tree_claim("/sys/dev/char/" NUMBER, false);
    tree_add_link("/sys/dev/char/" NUMBER, "subsystem", "../../../bus/gpio");
}
