/* /sys/class/pwm/pwmchip0. */
#ifndef PWM_H
#define PWM_H

#include "base/common.h"

void pwm_add(const char *signal);
/* This comes after the channels have been added. With `delays`, a channel cannot be written for a moment after its
 * export. */
void pwm_set_up(bool delays);

#endif
