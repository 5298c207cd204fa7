/* /dev/gpiochip0, and its entries in /sys. */
#ifndef GPIO_CHIP_H
#define GPIO_CHIP_H

#include "base/common.h"

/* This comes after the lines have been added. `reverts` is as for lines_set_up(). */
void gpio_chip_set_up(bool reverts);

#endif
