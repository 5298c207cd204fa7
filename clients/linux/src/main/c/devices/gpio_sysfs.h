/* /sys/class/gpio, the old way to the same lines. A line's number there is its offset. */
#ifndef GPIO_SYSFS_H
#define GPIO_SYSFS_H

void gpio_sysfs_set_up(void);

#endif
