/* libc's functions that list a folder. A listing of one such as /dev gets the emulated entries at its end. */
#include "preload/library.h"

#include <dirent.h>
#include <glob.h>
#include <stdatomic.h>
#include <sys/stat.h>

/* The listings that have come to their real end, and go on. */
static struct tail {
    DIR *_Atomic folder;
    unsigned next;
    struct dirent entry;
} tails[32];

/* With NULL, this finds a free one. */
static struct tail *swap_tail(DIR *folder, DIR *next) {
    for (struct tail *tail = tails; tail < tails + sizeof tails / sizeof *tails; tail++) {
        if (atomic_compare_exchange_strong(&tail->folder, &(DIR *){folder}, next)) return tail;
    }
    return NULL;
}

EXPORT DIR *opendir(const char *path) {
    char buffer[PATH_MAX];
    const char *real = real_path(path, buffer);
    return real ? REAL(opendir)(real) : NULL;
}

EXPORT struct dirent *readdir(DIR *folder) {
    struct dirent *entry = REAL(readdir)(folder), added;
    if (entry) return entry;
    struct tail *tail = swap_tail(folder, folder);
    unsigned index = tail ? tail->next : 0;
    if (emulate(CALL(added_entry, dirfd(folder), index, &added)) != 0 || !(tail || (tail = swap_tail(NULL, folder))))
        return NULL;
    tail->next = index + 1;
    tail->entry = added;
    return &tail->entry;
}
ALIAS(readdir64, readdir);

EXPORT void rewinddir(DIR *folder) {
    swap_tail(folder, NULL);
    REAL(rewinddir)(folder);
}

EXPORT int closedir(DIR *folder) {
    swap_tail(folder, NULL);
    return REAL(closedir)(folder);
}

/* libc's scandir() and glob() do not go through the functions above. */
EXPORT int scandir(const char *path, struct dirent ***list, int (*wanted)(const struct dirent *),
                   int (*compare)(const struct dirent **, const struct dirent **)) {
    DIR *folder = opendir(path);
    size_t count = 0;
    if (!folder) return -1;
    *list = NULL;
    for (const struct dirent *entry; (entry = readdir(folder));) {
        if (wanted && !wanted(entry)) continue;
        struct dirent **longer = realloc(*list, (count + 1) * sizeof *longer);
        if (longer) *list = longer;
        if (!longer || !(longer[count] = malloc(entry->d_reclen))) break;
        memcpy(longer[count++], entry, entry->d_reclen);
    }
    closedir(folder);
    if (compare && count > 1) qsort(*list, count, sizeof **list, (int (*)(const void *, const void *))compare);
    return (int)count;
}
ALIAS(scandir64, scandir);

static void *open_for_glob(const char *path) { return opendir(path); }
static struct dirent *read_for_glob(void *folder) { return readdir(folder); }
static void close_for_glob(void *folder) { closedir(folder); }

EXPORT int glob(const char *pattern, int flags, int (*on_error)(const char *, int), glob_t *found) {
    if (!(flags & GLOB_ALTDIRFUNC) && (strncmp(pattern, "/dev/", 5) == 0 || strncmp(pattern, "/sys/", 5) == 0)) {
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
