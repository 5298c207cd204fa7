/* Leads the paths of our devices, and of their folders in /sys, into the session's tree of real files. */
#include "preload.h"

#include <sys/sysmacros.h>

static bool is_under(const char *path, const char *folder) {
    size_t length = strlen(folder);
    return strncmp(path, folder, length) == 0 && (path[length] == '/' || path[length] == '\0');
}

const char *without_tree(const char *path) {
    const char *rest = is_under(path, session) ? path + strlen(session) : "";
    return is_under(rest, "/tree") ? rest + strlen("/tree") : path;
}

/* Spares nearly every other path the work of being made absolute. */
static bool could_be_ours(const char *path) {
    return strstr(path, "i2c") || strstr(path, "gpio") || strstr(path, "pwm") || strstr(path, "dev/char/") ||
           pwm_is_attribute(basename(path));
}

static bool make_absolute(int directory, const char *path, char absolute[MAX_PATH]) {
    ssize_t length = 0;
    if (path[0] != '/' && directory == AT_FDCWD) {
        length = getcwd(absolute, MAX_PATH) ? (ssize_t)strlen(absolute) : -1;
    } else if (path[0] != '/') {
        char link[32];
        snprintf(link, sizeof link, "/proc/self/fd/%d", directory);
        length = REAL(readlink)(link, absolute, MAX_PATH);
    }
    if (length < 0 || (size_t)length + strlen(path) + 2 > MAX_PATH) return false;
    if (length == 1) length = 0;
    for (size_t size; *path; path += size + (path[size] == '/')) {
        size = strcspn(path, "/");
        if (size == 2 && strncmp(path, "..", 2) == 0) {
            while (length > 0 && absolute[--length] != '/') {
            }
        } else if (size > 1 || (size == 1 && *path != '.')) {
            absolute[length++] = '/';
            memcpy(absolute + length, path, size);
            length += (ssize_t)size;
        }
    }
    absolute[length] = '\0';
    return true;
}

/* Gives the path to hand to libc. */
const char *locate(int directory, const char *path, struct place *place) {
    char absolute[MAX_PATH];
    place->ours = false;
    place->device = NOT_OURS;
    if (!active() || !path || !could_be_ours(path)) return path;
    int error = errno;
    const char *name = make_absolute(directory, path, absolute) ? without_tree(absolute) : "";
    errno = error;
    for (unsigned i = 0; i < COUNT(state->owned) && *state->owned[i].path; i++) {
        const char *owned = state->owned[i].path;
        place->ours |= state->owned[i].whole ? is_under(name, owned) : strcmp(name, owned) == 0;
    }
    place->ours = place->ours && snprintf(place->real, MAX_PATH, "%s/tree%s", session, name) < MAX_PATH;
    if (!place->ours) return path;
    place->name = without_tree(place->real);
    if (is_under(name, "/dev")) place->device = strcmp(name, state->i2c.path) == 0 ? I2C_DEVICE : GPIO_CHIP;
    if (is_under(name, "/sys/class/pwm") && handles_exist(PWM_ATTRIBUTE, PWM_ATTRIBUTE)) {
        enter();
        handles_reap();
        pwm_collect();
        leave();
    }
    return place->real;
}

dev_t device_number(enum kind device) {
    return device == I2C_DEVICE ? makedev(I2C_MAJOR, (unsigned)state->i2c.number) : makedev(state->gpio_major, 0);
}

int place_open(const struct place *place, int flags) {
    struct handle *chip;
    if ((flags & (O_CREAT | O_EXCL)) == (O_CREAT | O_EXCL)) return access(place->real, F_OK) == 0 ? -EEXIST : -EACCES;
    if (!(flags & (O_PATH | O_DIRECTORY))) {
        if (place->device != NOT_OURS && state->lost) return -ENODEV;
        if (place->device == GPIO_CHIP) return handle_open(GPIO_CHIP, flags, &chip);
        if (place->device == NOT_OURS && pwm_is_attribute(basename(place->name))) return pwm_open(place, flags);
        if (place->device == NOT_OURS && (flags & O_ACCMODE) != O_RDONLY) return -EACCES;
    }
    int fd = open(place->real, flags & ~(O_CREAT | O_TRUNC | O_APPEND), 0);
    return fd < 0 ? -errno : fd;
}
