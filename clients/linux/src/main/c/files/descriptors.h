/* The calls that take a descriptor. */
#ifndef DESCRIPTORS_H
#define DESCRIPTORS_H

#include "base/call.h"

/* read, write, and their forms with an offset or with several buffers. */
handler on_transfer;
handler on_ioctl, on_lseek, on_fsync, on_flock, on_epoll_ctl, on_sendfile, on_splice;
/* For a library whose libc may have written by itself: gives the error of that, or 0; or PASS if the file is not ours.
 */
handler on_late_error;

#endif
