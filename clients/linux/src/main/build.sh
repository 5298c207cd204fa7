#!/bin/sh
# build.sh FOLDER [COMPILER FLAGS...] builds blemu-supervisor and libblemu-preload.so in FOLDER.
# Where that cannot be done it succeeds all the same, because everything but `exec` and `sweep` works without them.
set -eu

mkdir -p "$1"
folder=$(cd -- "$1" && pwd)
shift
cd -- "$(dirname -- "$0")/c"
client=../../../../c/src/main/client
supervisor=$folder/blemu-supervisor
library=$folder/libblemu-preload.so
cc=${CC:-cc}
command -v "${cc%% *}" >/dev/null || [ -n "${CC-}" ] || cc=gcc

if [ -f "$library" ] && [ -f "$supervisor" ] && [ -z "$(find .. $client -newer "$library")" ]; then
  exit 0
fi
rm -f "$supervisor" "$library"

# shellcheck disable=SC2086 # CC may be a list of words.
if ! $cc -fsyntax-only -x c - 2>/dev/null <<'PROBE'; then
#include <features.h>
#include <linux/gpio.h>
#include <linux/i2c-dev.h>
#include <linux/seccomp.h>
_Static_assert(__GLIBC_PREREQ(2, 34) && GPIO_V2_LINES_MAX && SECCOMP_IOCTL_NOTIF_ADDFD, "");
#if !defined __LP64__ || !(defined __x86_64__ || defined __aarch64__)
#error
#endif
PROBE
  exit 0
fi

# shellcheck disable=SC2086
$cc -std=gnu11 -O1 -D_GNU_SOURCE -Wall -Wextra -iquote . -I $client "$@" -o "$supervisor" \
  ./*.c base/*.c time/*.c files/*.c devices/*.c calls/*.c $client/blemu.c &
building=$!

# The library defines the fortified and the 64-bit functions, so the headers must not rename the plain ones.
# shellcheck disable=SC2086
$cc -std=gnu11 -O1 -shared -fPIC -fvisibility=hidden -fno-delete-null-pointer-checks \
  -D_GNU_SOURCE -U_FORTIFY_SOURCE -U_FILE_OFFSET_BITS -U_TIME_BITS -Wall -Wextra -Wno-missing-attributes -iquote . \
  -Wl,-z,now "$@" -o "$library" preload/*.c
wait $building
