#include "files/paths.h"

#include "files/files.h"
#include "files/places.h"
#include "files/tree.h"
#include "time/bench.h"

#include <libgen.h>
#include <sys/mman.h>
#include <sys/statfs.h>
#include <sys/syscall.h>
#include <sys/sysmacros.h>

static mode_t mode_of(const struct node *node) {
    return node->locked_until && bench_now() < node->locked_until ? node->mode & ~(mode_t)(S_IWGRP | S_IWOTH)
                                                                  : node->mode;
}

static bool allows(const struct place *place, bool reads, bool writes) {
    struct stat about;
    const struct node *node = tree_node(place->name);
    if (!node) return !writes || (stat(place->real, &about) == 0 && S_ISDIR(about.st_mode));
    return (!reads || node->mode & S_IROTH) && (!writes || mode_of(node) & S_IWOTH);
}

/* Scripts use this file as their monotonic clock. It shows the time at which it was opened. */
static long open_uptime(struct call *call, int flags) {
    long long hundredths = bench_now() / (10 * MILLISECOND);
    int fd = memfd_create("uptime", MFD_CLOEXEC);
    dprintf(fd, "%lld.%02lld 0.00\n", hundredths / 100, hundredths % 100);
    long result = lseek(fd, 0, SEEK_SET) == 0 ? way->give_fd(call, fd, flags & O_CLOEXEC, 0) : PASS;
    close(fd);
    return result;
}

static long open_at(struct call *call, int flags) {
    struct place place;
    if (!locate(call, INT_ARG(0), ARG(1), !(flags & O_NOFOLLOW), &place)) {
        return is_virtual() && strcmp(place.name, "/proc/uptime") == 0 ? open_uptime(call, flags) : PASS;
    }
    int mode = flags & O_PATH ? O_RDONLY : flags & O_ACCMODE;
    const struct node *node = place.owner == TREE && !(flags & (O_PATH | O_DIRECTORY)) ? tree_node(place.name) : NULL;
    if (faccessat(AT_FDCWD, place.real, F_OK, AT_SYMLINK_NOFOLLOW) != 0) {
        return flags & O_CREAT && errno == ENOENT && access(dirname(place.real), F_OK) == 0 ? -EACCES : -ENOENT;
    }
    if ((flags & (O_CREAT | O_EXCL)) == (O_CREAT | O_EXCL)) return -EEXIST;
    if (!(flags & O_PATH) && !allows(&place, mode != O_WRONLY, mode != O_RDONLY)) return -EACCES;
    if (node) return S_ISCHR(node->mode) && bench_is_lost() ? -ENODEV : node->open(node, call, flags);
    /* A descriptor that only names a file cannot be handed over. */
    int fd = open(place.real, mode | (flags & (O_DIRECTORY | O_NOFOLLOW)) | O_NONBLOCK | O_CLOEXEC);
    if (fd < 0) return -errno;
    long result = way->give_fd(call, fd, flags & O_CLOEXEC, 0);
    close(fd);
    return result;
}

long on_openat(struct call *call) { return open_at(call, INT_ARG(2)); }

long on_openat2(struct call *call) {
    uint64_t flags;
    return copy_in(call, &flags, ARG(2), sizeof flags) ? PASS : open_at(call, (int)flags);
}

/* For a descriptor that stands for a node. */
static bool locate_fd(const struct call *call, int fd, struct place *place) {
    struct stat about;
    if (!stat_fd(call, fd, &about)) return false;
    const struct file *file = file_with(&about);
    const struct node *node =
        file ? (file->name ? tree_node(file->name) : NULL) : tree_node_with(about.st_dev, about.st_ino);
    return node && snprintf(place->real, PATH_MAX, "%s", tree_path(node->name)) < PATH_MAX;
}

static bool locate_for_stat(const struct call *call, int flags, struct place *place) {
    char first = '\0';
    bool is_empty = flags & AT_EMPTY_PATH && (!ARG(1) || (copy_in(call, &first, ARG(1), 1) == 0 && !first));
    return is_empty ? locate_fd(call, INT_ARG(0), place)
                    : locate(call, INT_ARG(0), ARG(1), !(flags & AT_SYMLINK_NOFOLLOW), place);
}

static long describe(const struct call *call, const struct place *place, uint64_t theirs) {
    struct stat about;
    if (lstat(place->real, &about) != 0) return -errno;
    const struct node *node = tree_node_with(about.st_dev, about.st_ino);
    if (node) {
        about.st_mode = mode_of(node);
        about.st_rdev = node->number;
    }
    return copy_out(call, theirs, &about, sizeof about);
}

long on_fstatat(struct call *call) {
    struct place place;
    return locate_for_stat(call, INT_ARG(3), &place) ? describe(call, &place, ARG(2)) : PASS;
}

long on_fstat(struct call *call) {
    struct place place;
    return locate_fd(call, INT_ARG(0), &place) ? describe(call, &place, ARG(1)) : PASS;
}

long on_statx(struct call *call) {
    struct place place;
    struct statx about;
    if (!locate_for_stat(call, INT_ARG(2), &place)) return PASS;
    if (statx(AT_FDCWD, place.real, AT_SYMLINK_NOFOLLOW, (unsigned)ARG(3), &about) != 0) return -errno;
    const struct node *node = tree_node_with(makedev(about.stx_dev_major, about.stx_dev_minor), about.stx_ino);
    if (node) {
        about.stx_mode = (uint16_t)mode_of(node);
        about.stx_rdev_major = major(node->number);
        about.stx_rdev_minor = minor(node->number);
    }
    return copy_out(call, ARG(4), &about, sizeof about);
}

static long existence(const struct place *place) {
    return faccessat(AT_FDCWD, place->real, F_OK, AT_SYMLINK_NOFOLLOW) == 0 ? 0 : -errno;
}

long on_statfs(struct call *call) {
    struct place place;
    struct statfs about;
    if (!locate(call, AT_FDCWD, ARG(0), true, &place)) return PASS;
    if (existence(&place) < 0 || statfs(place.owner != TREE            ? place.real
                                        : is_under(place.name, "/dev") ? "/dev"
                                                                       : "/sys",
                                        &about) != 0)
        return -errno;
    return copy_out(call, ARG(1), &about, sizeof about);
}

long on_faccessat(struct call *call) {
    struct place place;
    bool follows = call->number == SYS_faccessat || !(ARG(3) & AT_SYMLINK_NOFOLLOW);
    if (!locate(call, INT_ARG(0), ARG(1), follows, &place)) return PASS;
    if (access(place.real, INT_ARG(2) & X_OK) != 0) return -errno;
    return allows(&place, ARG(2) & R_OK, ARG(2) & W_OK) ? 0 : -EACCES;
}

/* A link in /proc may show one of our files, or a folder of the tree. */
long on_readlinkat(struct call *call) {
    struct place place;
    struct stat about;
    char target[PATH_MAX];
    const char *shown = target;
    if (locate(call, INT_ARG(0), ARG(1), false, &place)) {
        if (!read_link(target, "%s", place.real)) return -errno;
    } else {
        if (!is_under(place.name, "/proc") || !read_link(target, "%s", place.name)) return PASS;
        const struct file *file = stat(place.name, &about) == 0 ? file_with(&about) : NULL;
        if ((shown = file && file->name ? file->name : tree_name(target)) == target) return PASS;
    }
    size_t length = (size_t)earlier((nanos)strlen(shown), INT_ARG(3));
    return INT_ARG(3) <= 0 ? -EINVAL : copy_out(call, ARG(2), shown, length) ? -EFAULT : (long)length;
}

/* Children that have not been seen yet must get the folder that they were born with. */
static void keep_folder(const struct call *call, const char *name) {
    struct process *process = call->thread->process;
    if (name || process->folder) tasks_refresh();
    free(process->folder);
    process->folder = name ? copy_text(name) : NULL;
}

/* Nothing can change another process's folder, so one in the tree is only remembered. */
long on_chdir(struct call *call) {
    struct place place;
    struct stat about;
    bool is_ours = locate(call, AT_FDCWD, ARG(0), true, &place);
    if (!is_ours && !call->thread->process->folder) return PASS;
    if (stat(is_ours ? place.real : *place.name ? place.name : "/", &about) != 0) return is_ours ? -errno : PASS;
    if (!S_ISDIR(about.st_mode)) return -ENOTDIR;
    keep_folder(call, is_ours ? place.name : NULL);
    return is_ours ? 0 : PASS;
}

long on_fchdir(struct call *call) {
    struct stat about;
    if (call->thread->process->folder && stat_fd(call, INT_ARG(0), &about) && S_ISDIR(about.st_mode))
        keep_folder(call, NULL);
    return PASS;
}

long on_getcwd(struct call *call) {
    char name[PATH_MAX];
    if (!name_folder(call, AT_FDCWD, name)) return PASS;
    size_t size = strlen(name) + 1;
    return ARG(1) < size ? -ERANGE : copy_out(call, ARG(0), name, size) ? -EFAULT : (long)size;
}

/* Everyone may use the devices already, so chmod, chown and touch have nothing to do. */
long on_set_attributes(struct call *call) {
    struct place place;
    return !locate(call, INT_ARG(0), ARG(1), true, &place) ? PASS : place.owner == TREE ? existence(&place) : -EPERM;
}

long on_getxattr(struct call *call) {
    struct place place;
    return !locate(call, AT_FDCWD, ARG(0), false, &place) ? PASS : existence(&place) ? -errno : -ENODATA;
}

long on_listxattr(struct call *call) {
    struct place place;
    return locate(call, AT_FDCWD, ARG(0), false, &place) ? existence(&place) : PASS;
}

long on_change_entry(struct call *call) {
    struct place place;
    if (!locate(call, INT_ARG(0), ARG(1), false, &place)) return PASS;
    bool makes = call->number == SYS_mkdirat || call->number == SYS_mknodat || call->number == SYS_symlinkat;
    return existence(&place) == 0 ? (makes ? -EEXIST : -EACCES) : makes ? -EACCES : -ENOENT;
}

long on_change_entries(struct call *call) {
    struct place place;
    return locate(call, INT_ARG(0), ARG(1), false, &place) || locate(call, INT_ARG(2), ARG(3), false, &place) ? -EACCES
                                                                                                              : PASS;
}

long on_locate(struct call *call) {
    struct place place;
    if (!locate(call, AT_FDCWD, ARG(0), true, &place)) return PASS;
    const char *answer = ARG(2) ? place.name : place.real;
    return existence(&place) ? -errno : copy_out(call, ARG(1), answer, strlen(answer) + 1);
}
