#include "devices/gpio_v1.h"

#include "devices/gpio_requests.h"
#include "time/bench.h"

#include <stddef.h>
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

static long get_values(struct file *file, struct call *call, unsigned command, uint64_t argument) {
    const struct request *request = (struct request *)file;
    struct gpiohandle_data data = {{0}};
    uint64_t bits = 0;
    int result = command == GPIOHANDLE_GET_LINE_VALUES_IOCTL ? request_get(request, UINT64_MAX, &bits) : -EINVAL;
    for (uint32_t i = 0; i < request->count; i++) data.values[i] = bits >> i & 1;
    return result < 0 ? result : copy_out(call, argument, &data, sizeof data);
}

static long set_values(const struct request *request, const struct call *call, uint64_t argument) {
    struct gpiohandle_data data;
    uint64_t bits = 0;
    if (copy_in(call, &data, argument, sizeof data)) return -EFAULT;
    for (uint32_t i = 0; i < request->count; i++) bits |= (uint64_t)(data.values[i] != 0) << i;
    return request_set(request, UINT64_MAX, bits);
}

static long set_config(const struct request *request, const struct call *call, uint64_t argument) {
    struct gpiohandle_config config;
    struct line_config configs[GPIOHANDLES_MAX];
    if (copy_in(call, &config, argument, sizeof config)) return -EFAULT;
    if (!(config.flags & (GPIOHANDLE_REQUEST_INPUT | GPIOHANDLE_REQUEST_OUTPUT))) return -EINVAL;
    int result = translate(config.flags, config.default_values, request->count, configs);
    return result < 0 ? result : request_configure(request, configs);
}

static long control_handle(struct file *file, struct call *call, unsigned command, uint64_t argument) {
    if (command == GPIOHANDLE_SET_LINE_VALUES_IOCTL) return set_values((struct request *)file, call, argument);
    if (command == GPIOHANDLE_SET_CONFIG_IOCTL) return set_config((struct request *)file, call, argument);
    return get_values(file, call, command, argument);
}

static void report_edge(struct line *line, bool rising) {
    struct request *request = line->owner;
    struct gpioevent_data event;
    memset(&event, 0, sizeof event);
    event.timestamp = (uint64_t)bench_peek();
    event.id = rising ? GPIOEVENT_EVENT_RISING_EDGE : GPIOEVENT_EVENT_FALLING_EDGE;
    file_post(&request->file, &event, request->capacity, false);
}

long gpio_v1_request_handle(struct call *call, uint64_t argument) {
    static const struct file_type type = {.carrier = EVENTS, .ioctl = control_handle, .release = request_release};
    struct gpiohandle_request given;
    struct line_config configs[GPIOHANDLES_MAX];
    if (copy_in(call, &given, argument, sizeof given)) return -EFAULT;
    if (given.lines == 0 || given.lines > GPIOHANDLES_MAX) return -EINVAL;
    if (translate(given.flags, given.default_values, given.lines, configs)) return -EINVAL;
    /* It has no events, so no read is large enough. */
    return request_open(call, &(struct wanted_lines){&type, given.lineoffsets, configs, given.lines,
                                                     given.consumer_label, 0, SIZE_MAX, report_edge,
                                                     argument + offsetof(struct gpiohandle_request, fd)});
}

long gpio_v1_request_events(struct call *call, uint64_t argument) {
    static const struct file_type type = {.carrier = EVENTS, .ioctl = get_values, .release = request_release};
    struct gpioevent_request given;
    struct line_config config;
    if (copy_in(call, &given, argument, sizeof given)) return -EFAULT;
    if (given.eventflags & ~GPIOEVENT_REQUEST_BOTH_EDGES) return -EINVAL;
    if (translate(given.handleflags | GPIOHANDLE_REQUEST_INPUT, &(uint8_t){0}, 1, &config)) return -EINVAL;
    if (given.eventflags & GPIOEVENT_REQUEST_RISING_EDGE) config.flags |= FLAG(EDGE_RISING);
    if (given.eventflags & GPIOEVENT_REQUEST_FALLING_EDGE) config.flags |= FLAG(EDGE_FALLING);
    return request_open(call, &(struct wanted_lines){&type, &given.lineoffset, &config, 1, given.consumer_label,
                                                     QUEUED_EVENTS, sizeof(struct gpioevent_data), report_edge,
                                                     argument + offsetof(struct gpioevent_request, fd)});
}
