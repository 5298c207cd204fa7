package dev.blemu.server.traffic;

import dev.blemu.core.value.InputException;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.IntBinaryOperator;
import java.util.stream.Stream;

/** Works out whether a table shows addresses with 7 bits, or with 8 as they are on the wire. Saleae's software can do either. */
final class AddressForm {
    private final Set<Integer> written = new TreeSet<>();
    private final Set<Integer> read = new TreeSet<>();

    void see(int address, boolean isRead) {
        (isRead ? read : written).add(address);
    }

    /** Gives the address byte for a cell's number. It is to be called once every address has been seen. */
    IntBinaryOperator reader(CaptureFile.Options options, String file, Consumer<String> notes) {
        boolean isEightBit = options.addressBits()
                .map(bits -> bits == Byte.SIZE)
                .orElseGet(() -> guess(options.addresses(), file, notes));
        if (!isEightBit && all().anyMatch(address -> address > 0x7F)) {
            throw new InputException("--address-bits", file + " has addresses of more than 7 bits");
        }
        return (address, direction) -> (isEightBit ? address & ~1 : address << 1) | direction;
    }

    private boolean guess(Set<Integer> expected, String file, Consumer<String> notes) {
        if (all().anyMatch(address -> address > 0x7F)) {
            return true;
        }
        if (written.stream().anyMatch(address -> address % 2 == 1)) {
            return false;
        }
        boolean readsAreOdd = read.stream().allMatch(address -> address % 2 == 1)
                && read.stream().anyMatch(address -> written.contains(address - 1));
        boolean fitsSeven = !readsAreOdd && all().anyMatch(expected::contains);
        boolean fitsEight = readsAreOdd || all().anyMatch(address -> expected.contains(address >> 1));
        if (fitsSeven && fitsEight) {
            throw new InputException(
                    file + ": its addresses fit the board both with 7 bits and with 8; say which with --address-bits");
        }
        if (fitsEight) {
            notes.accept("the table's addresses are taken to have 8 bits; if they have 7, give --address-bits 7");
        }
        return fitsEight;
    }

    private Stream<Integer> all() {
        return Stream.concat(written.stream(), read.stream());
    }
}
