/* The file that a request for lines gives, in either version of the character device. */
#ifndef GPIO_REQUESTS_H
#define GPIO_REQUESTS_H

#include "devices/gpio_lines.h"
#include "files/files.h"

struct request {
    struct file file;
    uint32_t count, capacity, sequence;
    struct line *lines[GPIO_V2_LINES_MAX];
};

/* What the program has asked for. */
struct wanted_lines {
    const struct file_type *type;
    const uint32_t *offsets;
    const struct line_config *configs;
    uint32_t count;
    const char *consumer;
    /* How many events may wait, how large one is, and what makes one. */
    uint32_t capacity;
    size_t event_size;
    void (*on_edge)(struct line *line, bool rising);
    /* Where the new descriptor goes. */
    uint64_t fd_address;
};

long request_open(struct call *call, const struct wanted_lines *wanted);
void request_release(struct file *file);
int request_configure(const struct request *request, const struct line_config *configs);
int request_get(const struct request *request, uint64_t mask, uint64_t *bits);
int request_set(const struct request *request, uint64_t mask, uint64_t bits);
/* Wakes whoever waits for an edge, to hear that the server has gone. */
void requests_wake(void);

#endif
