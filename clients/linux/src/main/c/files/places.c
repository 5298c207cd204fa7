#include "files/places.h"

#include "files/files.h"
#include "files/tree.h"

enum { MOST_LINKS = 40 };

bool name_folder(const struct call *call, int folder, char name[PATH_MAX]) {
    char real[PATH_MAX];
    const char *kept = folder == AT_FDCWD ? call->thread->process->folder : NULL;
    if (!kept && folder == AT_FDCWD) read_link(real, "/proc/%d/cwd", call->thread->id);
    if (folder != AT_FDCWD) read_link(real, "/proc/%d/fd/%d", call->thread->id, folder);
    const char *known = kept ? kept : tree_name(real);
    strcpy(name, known);
    return known != real;
}

static bool is_descriptor(const char *name) {
    const char *last = strrchr(name, '/');
    return is_under(name, "/proc") && last - name > 3 && strncmp(last - 3, "/fd", 3) == 0;
}

/* The target if `name` is a link, or else empty. Gives false if the walk cannot go on from there. */
static bool link_at(const struct call *call, const char *name, char target[PATH_MAX]) {
    struct stat about;
    if (strcmp(name, "/proc/self") == 0 || strcmp(name, "/proc/thread-self") == 0)
        return sprintf(target, "%d", call->thread->id);
    if (!read_link(target, "%s", tree_has(name) ? tree_path(name) : name)) return errno == EINVAL;
    if (!is_descriptor(name)) return true;
    const struct file *file = stat(name, &about) == 0 ? file_with(&about) : NULL;
    const char *known = file && file->name ? file->name : tree_name(target);
    memmove(target, known, strlen(known) + 1);
    return known != target;
}

/* Follows `rest` from the folder in place->name, which is empty for the root. */
static bool walk(const struct call *call, char rest[PATH_MAX], bool follows, struct place *place) {
    char *name = place->name, target[PATH_MAX];
    int links = 0;
    for (char *next = rest; *(next += strspn(next, "/"));) {
        size_t size = strcspn(next, "/"), length = strlen(name);
        bool is_dot = size == 1 && *next == '.', is_parent = size == 2 && strncmp(next, "..", 2) == 0;
        if (is_parent && length > 0) *strrchr(name, '/') = '\0';
        if (!is_dot && !is_parent &&
            snprintf(name + length, PATH_MAX - length, "/%.*s", (int)size, next) >= (int)(PATH_MAX - length))
            return false;
        next += size;
        if (tree_has(name)) place->owner = THROUGH_TREE;
        if (is_dot || is_parent || (!*next && !follows)) continue;
        if (!link_at(call, name, target) && place->owner == KERNEL) return false;
        if (!*target) continue;
        if (++links > MOST_LINKS || strlen(target) + strlen(next) >= PATH_MAX) return false;
        name[*target == '/' ? 0 : length] = '\0';
        next = strcpy(rest, strcat(target, next));
    }
    return true;
}

bool locate(const struct call *call, int folder, uint64_t address, bool follows, struct place *place) {
    char path[PATH_MAX];
    *place->name = '\0';
    place->owner = KERNEL;
    if (!read_path(call, address, path) || !*path) return false;
    if (*path != '/' && name_folder(call, folder, place->name)) place->owner = THROUGH_TREE;
    if (*path != '/' && *place->name != '/') return false;
    if (strcmp(place->name, "/") == 0) *place->name = '\0';
    if (!walk(call, path, follows, place)) place->owner = KERNEL;
    if (place->owner == KERNEL) return false;
    if (!*place->name) strcpy(place->name, "/");
    if (tree_has(place->name)) place->owner = TREE;
    return snprintf(place->real, PATH_MAX, "%s", place->owner == TREE ? tree_path(place->name) : place->name) <
           PATH_MAX;
}
