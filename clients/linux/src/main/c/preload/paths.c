/* libc's functions that take a path. */
#include "preload/library.h"

#include <stdarg.h>
#include <sys/stat.h>
#include <sys/xattr.h>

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
    return (int)EMULATE(CALL(openat, AT_FDCWD, path, flags), REAL(open)(path, flags, MODE_AFTER(flags)));
}

EXPORT int openat(int at, const char *path, int flags, ...) {
    return (int)EMULATE(CALL(openat, at, path, flags), REAL(openat)(at, path, flags, MODE_AFTER(flags)));
}

EXPORT int creat(const char *path, mode_t mode) { return open(path, O_WRONLY | O_CREAT | O_TRUNC, mode); }

/* The fortified forms. libc is left to report a missing mode. */
EXPORT int __open_2(const char *path, int flags) {
    return takes_mode(flags) ? REAL(__open_2)(path, flags) : open(path, flags);
}

EXPORT int __openat_2(int at, const char *path, int flags) {
    return takes_mode(flags) ? REAL(__openat_2)(at, path, flags) : openat(at, path, flags);
}

STAND_IN(int, fstat, (int fd, struct stat *about), CALL(fstat, fd, about), fd, about)
STAND_IN(int, stat, (const char *path, struct stat *about), CALL(newfstatat, AT_FDCWD, path, about), path, about)
STAND_IN(int, lstat, (const char *path, struct stat *about),
         CALL(newfstatat, AT_FDCWD, path, about, AT_SYMLINK_NOFOLLOW), path, about)
STAND_IN(int, fstatat, (int at, const char *path, struct stat *about, int flags),
         CALL(newfstatat, at, path, about, flags), at, path, about, flags)
STAND_IN(int, statx, (int at, const char *path, int flags, unsigned mask, struct statx *about),
         CALL(statx, at, path, flags, mask, about), at, path, flags, mask, about)
STAND_IN(int, access, (const char *path, int mode), CALL(faccessat, AT_FDCWD, path, mode), path, mode)
STAND_IN(int, eaccess, (const char *path, int mode), CALL(faccessat, AT_FDCWD, path, mode), path, mode)
STAND_IN(int, faccessat, (int at, const char *path, int mode, int flags), CALL(faccessat2, at, path, mode, flags), at,
         path, mode, flags)
STAND_IN(ssize_t, readlink, (const char *path, char *text, size_t size), CALL(readlinkat, AT_FDCWD, path, text, size),
         path, text, size)
STAND_IN(ssize_t, readlinkat, (int at, const char *path, char *text, size_t size),
         CALL(readlinkat, at, path, text, size), at, path, text, size)
STAND_IN(int, chmod, (const char *path, mode_t mode), CALL(fchmodat, AT_FDCWD, path), path, mode)
STAND_IN(int, fchmodat, (int at, const char *path, mode_t mode, int flags), CALL(fchmodat, at, path), at, path, mode,
         flags)
STAND_IN(int, chown, (const char *path, uid_t user, gid_t group), CALL(fchownat, AT_FDCWD, path), path, user, group)
STAND_IN(int, fchownat, (int at, const char *path, uid_t user, gid_t group, int flags), CALL(fchownat, at, path), at,
         path, user, group, flags)
STAND_IN(ssize_t, getxattr, (const char *path, const char *name, void *value, size_t size), CALL(getxattr, path), path,
         name, value, size)
STAND_IN(ssize_t, lgetxattr, (const char *path, const char *name, void *value, size_t size), CALL(getxattr, path), path,
         name, value, size)
STAND_IN(ssize_t, listxattr, (const char *path, char *names, size_t size), CALL(listxattr, path), path, names, size)
STAND_IN(ssize_t, llistxattr, (const char *path, char *names, size_t size), CALL(listxattr, path), path, names, size)

/* What programs that were linked against glibc before 2.33 call. */
#define VERSION int version __attribute__((unused))
EXPORT int __xstat(VERSION, const char *path, struct stat *about) { return stat(path, about); }
EXPORT int __lxstat(VERSION, const char *path, struct stat *about) { return lstat(path, about); }
EXPORT int __fxstat(VERSION, int fd, struct stat *about) { return fstat(fd, about); }

EXPORT int chdir(const char *path) {
    char buffer[PATH_MAX];
    const char *real = real_path(path, buffer);
    return real ? REAL(chdir)(real) : -1;
}

/* Hands out a name as getcwd() and realpath() do. */
static char *give_name(const char *name, char *buffer, size_t size) {
    if (size && strlen(name) >= size) return errno = ERANGE, NULL;
    return buffer || (buffer = malloc(size ? size : strlen(name) + 1)) ? strcpy(buffer, name) : NULL;
}

EXPORT char *getcwd(char *buffer, size_t size) {
    char name[PATH_MAX];
    return emulate(CALL(getcwd, name, sizeof name)) < 0 || (buffer && !size) ? REAL(getcwd)(buffer, size)
                                                                             : give_name(name, buffer, size);
}

EXPORT char *realpath(const char *path, char *buffer) {
    char name[PATH_MAX];
    long result = emulate(CALL(locate, path, name, true));
    return result == PASS ? REAL(realpath)(path, buffer) : to_libc(result) < 0 ? NULL : give_name(name, buffer, 0);
}

EXPORT char *__realpath_chk(const char *path, char *buffer, size_t room) {
    return room < PATH_MAX ? REAL(__realpath_chk)(path, buffer, room) : realpath(path, buffer);
}

EXPORT char *canonicalize_file_name(const char *path) { return realpath(path, NULL); }

ALIAS(open64, open);
ALIAS(openat64, openat);
ALIAS(creat64, creat);
ALIAS(__open64_2, __open_2);
ALIAS(__openat64_2, __openat_2);
ALIAS(fstat64, fstat);
ALIAS(stat64, stat);
ALIAS(lstat64, lstat);
ALIAS(fstatat64, fstatat);
ALIAS(euidaccess, eaccess);
ALIAS(__xstat64, __xstat);
ALIAS(__lxstat64, __lxstat);
ALIAS(__fxstat64, __fxstat);
