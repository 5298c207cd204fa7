# SPDX-License-Identifier: GPL-2.0-only
# For the running kernel: make -C /lib/modules/$(uname -r)/build M=$PWD
obj-m += max17061_bl.o
ccflags-y := -Werror
