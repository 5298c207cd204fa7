/* Version 2 of the GPIO character device: line requests. */
#ifndef GPIO_V2_H
#define GPIO_V2_H

#include "base/call.h"

long gpio_v2_request_lines(struct call *call, uint64_t argument);

#endif
