/*
 * Firmware on the host: its hardware layer is written on the C client, and everything above that is left as it is.
 *
 *     cc -I clients/c/src/main/client -o firmware examples/c/firmware.c clients/c/src/main/client/blemu.c
 *     ./blemu exec -- ./firmware
 */
#include <stdio.h>

#include "blemu.h"

/* ---- The hardware layer ---- */

static blemu bench;

static int hal_i2c_write(uint8_t reg, uint8_t value) { return blemu_write_byte_data(&bench, 0x2C, reg, value); }

static int hal_i2c_read(uint8_t reg, uint8_t *value) { return blemu_read_byte_data(&bench, 0x2C, reg, value); }

static int hal_delay_ms(uint32_t milliseconds) { return blemu_advance(&bench, milliseconds * UINT64_C(1000000), NULL); }

/* ---- The firmware ---- */

static int backlight_on(uint8_t level, uint8_t *status) {
    return hal_i2c_write(0x01, 0x05) || hal_i2c_write(0x00, level) || hal_delay_ms(10) || hal_i2c_read(0x02, status);
}

/* ---- The test ---- */

int main(void) {
    uint8_t status;
    double light;
    if (blemu_open(&bench) || backlight_on(0xFF, &status) || blemu_get(&bench, "light", &light)) {
        fprintf(stderr, "firmware: %s\n", bench.error);
        return 1;
    }
    printf("status 0x%02X, light %.0f%%\n", status, 100 * light);
    blemu_close(&bench);
    return status == 0x08 ? 0 : 1;
}
