/* Programs read the clocks through the vDSO, with no system call. So its functions are overwritten with ones that make
 * one. */
#ifndef VDSO_H
#define VDSO_H

#include "base/common.h"

/* Gives 1 if it has patched the process, 0 if there was no need, or a negative errno. */
int vdso_patch(pid_t process);

#endif
