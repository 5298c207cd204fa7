#include "files/tree.h"

enum { SYSFS_FILE_SIZE = 4096 };

static struct claim {
    struct claim *next;
    char *name;
    bool with_all_below;
} * claims;

static struct node *nodes;
static char root[PATH_MAX / 2];

void tree_set_up(const char *session) {
    snprintf(root, sizeof root, "%s/tree", session);
    mkdir(root, 0755);
}

const char *tree_path(const char *name) {
    static char path[PATH_MAX + sizeof root];
    snprintf(path, sizeof path, "%s%s", root, name);
    return path;
}

const char *tree_name(const char *path) {
    return !is_under(path, root) ? path : path[strlen(root)] ? path + strlen(root) : "/";
}

bool tree_has(const char *name) {
    for (const struct claim *claim = claims; claim; claim = claim->next) {
        if (claim->with_all_below ? is_under(name, claim->name) : strcmp(name, claim->name) == 0) return true;
    }
    return false;
}

static void add_claim(const char *name, bool with_all_below) {
    struct claim *claim = allocate(sizeof *claim);
    *claim = (struct claim){claims, copy_text(name), with_all_below};
    claims = claim;
}

/* The folders above it are ours too where the machine lacks them. */
void tree_claim(const char *name, bool alone) {
    char *folder = copy_text(name);
    if (!tree_has(name)) add_claim(name, true);
    for (char *end; (end = strrchr(folder, '/')) != folder; alone = false) {
        *end = '\0';
        if (!tree_has(folder) && (alone || access(folder, F_OK) != 0)) add_claim(folder, false);
    }
    free(folder);
}

/* Makes the folders, and gives the real path of the entry. */
static char *prepare(const char *folder, const char *name) {
    char full[PATH_MAX];
    snprintf(full, sizeof full, "%s/%s", folder, name);
    char *path = copy_text(tree_path(full));
    for (char *end = path + strlen(root); (end = strchr(end + 1, '/')); *end = '/') {
        *end = '\0';
        mkdir(path, 0755);
    }
    return path;
}

void tree_add_file(const char *folder, const char *name, const char *text) {
    char *path = prepare(folder, name);
    int fd = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0444);
    dprintf(fd, "%s\n", text);
    close(fd);
    free(path);
}

void tree_add_link(const char *folder, const char *name, const char *target) {
    char *path = prepare(folder, name);
    if (symlink(target, path) != 0 && errno != EEXIST) abort();
    free(path);
}

struct node *tree_add_node(const char *folder, const char *name, struct node given) {
    struct stat about;
    char *path = prepare(folder, name);
    int fd = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0644);
    if (fstat(fd, &about) != 0 || ftruncate(fd, S_ISREG(given.mode) ? SYSFS_FILE_SIZE : 0) != 0) abort();
    close(fd);
    struct node *node = allocate(sizeof *node);
    *node = given;
    node->next = nodes;
    node->name = copy_text(tree_name(path));
    node->device = about.st_dev;
    node->inode = about.st_ino;
    free(path);
    return nodes = node;
}

void tree_remove(const char *folder) {
    for (struct node **link = &nodes, *node; (node = *link);) {
        if (!is_under(node->name, folder)) {
            link = &node->next;
            continue;
        }
        *link = node->next;
        unlink(tree_path(node->name));
        free(node->name);
        free(node);
    }
    rmdir(tree_path(folder));
}

const struct node *tree_node(const char *name) {
    const struct node *node = nodes;
    while (node && strcmp(node->name, name) != 0) node = node->next;
    return node;
}

const struct node *tree_node_with(dev_t device, ino_t inode) {
    const struct node *node = nodes;
    while (node && (node->device != device || node->inode != inode)) node = node->next;
    return node;
}
