package dev.blemu.core.bus;

import java.util.List;

/** A register as its data sheet's table gives it. Bits that are in no field are reserved. */
public record Register(int number, String name, int reset, boolean writable, List<Field> fields) {
    public record Field(String name, int lowBit, int width, String description) {
        public static Field bit(String name, int bit, String description) {
            return new Field(name, bit, 1, description);
        }

        public int mask() {
            return ((1 << width) - 1) << lowBit;
        }

        public boolean isSetIn(int value) {
            return (value & mask()) != 0;
        }
    }

    /** Whether all its bits are one number, as a brightness is. */
    public boolean isLevel() {
        return fields.size() == 1 && reservedMask() == 0;
    }

    public int reservedMask() {
        int reserved = 0xFF;
        for (Field field : fields) {
            reserved &= ~field.mask();
        }
        return reserved;
    }
}
