/* The lines of /dev/gpiochip0, whichever version of the interface asks for them. After Linux's gpiolib-cdev.c. */
#include "preload.h"

#define FLAG(name) ((uint64_t)GPIO_V2_LINE_FLAG_##name)
#define DIRECTION (FLAG(INPUT) | FLAG(OUTPUT))
#define EDGES (FLAG(EDGE_RISING) | FLAG(EDGE_FALLING))
#define DRIVE (FLAG(OPEN_DRAIN) | FLAG(OPEN_SOURCE))
#define BIAS (FLAG(BIAS_PULL_UP) | FLAG(BIAS_PULL_DOWN) | FLAG(BIAS_DISABLED))
/* These two are missing from the headers of Linux 5.10. */
#define REALTIME_STAMPS ((uint64_t)1 << 11)
#define HARDWARE_STAMPS ((uint64_t)1 << 12)

/* Assumed: a threshold that suits 1.8 V logic as well as 3.3 V. */
#define HIGH_VOLTS 1.0
/* Assumed. Reading must take some bench time, or a loop that polls a line would never see it change. */
#define READ_TIME (10 * MICROSECOND)

#define EACH_LINE(each) for (struct line *each = state->lines; each < state->lines + state->line_count; each++)

static uint32_t offset_of(const struct line *line) { return (uint32_t)(line - state->lines); }

static struct line *line_of(const struct handle *handle, uint32_t index) {
    return &state->lines[handle->lines.offsets[index]];
}

static bool is_inverted(const struct line *line) { return line->flags & FLAG(ACTIVE_LOW); }

static bool is_watched(const struct line *line) { return line->flags & EDGES || line->debounce_us; }

static bool is_floating(const struct line *line) {
    return !(line->flags & FLAG(OUTPUT)) || line->flags & (line->driven ? FLAG(OPEN_DRAIN) : FLAG(OPEN_SOURCE));
}

static bool at_most_one(uint64_t bits) { return (bits & (bits - 1)) == 0; }

int lines_check_flags(uint64_t flags) {
    if (flags & ~(FLAG(ACTIVE_LOW) | DIRECTION | EDGES | DRIVE | BIAS | REALTIME_STAMPS | HARDWARE_STAMPS)) return -EINVAL;
    if (flags & HARDWARE_STAMPS) return -EOPNOTSUPP;
    bool valid = at_most_one(flags & DIRECTION) && at_most_one(flags & DRIVE) && at_most_one(flags & BIAS) &&
                 (!(flags & EDGES) || flags & FLAG(INPUT)) && (!(flags & DRIVE) || flags & FLAG(OUTPUT)) &&
                 (!(flags & BIAS) || flags & DIRECTION);
    return valid ? 0 : -EINVAL;
}

static int drive(const struct line *line) {
    if (!line->drives_chip) return 0;
    const char *pulled = line->flags & FLAG(BIAS_PULL_UP) ? "high" : line->flags & FLAG(BIAS_PULL_DOWN) ? "low" : "open";
    return answered(blemu_set(server(), line->signal, is_floating(line) ? pulled : line->driven ? "high" : "low"));
}

static int sense(const struct line *line, bool *high) {
    double volts = 0;
    if (!is_floating(line) || !*line->signal) {
        *high = is_floating(line) ? (line->flags & FLAG(BIAS_PULL_UP)) != 0 : line->driven;
        return 0;
    }
    int result = answered(blemu_get(server(), line->signal, &volts));
    *high = volts >= HIGH_VOLTS;
    return result;
}

static int configure(struct line *line, const struct line_config *config) {
    bool was_output = line->flags & FLAG(OUTPUT), was_watched = is_watched(line);
    line->flags = config->flags | (config->flags & DIRECTION ? 0 : line->flags & DIRECTION);
    line->debounce_us = config->debounce_us;
    if (config->flags & FLAG(OUTPUT)) line->driven = config->value != is_inverted(line);
    /* A line that has only ever been an input leaves its pin as the board has it. */
    int result = config->flags & FLAG(OUTPUT) || (was_output && config->flags & FLAG(INPUT)) ? drive(line) : 0;
    if (result == 0 && is_watched(line) && !was_watched) {
        result = sense(line, &line->raw);
        line->level = line->raw;
    }
    return result;
}

/* Stores the new descriptor in the program's request. */
int lines_request(enum kind kind, const uint32_t *offsets, const struct line_config *configs, uint32_t count,
                  const char *consumer, uint32_t capacity, int *fd_out) {
    for (uint32_t i = 0; i < count; i++) {
        if (offsets[i] >= state->line_count) return -EINVAL;
        if (state->lines[offsets[i]].owner) return -EBUSY;
        for (uint32_t before = 0; before < i; before++) {
            if (offsets[before] == offsets[i]) return -EBUSY;
        }
    }
    struct handle *handle;
    int fd = handle_open(kind, O_CLOEXEC, &handle);
    if (fd < 0) return fd;
    handle->lines.capacity = capacity;
    int result = copy_out(fd_out, &fd, sizeof fd);
    for (uint32_t i = 0; i < count && result == 0; i++) {
        struct line *line = &state->lines[offsets[i]];
        handle->lines.offsets[handle->lines.count++] = offsets[i];
        line->owner = (int)(handle - state->handles) + 1;
        line->sequence = 0;
        snprintf(line->consumer, sizeof line->consumer, "%.31s", *consumer ? consumer : "?");
        result = configure(line, &configs[i]);
        gpio_chip_notify(offsets[i], GPIO_V2_LINE_CHANGED_REQUESTED);
    }
    if (result < 0) close(fd);
    return result;
}

int lines_configure(const struct handle *handle, const struct line_config *configs) {
    int result = 0;
    for (uint32_t i = 0; i < handle->lines.count && result == 0; i++) {
        if (!(configs[i].flags & DIRECTION)) continue;
        result = configure(line_of(handle, i), &configs[i]);
        gpio_chip_notify(handle->lines.offsets[i], GPIO_V2_LINE_CHANGED_CONFIG);
    }
    return result;
}

/* An output goes on being driven, as it does on most hardware. */
void lines_release(const struct handle *handle) {
    for (uint32_t i = 0; i < handle->lines.count; i++) {
        struct line *line = line_of(handle, i);
        line->owner = 0;
        line->flags &= DIRECTION;
        line->debounce_us = 0;
        memset(line->consumer, 0, sizeof line->consumer);
        gpio_chip_notify(offset_of(line), GPIO_V2_LINE_CHANGED_RELEASED);
    }
}

int lines_get(const struct handle *handle, uint64_t mask, uint64_t *bits) {
    clock_pass(READ_TIME);
    *bits = 0;
    for (uint32_t i = 0; i < handle->lines.count; i++) {
        const struct line *line = line_of(handle, i);
        bool high = line->level;
        if (!(mask >> i & 1)) continue;
        int result = line->debounce_us ? 0 : sense(line, &high);
        if (result < 0) return result;
        *bits |= (uint64_t)(high != is_inverted(line)) << i;
    }
    return 0;
}

int lines_set(const struct handle *handle, uint64_t mask, uint64_t bits) {
    int result = 0;
    for (uint32_t i = 0; i < handle->lines.count; i++) {
        if (mask >> i & 1 && !(line_of(handle, i)->flags & FLAG(OUTPUT))) return -EPERM;
    }
    for (uint32_t i = 0; i < handle->lines.count && result == 0; i++) {
        struct line *line = line_of(handle, i);
        if (!(mask >> i & 1)) continue;
        line->driven = (bits >> i & 1) != is_inverted(line);
        result = drive(line);
    }
    return result;
}

bool lines_are_watched(void) {
    EACH_LINE(line) {
        if (is_watched(line)) return true;
    }
    return false;
}

nanos lines_next_due(void) {
    nanos due = NEVER;
    EACH_LINE(line) {
        if (is_watched(line) && line->raw != line->level) due = earlier(due, line->steady_at);
    }
    return due;
}

static void report_edge(struct line *line, nanos now) {
    struct handle *handle = &state->handles[line->owner - 1];
    bool rising = line->level != is_inverted(line);
    if (!(line->flags & (rising ? FLAG(EDGE_RISING) : FLAG(EDGE_FALLING)))) return;
    if (handle->kind == GPIO_EVENT_V1) {
        struct gpioevent_data event;
        memset(&event, 0, sizeof event);
        event.timestamp = (uint64_t)now;
        event.id = rising ? GPIOEVENT_EVENT_RISING_EDGE : GPIOEVENT_EVENT_FALLING_EDGE;
        handle_post(handle, &event, sizeof event, handle->lines.capacity, false);
        return;
    }
    struct gpio_v2_line_event event = {
        .timestamp_ns = (uint64_t)(now + (line->flags & REALTIME_STAMPS ? clock_offset(CLOCK_REALTIME) : 0)),
        .id = rising ? GPIO_V2_LINE_EVENT_RISING_EDGE : GPIO_V2_LINE_EVENT_FALLING_EDGE,
        .offset = offset_of(line),
        .seqno = ++handle->lines.sequence,
        .line_seqno = ++line->sequence};
    handle_post(handle, &event, sizeof event, handle->lines.capacity, true);
}

/* Looks for edges. On the manual clock this is called at each change of a pin, so the timestamps are exact. */
void lines_sample(void) {
    EACH_LINE(line) {
        bool high;
        if (!is_watched(line) || sense(line, &high) < 0) continue;
        nanos now = clock_peek();
        if (high != line->raw) line->steady_at = now + line->debounce_us * MICROSECOND;
        line->raw = high;
        if (line->level == high || now < line->steady_at) continue;
        line->level = high;
        report_edge(line, now);
    }
}
