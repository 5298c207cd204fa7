/* The ioctls of /dev/gpiochip0 that describe it and its lines. */
#include "preload.h"

#include <sys/ioctl.h>

enum { QUEUED_CHANGES = 32 };

static struct gpio_v2_line_info describe(uint32_t offset) {
    const struct line *line = &state->lines[offset];
    struct gpio_v2_line_info info = {.offset = offset, .flags = line->flags | (line->owner ? GPIO_V2_LINE_FLAG_USED : 0)};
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

void gpio_chip_notify(uint32_t offset, uint32_t change) {
    EACH_HANDLE(chip) {
        if (chip->kind != GPIO_CHIP || !chip->chip.watched[offset]) continue;
        clock_sync();
        uint64_t now = (uint64_t)clock_peek();
        if (chip->chip.abi == 1) {
            struct gpioline_info_changed event = {.info = describe_v1(offset), .timestamp = now, .event_type = change};
            handle_post(chip, &event, sizeof event, QUEUED_CHANGES, false);
        } else {
            struct gpio_v2_line_info_changed event = {.info = describe(offset), .timestamp_ns = now, .event_type = change};
            handle_post(chip, &event, sizeof event, QUEUED_CHANGES, false);
        }
    }
}

static int look_up(struct handle *chip, uint32_t offset, bool watch, int abi) {
    if (offset >= state->line_count) return -EINVAL;
    if (!watch) return 0;
    if (chip->chip.abi && chip->chip.abi != abi) return -EPERM;
    if (chip->chip.watched[offset]) return -EBUSY;
    chip->chip.abi = abi;
    chip->chip.watched[offset] = true;
    return 0;
}

static long line_info_v1(struct handle *chip, void *argument, bool watch) {
    struct gpioline_info info;
    int result = copy_in(&info, argument, sizeof info);
    if (result < 0 || (result = look_up(chip, info.line_offset, watch, 1)) < 0) return result;
    info = describe_v1(info.line_offset);
    return copy_out(argument, &info, sizeof info);
}

static long line_info_v2(struct handle *chip, void *argument, bool watch) {
    struct gpio_v2_line_info info;
    if (copy_in(&info, argument, sizeof info)) return -EFAULT;
    if (info.padding[0] | info.padding[1] | info.padding[2] | info.padding[3]) return -EINVAL;
    int result = look_up(chip, info.offset, watch, 2);
    if (result < 0) return result;
    info = describe(info.offset);
    return copy_out(argument, &info, sizeof info);
}

static long unwatch(struct handle *chip, const void *argument) {
    uint32_t offset;
    if (copy_in(&offset, argument, sizeof offset)) return -EFAULT;
    if (offset >= state->line_count) return -EINVAL;
    if (!chip->chip.watched[offset]) return -EBUSY;
    chip->chip.watched[offset] = false;
    return 0;
}

long gpio_chip_ioctl(struct handle *chip, unsigned request, void *argument) {
    struct gpiochip_info info = {.name = "gpiochip0", .label = "blemu", .lines = state->line_count};
    handles_reap();
    switch (request) {
    case GPIO_GET_CHIPINFO_IOCTL: return copy_out(argument, &info, sizeof info);
    case GPIO_GET_LINEINFO_IOCTL: return line_info_v1(chip, argument, false);
    case GPIO_GET_LINEINFO_WATCH_IOCTL: return line_info_v1(chip, argument, true);
    case GPIO_V2_GET_LINEINFO_IOCTL: return line_info_v2(chip, argument, false);
    case GPIO_V2_GET_LINEINFO_WATCH_IOCTL: return line_info_v2(chip, argument, true);
    case GPIO_GET_LINEINFO_UNWATCH_IOCTL: return unwatch(chip, argument);
    case GPIO_GET_LINEHANDLE_IOCTL:
    case GPIO_GET_LINEEVENT_IOCTL: return gpio_v1_ioctl(chip, request, argument);
    case GPIO_V2_GET_LINE_IOCTL: return gpio_v2_ioctl(chip, request, argument);
    default: return -EINVAL;
    }
}
