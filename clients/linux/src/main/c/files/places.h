/* Finds out where a path of the program leads, as the kernel would if the tree were in /dev and /sys. */
#ifndef PLACES_H
#define PLACES_H

#include "base/call.h"

enum owner {
    /* The kernel can follow the path by itself. */
    KERNEL,
    TREE,
    /* It leads out of the tree again, which the kernel would get wrong. */
    THROUGH_TREE
};

struct place {
    enum owner owner;
    /* As the program knows it, with no links in it. */
    char name[PATH_MAX];
    /* Where it really is. */
    char real[PATH_MAX];
};

/* `path` is in the caller's memory. Says whether the call is ours to answer. */
bool locate(const struct call *call, int folder, uint64_t path, bool follows, struct place *place);
/* The name of one of the caller's folders, or of its working folder. Says whether the kernel has another for it. */
bool name_folder(const struct call *call, int folder, char name[PATH_MAX]);

#endif
