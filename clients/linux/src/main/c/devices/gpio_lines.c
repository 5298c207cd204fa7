/* After Linux's gpiolib.c and gpiolib-cdev.c. */
#include "devices/gpio_lines.h"

#include "base/control.h"
#include "time/bench.h"

#define DRIVE (FLAG(OPEN_DRAIN) | FLAG(OPEN_SOURCE))
#define BIAS (FLAG(BIAS_PULL_UP) | FLAG(BIAS_PULL_DOWN) | FLAG(BIAS_DISABLED))
/* This is missing from the headers of Linux 5.10. */
#define HARDWARE_STAMPS ((uint64_t)1 << 12)

/* Assumed: a threshold that suits 1.8 V logic as well as 3.3 V. */
#define HIGH_VOLTS 1.0
/* Assumed. */
#define READ_TIME (10 * MICROSECOND)

/* Assumed. Without it, two edges that a program makes one after the other would break the bus's hold time. */
#define BUS_WRITE_TIME MICROSECOND

#define EACH_LINE(each) for (struct line *each = lines; each < lines + line_count; each++)

struct line lines[MAX_LINES];
uint32_t line_count;

static bool reverts, has_told_of_loss;
static void (*tell_change)(const struct line *, uint32_t), (*tell_loss)(void);

static bool is_inverted(const struct line *line) { return line->flags & FLAG(ACTIVE_LOW); }

static bool is_watched(const struct line *line) { return line->flags & EDGES || line->debounce_us; }

static bool is_floating(const struct line *line) {
    return !(line->flags & FLAG(OUTPUT)) || line->flags & (line->driven ? FLAG(OPEN_DRAIN) : FLAG(OPEN_SOURCE));
}

static bool at_most_one(uint64_t bits) { return (bits & (bits - 1)) == 0; }

int lines_check_flags(uint64_t flags) {
    if (flags & ~(FLAG(ACTIVE_LOW) | DIRECTION | EDGES | DRIVE | BIAS | REALTIME_STAMPS | HARDWARE_STAMPS))
        return -EINVAL;
    if (flags & HARDWARE_STAMPS) return -EOPNOTSUPP;
    bool valid = at_most_one(flags & DIRECTION) && at_most_one(flags & DRIVE) && at_most_one(flags & BIAS) &&
                 (!(flags & EDGES) || flags & FLAG(INPUT)) && (!(flags & DRIVE) || flags & FLAG(OUTPUT)) &&
                 (!(flags & BIAS) || flags & DIRECTION);
    return valid ? 0 : -EINVAL;
}

static int drive(const struct line *line) {
    if (!line->drives_chip && *line->signal && !is_floating(line)) {
        note("GPIO line %u is driven as an output, but the board drives %s, so that has no effect", offset_of(line),
             line->name);
    }
    if (!line->drives_chip) return 0;
    if (line->is_bus_wire) {
        if (!is_floating(line) && line->driven)
            note("the program drives %s high, which on a board fights whatever pulls it low; make the line open-drain, "
                 "or an input",
                 line->signal);
        bench_pass(BUS_WRITE_TIME);
        return answered(blemu_set(bench(), line->signal, is_floating(line) || line->driven ? "open" : "low"));
    }
    const char *pulled = line->flags & FLAG(BIAS_PULL_UP)     ? "high"
                         : line->flags & FLAG(BIAS_PULL_DOWN) ? "low"
                                                              : "open";
    return answered(blemu_set(bench(), line->signal, is_floating(line) ? pulled : line->driven ? "high" : "low"));
}

static int sense(const struct line *line, bool *high) {
    double volts = 0;
    if ((!is_floating(line) && !line->is_bus_wire) || !*line->signal) {
        *high = is_floating(line) ? (line->flags & FLAG(BIAS_PULL_UP)) != 0 : line->driven;
        return 0;
    }
    int result = answered(blemu_get(bench(), line->signal, &volts));
    *high = volts >= HIGH_VOLTS;
    return result;
}

/* A bias is too weak to move a pin that the board or a script drives, so it counts only once the host has let go of the
 * pin. */
static int configure(struct line *line, const struct line_config *config) {
    uint64_t before = line->flags;
    bool was_watched = is_watched(line);
    line->flags = config->flags | (config->flags & DIRECTION ? 0 : before & DIRECTION);
    line->debounce_us = config->debounce_us;
    if (config->flags & FLAG(OUTPUT)) line->driven = config->value != is_inverted(line);
    line->was_output |= (config->flags & FLAG(OUTPUT)) != 0;
    bool lets_go =
        config->flags & FLAG(INPUT) && (before & FLAG(OUTPUT) || (line->was_output && (before ^ config->flags) & BIAS));
    int result = config->flags & FLAG(OUTPUT) || lets_go ? drive(line) : 0;
    if (result == 0 && is_watched(line) && !was_watched) {
        result = sense(line, &line->raw);
        line->level = line->raw;
    }
    return result;
}

int line_request(struct line *line, const struct line_config *config, const char *consumer,
                 void (*on_edge)(struct line *, bool), void *owner) {
    line->on_edge = on_edge;
    line->owner = owner;
    line->sequence = 0;
    snprintf(line->consumer, sizeof line->consumer, "%.31s", *consumer ? consumer : "?");
    int result = configure(line, config);
    tell_change(line, GPIO_V2_LINE_CHANGED_REQUESTED);
    return result;
}

int line_configure(struct line *line, const struct line_config *config) {
    int result = configure(line, config);
    tell_change(line, GPIO_V2_LINE_CHANGED_CONFIG);
    return result;
}

/* An output goes on being driven, as it does on most hardware. */
void line_release(struct line *line) {
    if (reverts && line->flags & FLAG(OUTPUT)) configure(line, &(struct line_config){.flags = FLAG(INPUT)});
    line->on_edge = NULL;
    line->flags &= DIRECTION;
    line->debounce_us = 0;
    memset(line->consumer, 0, sizeof line->consumer);
    tell_change(line, GPIO_V2_LINE_CHANGED_RELEASED);
}

void lines_take_time(void) { bench_pass(READ_TIME); }

int line_get(const struct line *line) {
    bool high = line->level;
    int result = line->debounce_us ? 0 : sense(line, &high);
    return result < 0 ? result : high != is_inverted(line);
}

int line_set(struct line *line, bool value) {
    line->driven = value != is_inverted(line);
    return drive(line);
}

static bool watches_pins(void) {
    EACH_LINE(line) {
        if (is_watched(line)) return !bench_is_lost();
    }
    return false;
}

static bool is_unsteady(const struct line *line) {
    return is_watched(line) && line->raw != line->level && !bench_is_lost();
}

static nanos next_due(void) {
    nanos due = NEVER;
    EACH_LINE(line) due = is_unsteady(line) ? earlier(due, line->steady_at) : due;
    return due;
}

static bool is_armed(void) { return next_due() != NEVER; }

/* Looks for edges. On the manual clock this comes at each change of a pin, so the timestamps are exact. */
static bool fire(void) {
    bool fired = false;
    EACH_LINE(line) {
        bool high;
        if (!is_watched(line) || sense(line, &high) < 0) continue;
        if (high != line->raw) line->steady_at = bench_peek() + line->debounce_us * MICROSECOND;
        line->raw = high;
        if (line->level == high || bench_peek() < line->steady_at) continue;
        line->level = high;
        bool rising = high != is_inverted(line);
        if (line->flags & (rising ? FLAG(EDGE_RISING) : FLAG(EDGE_FALLING))) line->on_edge(line, rising);
        fired = true;
    }
    if (!bench_is_lost() || has_told_of_loss) return fired;
    tell_loss();
    return has_told_of_loss = true;
}

void lines_set_up(bool revert, void (*on_change)(const struct line *, uint32_t), void (*on_loss)(void)) {
    static struct source source = {
        .next_due = next_due, .fire = fire, .is_armed = is_armed, .watches_pins = watches_pins};
    reverts = revert;
    tell_change = on_change;
    tell_loss = on_loss;
    bench_add_source(&source);
}

void lines_add(const char *name, const char *signal, bool drives_chip, bool is_bus_wire) {
    struct line *line = &lines[line_count++];
    *line = (struct line){
        .signal = copy_text(signal), .drives_chip = drives_chip, .is_bus_wire = is_bus_wire, .flags = FLAG(INPUT)};
    snprintf(line->name, sizeof line->name, "%s", name);
}
