#include "devices/gpio_v2.h"

#include "devices/gpio_requests.h"
#include "time/bench.h"

#include <stddef.h>
#include <sys/ioctl.h>

enum { EVENTS_PER_LINE = 16, MOST_EVENTS = GPIO_V2_LINES_MAX * EVENTS_PER_LINE };

static bool is_padding(const uint32_t words[5]) { return !(words[0] | words[1] | words[2] | words[3] | words[4]); }

/* The first attribute of a kind that covers a line is the one that counts. */
static const struct gpio_v2_line_attribute *attribute(const struct gpio_v2_line_config *config, uint32_t id,
                                                      uint32_t index) {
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

static long access_values(const struct request *request, const struct call *call, uint64_t argument, bool set) {
    struct gpio_v2_line_values values;
    uint64_t bits;
    if (copy_in(call, &values, argument, sizeof values)) return -EFAULT;
    if (!(values.mask << (GPIO_V2_LINES_MAX - request->count))) return -EINVAL;
    if (set) return request_set(request, values.mask, values.bits);
    int result = request_get(request, values.mask, &bits);
    values.bits = bits;
    return result < 0 ? result : copy_out(call, argument, &values, sizeof values);
}

static long reconfigure(const struct request *request, const struct call *call, uint64_t argument) {
    struct gpio_v2_line_config config;
    struct line_config configs[GPIO_V2_LINES_MAX];
    if (copy_in(call, &config, argument, sizeof config)) return -EFAULT;
    int result = translate(&config, request->count, configs);
    return result < 0 ? result : request_configure(request, configs);
}

static long control(struct file *file, struct call *call, unsigned command, uint64_t argument) {
    const struct request *request = (struct request *)file;
    switch (command) {
    case GPIO_V2_LINE_GET_VALUES_IOCTL: return access_values(request, call, argument, false);
    case GPIO_V2_LINE_SET_VALUES_IOCTL: return access_values(request, call, argument, true);
    case GPIO_V2_LINE_SET_CONFIG_IOCTL: return reconfigure(request, call, argument);
    default: return -EINVAL;
    }
}

static void report_edge(struct line *line, bool rising) {
    struct request *request = line->owner;
    struct gpio_v2_line_event event = {
        .timestamp_ns = (uint64_t)(bench_peek() + (line->flags & REALTIME_STAMPS ? clock_offset(CLOCK_REALTIME) : 0)),
        .id = rising ? GPIO_V2_LINE_EVENT_RISING_EDGE : GPIO_V2_LINE_EVENT_FALLING_EDGE,
        .offset = offset_of(line),
        .seqno = ++request->sequence,
        .line_seqno = ++line->sequence};
    file_post(&request->file, &event, request->capacity, true);
}

long gpio_v2_request_lines(struct call *call, uint64_t argument) {
    static const struct file_type type = {.carrier = EVENTS, .ioctl = control, .release = request_release};
    struct gpio_v2_line_request given;
    struct line_config configs[GPIO_V2_LINES_MAX];
    if (copy_in(call, &given, argument, sizeof given)) return -EFAULT;
    if (given.num_lines == 0 || given.num_lines > GPIO_V2_LINES_MAX || !is_padding(given.padding)) return -EINVAL;
    int result = translate(&given.config, given.num_lines, configs);
    if (result < 0) return result;
    /* The kernel's queues are a power of two long. */
    uint32_t asked = given.event_buffer_size ? given.event_buffer_size : given.num_lines * EVENTS_PER_LINE,
             capacity = 2;
    while (capacity < asked && capacity < MOST_EVENTS) capacity *= 2;
    return request_open(call, &(struct wanted_lines){&type, given.offsets, configs, given.num_lines, given.consumer,
                                                     capacity, sizeof(struct gpio_v2_line_event), report_edge,
                                                     argument + offsetof(struct gpio_v2_line_request, fd)});
}
