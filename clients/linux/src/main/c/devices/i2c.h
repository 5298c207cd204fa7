/* /dev/i2c-N, and the adapter's entries in /sys. */
#ifndef I2C_H
#define I2C_H

#include "base/common.h"

/* The two errors are those of a NACK. */
void i2c_set_up(int bus, int address_nack, int data_nack, bool smbus_only);
/* A chip on the bus. If it `is_claimed`, a kernel driver has its address. */
void i2c_add_chip(unsigned address, const char *part, bool is_claimed);

#endif
