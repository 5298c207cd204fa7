package dev.blemu.cli.exec;

import java.util.Set;

/**
 * What the host is like that a program sees.
 *
 * @param bus the N of /dev/i2c-N
 */
public record Devices(int bus, AdapterKind adapter, Set<Quirk> quirks) {}
