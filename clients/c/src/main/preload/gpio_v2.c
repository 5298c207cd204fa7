/* Version 2 of the GPIO character device: line requests. */
#include "preload.h"

#include <sys/ioctl.h>

enum { EVENTS_PER_LINE = 16, MOST_EVENTS = GPIO_V2_LINES_MAX * EVENTS_PER_LINE };

static bool is_padding(const uint32_t words[5]) { return !(words[0] | words[1] | words[2] | words[3] | words[4]); }

/* The first attribute of a kind that covers a line is the one that counts. */
static const struct gpio_v2_line_attribute *attribute(const struct gpio_v2_line_config *config, uint32_t id, uint32_t index) {
    for (uint32_t i = 0; i < config->num_attrs; i++) {
        if (config->attrs[i].attr.id == id && config->attrs[i].mask >> index & 1) return &config->attrs[i].attr;
    }
    return NULL;
}

static int translate(const struct gpio_v2_line_config *config, uint32_t count, struct line_config *configs) {
    if (config->num_attrs > GPIO_V2_LINE_NUM_ATTRS_MAX || !is_padding(config->padding)) return -EINVAL;
    for (uint32_t i = 0; i < count; i++) {
        const struct gpio_v2_line_attribute *flags = attribute(config, GPIO_V2_LINE_ATTR_ID_FLAGS, i),
                                            *values = attribute(config, GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES, i),
                                            *debounce = attribute(config, GPIO_V2_LINE_ATTR_ID_DEBOUNCE, i);
        configs[i] = (struct line_config){.flags = flags ? flags->flags : config->flags,
                                          .debounce_us = debounce ? debounce->debounce_period_us : 0,
                                          .value = values && values->values >> i & 1};
        int result = lines_check_flags(configs[i].flags);
        if (result < 0) return result;
        if (debounce && !(configs[i].flags & GPIO_V2_LINE_FLAG_INPUT)) return -EINVAL;
    }
    return 0;
}

static long request_lines(struct gpio_v2_line_request *theirs) {
    struct gpio_v2_line_request request;
    struct line_config configs[GPIO_V2_LINES_MAX];
    if (copy_in(&request, theirs, sizeof request)) return -EFAULT;
    if (request.num_lines == 0 || request.num_lines > GPIO_V2_LINES_MAX || !is_padding(request.padding)) return -EINVAL;
    int result = translate(&request.config, request.num_lines, configs);
    if (result < 0) return result;
    /* The kernel's queues are a power of two long. */
    uint32_t asked = request.event_buffer_size ? request.event_buffer_size : request.num_lines * EVENTS_PER_LINE, capacity = 2;
    while (capacity < asked && capacity < MOST_EVENTS) capacity *= 2;
    return lines_request(GPIO_LINES_V2, request.offsets, configs, request.num_lines, request.consumer, capacity, &theirs->fd);
}

static long access_values(const struct handle *handle, void *argument, bool set) {
    struct gpio_v2_line_values values;
    uint64_t bits;
    if (copy_in(&values, argument, sizeof values)) return -EFAULT;
    if (!(values.mask << (GPIO_V2_LINES_MAX - handle->lines.count))) return -EINVAL;
    if (set) return lines_set(handle, values.mask, values.bits);
    int result = lines_get(handle, values.mask, &bits);
    values.bits = bits;
    return result < 0 ? result : copy_out(argument, &values, sizeof values);
}

static long reconfigure(const struct handle *handle, const void *argument) {
    struct gpio_v2_line_config config;
    struct line_config configs[GPIO_V2_LINES_MAX];
    if (copy_in(&config, argument, sizeof config)) return -EFAULT;
    int result = translate(&config, handle->lines.count, configs);
    return result < 0 ? result : lines_configure(handle, configs);
}

long gpio_v2_ioctl(struct handle *handle, unsigned request, void *argument) {
    if (handle->kind == GPIO_CHIP) return request_lines(argument);
    switch (request) {
    case GPIO_V2_LINE_GET_VALUES_IOCTL: return access_values(handle, argument, false);
    case GPIO_V2_LINE_SET_VALUES_IOCTL: return access_values(handle, argument, true);
    case GPIO_V2_LINE_SET_CONFIG_IOCTL: return reconfigure(handle, argument);
    default: return -EINVAL;
    }
}
