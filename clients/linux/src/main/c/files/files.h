/*
 * The open files of the emulated devices. The program holds one end of a real socket or pipe, and the other end is
 * here. So dup, fork, exec and poll need no help, the last close shows, and even a write that has come by no way in
 * arrives.
 */
#ifndef FILES_H
#define FILES_H

#include "base/call.h"

struct file;

enum carrier {
    /* Always ready, as a file is. Each write is one packet. */
    PACKETS,
    /* The same, but it can also raise POLLPRI. */
    PACKETS_WITH_ALERT,
    /* Events that the program reads by itself, from a pipe. */
    EVENTS
};

/* What a file lacks gives the error that the kernel gives then. */
struct file_type {
    enum carrier carrier;
    /* The size of the largest read or write. A longer one is cut short. */
    size_t most_bytes;
    bool can_seek;
    long (*read)(struct file *file, void *bytes, size_t count, off_t offset);
    long (*write)(struct file *file, const void *bytes, size_t count);
    long (*ioctl)(struct file *file, struct call *call, unsigned request, uint64_t argument);
    void (*release)(struct file *file);
    /* For EVENTS: the program is about to read. */
    void (*before_read)(struct file *file);
};

/* A type's own struct begins with this. */
struct file {
    struct file *next;
    const struct file_type *type;
    /* Its path, or NULL if it has none. */
    char *name;
    /* O_RDONLY, O_WRONLY or O_RDWR. */
    int access;
    off_t offset;
    /* The size of one event, for EVENTS. */
    size_t event_size;
    /* The error of a write that has come by no way in, until the program has been told of it. */
    int late_error;
    /* A real file that takes its flock, or -1. */
    int lock;
    /* Our end; and the program's, until it has been given away. */
    int end, their_end;
    dev_t device;
    ino_t inode;
};

extern struct file *files;
#define EACH_FILE(each, of_type)                             \
    for (struct file *each = files; each; each = each->next) \
        if (each->type == (of_type))

/* Readable when files_collect() has something to do. */
int files_fd(void);
/* Acts on the closes, and on the writes that have come by no way in. */
void files_collect(void);
/* Whether the program has ever had a file with a name. */
bool files_were_used(void);

/* `size` is that of the type's struct. NULL, with errno set, if there is no room for it. */
struct file *file_new(const struct file_type *type, size_t size, int flags, const char *name);
/* Hands a new file over, as give_fd does. `text` is what a read finds that comes by no way in. */
long file_give(struct file *file, struct call *call, bool close_on_exec, uint64_t address, const char *text);
/* Takes back a new file that is not to be given. */
void file_discard(struct file *file);
struct file *file_with(const struct stat *about);
/* NULL if the descriptor is none of ours. */
struct file *file_of(const struct call *call, int fd);

/* EVENTS. An event that finds `capacity` waiting is lost, unless it may push out the oldest. */
void file_post(struct file *file, const void *event, size_t capacity, bool drops_oldest);
size_t file_queued(const struct file *file);
/* Takes events out in the program's place, and gives their size. */
size_t file_take(struct file *file, void *events, size_t size);

/* PACKETS_WITH_ALERT. An alert lasts until the file is read. */
void file_alert(struct file *file);
void file_clear_alert(struct call *call);

#endif
