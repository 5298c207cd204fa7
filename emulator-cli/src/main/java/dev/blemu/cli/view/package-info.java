/**
 * Turns what the server says into text for people. It knows no chip: everything comes from {@code bench.describe}.
 */
package dev.blemu.cli.view;
