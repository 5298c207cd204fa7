/* libc's functions that list a folder. A listing of /dev gets our devices at its end. */
#include "preload.h"

#include <dirent.h>
#include <glob.h>

/* The listings of /dev that have come to their real end. */
static struct tail {
    DIR *_Atomic folder;
    unsigned next;
    struct dirent entry;
} tails[32];

static bool is_dev(const struct stat *folder) {
    struct stat dev;
    return REAL(stat)("/dev", &dev) == 0 && dev.st_dev == folder->st_dev && dev.st_ino == folder->st_ino;
}

static struct tail *tail_of(DIR *folder) {
    for (unsigned i = 0; i < COUNT(tails); i++) {
        if (tails[i].folder == folder) return &tails[i];
    }
    return NULL;
}

static struct tail *start_tail(DIR *folder) {
    struct stat status;
    if (REAL(fstat)(dirfd(folder), &status) != 0 || !is_dev(&status)) return NULL;
    for (unsigned i = 0; i < COUNT(tails); i++) {
        if (!atomic_compare_exchange_strong(&tails[i].folder, &(DIR *){NULL}, folder)) continue;
        tails[i].next = 0;
        return &tails[i];
    }
    return NULL;
}

static struct dirent *next_device(struct tail *tail) {
    while (tail->next < COUNT(state->owned)) {
        const char *path = state->owned[tail->next++].path;
        /* A real device of the same name has been listed already. */
        if (strncmp(path, "/dev/", 5) != 0 || REAL(access)(path, F_OK) == 0) continue;
        tail->entry = (struct dirent){.d_ino = tail->next, .d_reclen = sizeof tail->entry, .d_type = DT_CHR};
        strcpy(tail->entry.d_name, path + 5);
        return &tail->entry;
    }
    return NULL;
}

static void end_tail(DIR *folder) {
    struct tail *tail = tail_of(folder);
    if (tail) tail->folder = NULL;
}

EXPORT DIR *opendir(const char *path) {
    struct place place;
    return REAL(opendir)(locate(AT_FDCWD, path, &place));
}

EXPORT struct dirent *readdir(DIR *folder) {
    struct dirent *entry = REAL(readdir)(folder);
    if (entry || !active()) return entry;
    int error = errno;
    struct tail *tail = tail_of(folder);
    if (tail || (tail = start_tail(folder))) entry = next_device(tail);
    errno = error;
    return entry;
}
ALIAS(readdir64, readdir);

EXPORT void rewinddir(DIR *folder) {
    end_tail(folder);
    REAL(rewinddir)(folder);
}

EXPORT int closedir(DIR *folder) {
    end_tail(folder);
    return REAL(closedir)(folder);
}

/* libc's scandir() and glob() do not go through the functions above. */
EXPORT int scandir(const char *path, struct dirent ***list, int (*wanted)(const struct dirent *),
                   int (*compare)(const struct dirent **, const struct dirent **)) {
    struct place place;
    struct stat status;
    struct tail tail = {.next = 0};
    int count = REAL(scandir)(locate(AT_FDCWD, path, &place), list, wanted, compare), error = errno;
    if (count < 0 || !active() || REAL(stat)(path, &status) != 0 || !is_dev(&status)) {
        errno = error;
        return count;
    }
    for (struct dirent *device; (device = next_device(&tail));) {
        if (wanted && !wanted(device)) continue;
        struct dirent **longer = realloc(*list, ((size_t)count + 1) * sizeof *longer);
        if (longer) *list = longer;
        if (!longer || !(longer[count] = malloc(sizeof *device))) break;
        *longer[count++] = *device;
    }
    if (compare && count > 1) qsort(*list, (size_t)count, sizeof **list, (int (*)(const void *, const void *))compare);
    errno = error;
    return count;
}
ALIAS(scandir64, scandir);

static void *open_for_glob(const char *path) { return opendir(path); }
static struct dirent *read_for_glob(void *folder) { return readdir(folder); }
static void close_for_glob(void *folder) { closedir(folder); }

EXPORT int glob(const char *pattern, int flags, int (*on_error)(const char *, int), glob_t *found) {
    if (active() && !(flags & GLOB_ALTDIRFUNC) && (strncmp(pattern, "/dev/", 5) == 0 || strncmp(pattern, "/sys/", 5) == 0)) {
        flags |= GLOB_ALTDIRFUNC;
        found->gl_opendir = open_for_glob;
        found->gl_readdir = read_for_glob;
        found->gl_closedir = close_for_glob;
        found->gl_stat = stat;
        found->gl_lstat = lstat;
    }
    return REAL(glob)(pattern, flags, on_error, found);
}
ALIAS(glob64, glob);
