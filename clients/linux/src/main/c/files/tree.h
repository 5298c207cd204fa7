/*
 * The part of /dev and /sys that is emulated. It is laid out as real folders and files in the session's folder, so that
 * the kernel can list and describe it. A node is a name there whose opening is ours.
 */
#ifndef TREE_H
#define TREE_H

#include "base/call.h"

struct node {
    struct node *next;
    char *name;
    /* As stat gives it. */
    mode_t mode;
    dev_t number;
    long (*open)(const struct node *node, struct call *call, int flags);
    /* These two are for `open`. */
    const void *kind;
    int index;
    /* Until this time it belongs to root, as it does before udev has got round to it. */
    nanos locked_until;
    dev_t device;
    ino_t inode;
};

void tree_set_up(const char *session);
/* Makes a name ours, with all below it. A listing of its folder shows only ours if `alone`, and else the machine's too.
 */
void tree_claim(const char *name, bool alone);
void tree_add_file(const char *folder, const char *name, const char *text);
void tree_add_link(const char *folder, const char *name, const char *target);
struct node *tree_add_node(const char *folder, const char *name, struct node node);
/* Removes a folder that holds only nodes. */
void tree_remove(const char *folder);

bool tree_has(const char *name);
const struct node *tree_node(const char *name);
const struct node *tree_node_with(dev_t device, ino_t inode);
/* Where a name really is. The text lasts until the next call. */
const char *tree_path(const char *name);
/* The name of a real path, which is the path itself if it lies outside the tree. */
const char *tree_name(const char *path);

#endif
