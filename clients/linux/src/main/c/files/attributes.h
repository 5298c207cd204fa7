/* The files of sysfs that hold one value, after Linux's fs/sysfs/file.c. */
#ifndef ATTRIBUTES_H
#define ATTRIBUTES_H

#include "files/files.h"

enum { MAX_VALUE = 64 };

/* `index` tells which channel or line it belongs to. */
struct attribute {
    const char *name;
    /* Gives 0 or a negative errno. NULL if it can only be written. */
    int (*show)(int index, char text[MAX_VALUE]);
    /* `text` has no line end. */
    int (*store)(int index, const char *text);
    /* Whether poll can wait for it to change. */
    bool can_alert;
};

/* `attributes` ends with one that has no name. They cannot be written before `locked_until`, unless that is 0. */
void attributes_add(const char *folder, const struct attribute *attributes, int index, nanos locked_until);
void attribute_alert(const struct attribute *attribute, int index);
/* As kstrtou64(): any base, no blanks, and nothing after the digits. */
int parse_number(const char *text, uint64_t *number);

#endif
