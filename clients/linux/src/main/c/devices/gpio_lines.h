/* The GPIO lines, whichever interface asks for them. Their flags are as version 2 of the character device has them. */
#ifndef GPIO_LINES_H
#define GPIO_LINES_H

#include "base/common.h"

#include <linux/gpio.h>

enum { MAX_LINES = 256 };

#define FLAG(name) ((uint64_t)GPIO_V2_LINE_FLAG_##name)
#define DIRECTION (FLAG(INPUT) | FLAG(OUTPUT))
#define EDGES (FLAG(EDGE_RISING) | FLAG(EDGE_FALLING))
/* This is missing from the headers of Linux 5.10. */
#define REALTIME_STAMPS ((uint64_t)1 << 11)

struct line_config {
    uint64_t flags;
    uint32_t debounce_us;
    bool value;
};

struct line {
    char name[GPIO_MAX_NAME_SIZE], consumer[GPIO_MAX_NAME_SIZE];
    char *signal;
    /* The chip's pin is an input. */
    bool drives_chip;
    /* It is SCL or SDA, which others can pull low. */
    bool is_bus_wire;
    /* Set while the line is requested. It hears of each edge that the flags ask for. */
    void (*on_edge)(struct line *line, bool rising);
    void *owner;
    uint64_t flags;
    uint32_t debounce_us, sequence;
    /* Whether the host has ever driven the pin, which until then is as the board has it. */
    bool was_output;
    /* What is put out; what was last seen; and that, debounced. */
    bool driven, raw, level;
    nanos steady_at;
};

extern struct line lines[MAX_LINES];
extern uint32_t line_count;

static inline uint32_t offset_of(const struct line *line) { return (uint32_t)(line - lines); }

/*
 * With `revert`, an output that is released becomes an input. `on_change` hears of each request, release and new
 * configuration, and `on_loss` of the server's end.
 */
void lines_set_up(bool revert, void (*on_change)(const struct line *, uint32_t change), void (*on_loss)(void));
void lines_add(const char *name, const char *signal, bool drives_chip, bool is_bus_wire);
int lines_check_flags(uint64_t flags);
/* The line must be free. */
int line_request(struct line *line, const struct line_config *config, const char *consumer,
                 void (*on_edge)(struct line *, bool), void *owner);
int line_configure(struct line *line, const struct line_config *config);
void line_release(struct line *line);
/* Reading must take some bench time, or a loop that polls a line would never see it change. This comes before
 * line_get(). */
void lines_take_time(void);
/* Gives 0, 1 or a negative errno. */
int line_get(const struct line *line);
int line_set(struct line *line, bool value);

#endif
