/** A backlight driver that knows nothing of blemu. */
package dev.blemu.example;
