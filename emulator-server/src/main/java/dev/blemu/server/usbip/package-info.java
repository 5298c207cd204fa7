/** The USB/IP front end: each bench is an i2c-tiny-usb adapter that a stock Linux kernel can attach. */
package dev.blemu.server.usbip;
