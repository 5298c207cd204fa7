#include "devices/gpio_requests.h"

long request_open(struct call *call, const struct wanted_lines *wanted) {
    for (uint32_t i = 0; i < wanted->count; i++) {
        if (wanted->offsets[i] >= line_count) return -EINVAL;
        if (lines[wanted->offsets[i]].on_edge) return -EBUSY;
        for (uint32_t before = 0; before < i; before++) {
            if (wanted->offsets[before] == wanted->offsets[i]) return -EBUSY;
        }
    }
    struct request *request = (struct request *)file_new(wanted->type, sizeof *request, O_RDONLY, NULL);
    if (!request) return -errno;
    request->capacity = wanted->capacity;
    request->file.event_size = wanted->event_size;
    int result = 0;
    for (uint32_t i = 0; i < wanted->count && result == 0; i++) {
        request->lines[request->count++] = &lines[wanted->offsets[i]];
        result = line_request(request->lines[i], &wanted->configs[i], wanted->consumer, wanted->on_edge, request);
    }
    if (result == 0) return file_give(&request->file, call, true, wanted->fd_address, "");
    file_discard(&request->file);
    return result;
}

void request_release(struct file *file) {
    const struct request *request = (struct request *)file;
    for (uint32_t i = 0; i < request->count; i++) line_release(request->lines[i]);
}

int request_configure(const struct request *request, const struct line_config *configs) {
    int result = 0;
    for (uint32_t i = 0; i < request->count && result == 0; i++) {
        if (configs[i].flags & DIRECTION) result = line_configure(request->lines[i], &configs[i]);
    }
    return result;
}

int request_get(const struct request *request, uint64_t mask, uint64_t *bits) {
    lines_take_time();
    *bits = 0;
    for (uint32_t i = 0; i < request->count; i++) {
        int value = mask >> i & 1 ? line_get(request->lines[i]) : 0;
        if (value < 0) return value;
        *bits |= (uint64_t)value << i;
    }
    return 0;
}

int request_set(const struct request *request, uint64_t mask, uint64_t bits) {
    int result = 0;
    for (uint32_t i = 0; i < request->count; i++) {
        if (mask >> i & 1 && !(request->lines[i]->flags & FLAG(OUTPUT))) return -EPERM;
    }
    for (uint32_t i = 0; i < request->count && result == 0; i++) {
        if (mask >> i & 1) result = line_set(request->lines[i], bits >> i & 1);
    }
    return result;
}

/* One byte is no event, so a read that follows a poll gets the error. */
void requests_wake(void) {
    for (struct file *file = files; file; file = file->next) {
        if (file->type->release == request_release && write(file->end, "", 1) < 0) continue;
    }
}
