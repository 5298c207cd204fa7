#include "base/common.h"

#include <stdarg.h>

nanos wall_time(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return to_nanos(&now);
}

void *allocate(size_t size) {
    void *memory = calloc(1, size ? size : 1);
    if (!memory) abort();
    return memory;
}

char *copy_text(const char *text) { return strcpy(allocate(strlen(text) + 1), text); }

char *read_file(size_t *length, const char *format, ...) {
    static char *text;
    static size_t capacity;
    char path[PATH_MAX];
    size_t used = 0;
    va_list values;
    va_start(values, format);
    vsnprintf(path, sizeof path, format, values);
    va_end(values);
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    for (ssize_t count = 1; count > 0; used += (size_t)later(count, 0)) {
        if (capacity - used < 2 && !(text = realloc(text, capacity = capacity * 2 + 4096))) abort();
        count = fd < 0 ? 0 : read(fd, text + used, capacity - used - 1);
    }
    if (fd >= 0) close(fd);
    text[used] = '\0';
    if (length) *length = used;
    return text;
}

bool read_link(char target[PATH_MAX], const char *format, ...) {
    char path[PATH_MAX];
    va_list values;
    va_start(values, format);
    vsnprintf(path, sizeof path, format, values);
    va_end(values);
    ssize_t length = readlink(path, target, PATH_MAX - 1);
    target[later(length, 0)] = '\0';
    return length > 0;
}

uint64_t field_of(const char *text, const char *key, int base) {
    const char *found = strstr(text, key);
    return found ? strtoull(found + strlen(key), NULL, base) : 0;
}

bool is_under(const char *path, const char *folder) {
    size_t length = strlen(folder);
    return strncmp(path, folder, length) == 0 && (path[length] == '/' || path[length] == '\0');
}
