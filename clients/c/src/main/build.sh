#!/bin/sh
# build.sh LIBRARY [COMPILER FLAGS...] builds the preload library, and beside it the program blemu-keeper.
# Where that cannot be done it succeeds all the same, because everything but `exec` and `sweep` works without it.
set -eu

library=$1
shift
source=$(dirname -- "$0")
cc=${CC:-cc}
command -v "${cc%% *}" >/dev/null || [ -n "${CC-}" ] || cc=gcc

if [ -f "$library" ] && [ -z "$(find "$source" -newer "$library")" ]; then
  exit 0
fi
mkdir -p "$(dirname -- "$library")"
rm -f "$library"

# shellcheck disable=SC2086 # CC may be a list of words.
if ! $cc -fsyntax-only -x c - 2>/dev/null <<'PROBE'; then
#include <features.h>
#include <linux/gpio.h>
#include <linux/i2c-dev.h>
_Static_assert(__GLIBC_PREREQ(2, 34) && sizeof(long) == 8 && GPIO_V2_LINES_MAX, "");
PROBE
  exit 0
fi

# shellcheck disable=SC2086
$cc -std=gnu11 -O1 -D_GNU_SOURCE -Wall -Wextra "$@" -o "$(dirname -- "$library")/blemu-keeper" "$source"/keeper/keeper.c

# The library defines the fortified and the 64-bit functions, so the headers must not rename the plain ones.
# shellcheck disable=SC2086
$cc -std=gnu11 -O1 -shared -fPIC -fvisibility=hidden -fno-delete-null-pointer-checks \
  -D_GNU_SOURCE -U_FORTIFY_SOURCE -U_FILE_OFFSET_BITS -U_TIME_BITS -Wall -Wextra -Wno-missing-attributes \
  -Wl,-z,now "$@" -o "$library" "$source"/client/blemu.c "$source"/preload/*.c
