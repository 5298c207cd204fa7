#include "files/listings.h"

#include "files/places.h"
#include "files/tree.h"

#include <dirent.h>
#include <stddef.h>

enum { MOST_ADDED = 8, MOST_BYTES = 32768 };

static int find_added(const struct call *call, struct dirent64 added[MOST_ADDED]) {
    char folder[PATH_MAX], name[PATH_MAX + NAME_MAX + 1];
    int count = 0;
    DIR *ours = name_folder(call, INT_ARG(0), folder) || *folder != '/' ? NULL : opendir(tree_path(folder));
    for (struct dirent64 *entry; ours && count < MOST_ADDED && (entry = readdir64(ours));) {
        snprintf(name, sizeof name, "%s/%s", folder, entry->d_name);
        if (access(name, F_OK) == 0) continue;
        const struct node *node = tree_node(name);
        memcpy(&added[count], entry, entry->d_reclen);
        added[count++].d_type = node ? (unsigned char)IFTODT(node->mode) : entry->d_type;
    }
    if (ours) closedir(ours);
    return count;
}

/* They come with the first batch, which is read here through the caller's own descriptor. */
long on_getdents(struct call *call) {
    static _Alignas(struct dirent64) char batch[MOST_BYTES];
    struct dirent64 added[MOST_ADDED];
    size_t room = (size_t)earlier((unsigned)ARG(2), MOST_BYTES), extra = 0;
    int count = find_added(call, added), fd = count ? way->borrow_fd(call, INT_ARG(0)) : -1;
    for (int i = 0; i < count; i++) extra += added[i].d_reclen;
    ssize_t size = fd >= 0 && extra < room && lseek(fd, 0, SEEK_CUR) == 0 ? getdents64(fd, batch, room - extra) : -1;
    for (int i = 0; size > 0 && i < count; size += added[i++].d_reclen) {
        added[i].d_off = lseek(fd, 0, SEEK_CUR);
        memcpy(batch + size, &added[i], added[i].d_reclen);
    }
    if (fd >= 0) close(fd);
    return size <= 0 ? PASS : copy_out(call, ARG(1), batch, (size_t)size) ? -EFAULT : size;
}

long on_added_entry(struct call *call) {
    struct dirent64 added[MOST_ADDED];
    return ARG(1) < (uint64_t)find_added(call, added) ? copy_out(call, ARG(2), &added[ARG(1)], added[ARG(1)].d_reclen)
                                                      : PASS;
}
