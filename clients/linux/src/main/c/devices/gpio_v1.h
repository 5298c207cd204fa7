/* Version 1 of the GPIO character device: line handles and line events. */
#ifndef GPIO_V1_H
#define GPIO_V1_H

#include "base/call.h"

long gpio_v1_request_handle(struct call *call, uint64_t argument);
long gpio_v1_request_events(struct call *call, uint64_t argument);
uint32_t gpio_v1_info_flags(uint64_t flags);

#endif
