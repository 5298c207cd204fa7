/* A listing of one of the machine's folders, such as /dev, also shows the entries that the tree adds to it. */
#ifndef LISTINGS_H
#define LISTINGS_H

#include "base/call.h"

handler on_getdents;
/* For a library that sees whole entries: gives the added one with the index ARG(1) in ARG(2), as a struct dirent64. */
handler on_added_entry;

#endif
