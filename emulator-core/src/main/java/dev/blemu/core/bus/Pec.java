package dev.blemu.core.bus;

import java.util.List;

/** SMBus packet error checking: a CRC-8 with the polynomial x⁸ + x² + x + 1 over every byte on the wire. */
final class Pec {
    private Pec() {}

    /** Continues {@code crc} over a message's address and its {@code bytes}. */
    static int over(int crc, Message message, List<Integer> bytes) {
        int sum = next(crc, message.addressByte());
        for (int value : bytes) {
            sum = next(sum, value);
        }
        return sum;
    }

    static int next(int crc, int value) {
        int sum = crc ^ value;
        for (int bit = 0; bit < 8; bit++) {
            sum = (sum << 1 ^ ((sum & 0x80) != 0 ? 0x07 : 0)) & 0xFF;
        }
        return sum;
    }
}
