/* Version 1 of the GPIO character device: line handles and line events. */
#include "preload.h"

#include <sys/ioctl.h>

enum { QUEUED_EVENTS = 16 };

static const struct {
    uint32_t request, info;
    uint64_t v2;
} FLAGS[] = {
    {0, GPIOLINE_FLAG_KERNEL, GPIO_V2_LINE_FLAG_USED},
    {GPIOHANDLE_REQUEST_INPUT, 0, GPIO_V2_LINE_FLAG_INPUT},
    {GPIOHANDLE_REQUEST_OUTPUT, GPIOLINE_FLAG_IS_OUT, GPIO_V2_LINE_FLAG_OUTPUT},
    {GPIOHANDLE_REQUEST_ACTIVE_LOW, GPIOLINE_FLAG_ACTIVE_LOW, GPIO_V2_LINE_FLAG_ACTIVE_LOW},
    {GPIOHANDLE_REQUEST_OPEN_DRAIN, GPIOLINE_FLAG_OPEN_DRAIN, GPIO_V2_LINE_FLAG_OPEN_DRAIN},
    {GPIOHANDLE_REQUEST_OPEN_SOURCE, GPIOLINE_FLAG_OPEN_SOURCE, GPIO_V2_LINE_FLAG_OPEN_SOURCE},
    {GPIOHANDLE_REQUEST_BIAS_PULL_UP, GPIOLINE_FLAG_BIAS_PULL_UP, GPIO_V2_LINE_FLAG_BIAS_PULL_UP},
    {GPIOHANDLE_REQUEST_BIAS_PULL_DOWN, GPIOLINE_FLAG_BIAS_PULL_DOWN, GPIO_V2_LINE_FLAG_BIAS_PULL_DOWN},
    {GPIOHANDLE_REQUEST_BIAS_DISABLE, GPIOLINE_FLAG_BIAS_DISABLE, GPIO_V2_LINE_FLAG_BIAS_DISABLED},
};

uint32_t gpio_v1_info_flags(uint64_t flags) {
    uint32_t info = 0;
    for (unsigned i = 0; i < COUNT(FLAGS); i++) info |= flags & FLAGS[i].v2 ? FLAGS[i].info : 0;
    return info;
}

static int translate(uint32_t asked, const uint8_t *values, uint32_t count, struct line_config *configs) {
    uint64_t flags = 0;
    for (unsigned i = 0; i < COUNT(FLAGS); i++) {
        flags |= asked & FLAGS[i].request ? FLAGS[i].v2 : 0;
        asked &= ~FLAGS[i].request;
    }
    for (uint32_t i = 0; i < count; i++) configs[i] = (struct line_config){.flags = flags, .value = values[i]};
    return asked ? -EINVAL : lines_check_flags(flags);
}

static long request_handle(struct gpiohandle_request *theirs) {
    struct gpiohandle_request request;
    struct line_config configs[GPIOHANDLES_MAX];
    if (copy_in(&request, theirs, sizeof request)) return -EFAULT;
    if (request.lines == 0 || request.lines > GPIOHANDLES_MAX) return -EINVAL;
    if (translate(request.flags, request.default_values, request.lines, configs)) return -EINVAL;
    return lines_request(GPIO_HANDLE_V1, request.lineoffsets, configs, request.lines, request.consumer_label, 0, &theirs->fd);
}

static long request_events(struct gpioevent_request *theirs) {
    struct gpioevent_request request;
    struct line_config config;
    if (copy_in(&request, theirs, sizeof request)) return -EFAULT;
    if (request.eventflags & ~GPIOEVENT_REQUEST_BOTH_EDGES) return -EINVAL;
    if (translate(request.handleflags | GPIOHANDLE_REQUEST_INPUT, &(uint8_t){0}, 1, &config)) return -EINVAL;
    if (request.eventflags & GPIOEVENT_REQUEST_RISING_EDGE) config.flags |= GPIO_V2_LINE_FLAG_EDGE_RISING;
    if (request.eventflags & GPIOEVENT_REQUEST_FALLING_EDGE) config.flags |= GPIO_V2_LINE_FLAG_EDGE_FALLING;
    return lines_request(GPIO_EVENT_V1, &request.lineoffset, &config, 1, request.consumer_label, QUEUED_EVENTS, &theirs->fd);
}

static long get_values(const struct handle *handle, void *argument) {
    struct gpiohandle_data data = {{0}};
    uint64_t bits;
    int result = lines_get(handle, UINT64_MAX, &bits);
    for (uint32_t i = 0; i < handle->lines.count; i++) data.values[i] = bits >> i & 1;
    return result < 0 ? result : copy_out(argument, &data, sizeof data);
}

static long set_values(const struct handle *handle, const void *argument) {
    struct gpiohandle_data data;
    uint64_t bits = 0;
    if (copy_in(&data, argument, sizeof data)) return -EFAULT;
    for (uint32_t i = 0; i < handle->lines.count; i++) bits |= (uint64_t)(data.values[i] != 0) << i;
    return lines_set(handle, UINT64_MAX, bits);
}

static long set_config(const struct handle *handle, const void *argument) {
    struct gpiohandle_config config;
    struct line_config configs[GPIOHANDLES_MAX];
    if (copy_in(&config, argument, sizeof config)) return -EFAULT;
    if (!(config.flags & (GPIOHANDLE_REQUEST_INPUT | GPIOHANDLE_REQUEST_OUTPUT))) return -EINVAL;
    int result = translate(config.flags, config.default_values, handle->lines.count, configs);
    return result < 0 ? result : lines_configure(handle, configs);
}

long gpio_v1_ioctl(struct handle *handle, unsigned request, void *argument) {
    if (handle->kind == GPIO_CHIP) {
        return request == GPIO_GET_LINEHANDLE_IOCTL ? request_handle(argument) : request_events(argument);
    }
    if (request == GPIOHANDLE_GET_LINE_VALUES_IOCTL) return get_values(handle, argument);
    if (handle->kind == GPIO_EVENT_V1) return -EINVAL;
    if (request == GPIOHANDLE_SET_LINE_VALUES_IOCTL) return set_values(handle, argument);
    return request == GPIOHANDLE_SET_CONFIG_IOCTL ? set_config(handle, argument) : -EINVAL;
}
