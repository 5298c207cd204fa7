/* libc's functions that open a path or describe a file. */
#include "preload.h"

#include <limits.h>
#include <stdarg.h>
#include <sys/sysmacros.h>
#include <sys/xattr.h>

static int open_place(const struct place *place, int flags) {
    enter();
    int fd = place_open(place, flags);
    leave();
    return (int)to_libc(fd);
}

static bool takes_mode(int flags) { return flags & O_CREAT || (flags & O_TMPFILE) == O_TMPFILE; }

#define MODE_AFTER(flags)                                            \
    ({                                                               \
        va_list rest;                                                \
        va_start(rest, flags);                                       \
        mode_t given = takes_mode(flags) ? va_arg(rest, mode_t) : 0; \
        va_end(rest);                                                \
        given;                                                       \
    })

EXPORT int open(const char *path, int flags, ...) {
    struct place place;
    locate(AT_FDCWD, path, &place);
    return place.ours ? open_place(&place, flags) : REAL(open)(path, flags, MODE_AFTER(flags));
}
ALIAS(open64, open);

EXPORT int openat(int directory, const char *path, int flags, ...) {
    struct place place;
    locate(directory, path, &place);
    return place.ours ? open_place(&place, flags) : REAL(openat)(directory, path, flags, MODE_AFTER(flags));
}
ALIAS(openat64, openat);

EXPORT int creat(const char *path, mode_t mode) { return open(path, O_WRONLY | O_CREAT | O_TRUNC, mode); }
ALIAS(creat64, creat);

/* The fortified forms. libc is left to report a missing mode. */
EXPORT int __open_2(const char *path, int flags) { return takes_mode(flags) ? REAL(__open_2)(path, flags) : open(path, flags); }
ALIAS(__open64_2, __open_2);

EXPORT int __openat_2(int directory, const char *path, int flags) {
    return takes_mode(flags) ? REAL(__openat_2)(directory, path, flags) : openat(directory, path, flags);
}
ALIAS(__openat64_2, __openat_2);

/* The device that a file of the session stands for. */
static enum kind device_at(const struct place *place, dev_t device, ino_t inode) {
    if (place && place->device != NOT_OURS) return place->device;
    enum kind kind = active() ? kind_of_inode(device, inode, &(struct handle *){NULL}) : NOT_OURS;
    return kind == I2C_DEVICE || kind == GPIO_CHIP ? kind : NOT_OURS;
}

static int disguise(int result, const struct place *place, struct stat *status) {
    enum kind device = result == 0 ? device_at(place, status->st_dev, status->st_ino) : NOT_OURS;
    if (device != NOT_OURS) {
        status->st_mode = S_IFCHR | 0666;
        status->st_rdev = device_number(device);
        status->st_size = 0;
    }
    return result;
}

EXPORT int fstat(int fd, struct stat *status) { return disguise(REAL(fstat)(fd, status), NULL, status); }
ALIAS(fstat64, fstat);

EXPORT int stat(const char *path, struct stat *status) {
    struct place place;
    return disguise(REAL(stat)(locate(AT_FDCWD, path, &place), status), &place, status);
}
ALIAS(stat64, stat);

EXPORT int lstat(const char *path, struct stat *status) {
    struct place place;
    return disguise(REAL(lstat)(locate(AT_FDCWD, path, &place), status), &place, status);
}
ALIAS(lstat64, lstat);

EXPORT int fstatat(int directory, const char *path, struct stat *status, int flags) {
    struct place place;
    return disguise(REAL(fstatat)(directory, locate(directory, path, &place), status, flags), &place, status);
}
ALIAS(fstatat64, fstatat);

EXPORT int statx(int directory, const char *path, int flags, unsigned mask, struct statx *status) {
    struct place place;
    int result = REAL(statx)(directory, locate(directory, path, &place), flags, mask, status);
    enum kind device =
        result == 0 ? device_at(&place, makedev(status->stx_dev_major, status->stx_dev_minor), status->stx_ino) : NOT_OURS;
    if (device != NOT_OURS) {
        status->stx_mode = S_IFCHR | 0666;
        status->stx_rdev_major = major(device_number(device));
        status->stx_rdev_minor = minor(device_number(device));
        status->stx_size = 0;
    }
    return result;
}

/* What programs that were linked against glibc before 2.33 call. */
#define VERSION int version __attribute__((unused))
EXPORT int __xstat(VERSION, const char *path, struct stat *status) { return stat(path, status); }
EXPORT int __lxstat(VERSION, const char *path, struct stat *status) { return lstat(path, status); }
EXPORT int __fxstat(VERSION, int fd, struct stat *status) { return fstat(fd, status); }
ALIAS(__xstat64, __xstat);
ALIAS(__lxstat64, __lxstat);
ALIAS(__fxstat64, __fxstat);

/* These need only be led to the right file. */
#define LED(type, name, parameters, arguments) \
    EXPORT type name parameters {              \
        struct place place;                    \
        return REAL(name) arguments;           \
    }
#define HERE(path) locate(AT_FDCWD, path, &place)
LED(int, access, (const char *path, int mode), (HERE(path), mode))
LED(int, eaccess, (const char *path, int mode), (HERE(path), mode))
LED(int, euidaccess, (const char *path, int mode), (HERE(path), mode))
LED(int, faccessat, (int at, const char *path, int mode, int flags), (at, locate(at, path, &place), mode, flags))
LED(int, chdir, (const char *path), (HERE(path)))
LED(ssize_t, readlink, (const char *path, char *text, size_t size), (HERE(path), text, size))
LED(ssize_t, readlinkat, (int at, const char *path, char *text, size_t size), (at, locate(at, path, &place), text, size))
LED(ssize_t, getxattr, (const char *path, const char *name, void *value, size_t size), (HERE(path), name, value, size))
LED(ssize_t, lgetxattr, (const char *path, const char *name, void *value, size_t size), (HERE(path), name, value, size))
LED(ssize_t, listxattr, (const char *path, char *names, size_t size), (HERE(path), names, size))
LED(ssize_t, llistxattr, (const char *path, char *names, size_t size), (HERE(path), names, size))

EXPORT char *realpath(const char *path, char *buffer) {
    struct place place;
    char *resolved = REAL(realpath)(HERE(path), buffer);
    if (!resolved || !place.ours) return resolved;
    const char *name = without_tree(resolved);
    return memmove(resolved, name, strlen(name) + 1);
}

EXPORT char *__realpath_chk(const char *path, char *buffer, size_t capacity) {
    return capacity < PATH_MAX ? REAL(__realpath_chk)(path, buffer, capacity) : realpath(path, buffer);
}

EXPORT char *canonicalize_file_name(const char *path) { return realpath(path, NULL); }
