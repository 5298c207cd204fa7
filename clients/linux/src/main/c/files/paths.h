/* The calls that take a path. */
#ifndef PATHS_H
#define PATHS_H

#include "base/call.h"

handler on_openat, on_openat2, on_fstatat, on_fstat, on_statx, on_statfs, on_faccessat, on_readlinkat;
handler on_chdir, on_fchdir, on_getcwd, on_set_attributes, on_getxattr, on_listxattr;
/* Calls that would make, move, remove or run a file. They get their folder and path, or two of each, as the first
 * arguments. */
handler on_change_entry, on_change_entries;
/* For a library that can hand libc another path: gives the real one of ARG(0) in ARG(1), or with ARG(2) the name. */
handler on_locate;

#endif
