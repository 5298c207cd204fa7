package dev.blemu.server.usbip;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** How the adapter describes itself: USB 2.0, section 9.6. */
final class Descriptors {
    /** The IDs that Linux's i2c-tiny-usb driver binds to. */
    static final int VENDOR = 0x0403;

    static final int PRODUCT = 0xC631;
    static final int RELEASE = 0x0100;
    static final int VENDOR_CLASS = 0xFF;
    static final int CONFIGURATION = 1;

    private static final int DEVICE_TYPE = 1;
    private static final int CONFIGURATION_TYPE = 2;
    private static final int STRING_TYPE = 3;
    private static final int INTERFACE_TYPE = 4;
    private static final int USB_1_1 = 0x0110;
    private static final int US_ENGLISH = 0x0409;

    private static final List<Integer> DEVICE = descriptor(
            DEVICE_TYPE,
            word(USB_1_1),
            List.of(VENDOR_CLASS, 0, 0, 64), // class, subclass, protocol, packet size
            word(VENDOR),
            word(PRODUCT),
            word(RELEASE),
            List.of(1, 2, 3, 1)); // three strings, one configuration

    private static final List<Integer> CONFIGURATION_AND_INTERFACE = Stream.of(
                    // Total length; one interface; no string; bus-powered; 10 mA.
                    descriptor(CONFIGURATION_TYPE, word(18), List.of(1, CONFIGURATION, 0, 0x80, 5)),
                    // Interface 0, setting 0, no endpoints; class, subclass, protocol; no string.
                    descriptor(INTERFACE_TYPE, List.of(0, 0, 0), List.of(VENDOR_CLASS, 0, 0, 0)))
            .flatMap(List::stream)
            .toList();

    private Descriptors() {}

    /** The descriptor that a request's wValue names, by its type and index. */
    static Optional<List<Integer>> find(int value, String serialNumber) {
        return switch (value) {
            case DEVICE_TYPE << 8 -> Optional.of(DEVICE);
            case CONFIGURATION_TYPE << 8 -> Optional.of(CONFIGURATION_AND_INTERFACE);
            case STRING_TYPE << 8 -> Optional.of(descriptor(STRING_TYPE, word(US_ENGLISH)));
            case STRING_TYPE << 8 | 1 -> string("blemu");
            case STRING_TYPE << 8 | 2 -> string("i2c-tiny-usb");
            case STRING_TYPE << 8 | 3 -> string(serialNumber);
            default -> Optional.empty();
        };
    }

    /** Two bytes, the low one first. */
    static List<Integer> word(int value) {
        return List.of(value & 0xFF, value >> 8 & 0xFF);
    }

    private static Optional<List<Integer>> string(String text) {
        return Optional.of(descriptor(
                STRING_TYPE,
                text.chars().boxed().flatMap(letter -> word(letter).stream()).toList()));
    }

    @SafeVarargs
    private static List<Integer> descriptor(int type, List<Integer>... fields) {
        List<Integer> bytes = new ArrayList<>(List.of(0, type));
        for (List<Integer> field : fields) {
            bytes.addAll(field);
        }
        bytes.set(0, bytes.size());
        return List.copyOf(bytes);
    }
}
