package dev.blemu.core.bench;

import dev.blemu.core.bus.Register;
import dev.blemu.core.bus.RegisterFile;
import dev.blemu.core.value.Codes;
import dev.blemu.core.value.Format;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;

/**
 * The registers of a bench's chips. A register belongs to its chip, so its full name is {@code chip:NAME}. While only one
 * chip of the board has registers, they go by their bare names. Reading them here costs no wire time.
 */
public final class RegisterMap {
    /** One register, under the name that the bench publishes. */
    public record Entry(String name, String chip, RegisterFile file, Register register, BooleanSupplier isConnected) {
        private String fullName() {
            return chip + ":" + register.name();
        }
    }

    private final List<Entry> entries = new ArrayList<>();

    /** {@code files} has the registers of each chip that has any, by the chip's name. A switch may cut a chip off. */
    RegisterMap(Map<String, RegisterFile> files, Predicate<String> isConnected) {
        files.forEach((chip, file) -> file.layout()
                .forEach(register -> entries.add(new Entry(
                        (files.size() > 1 ? chip + ":" : "") + register.name(),
                        chip,
                        file,
                        register,
                        () -> isConnected.test(chip)))));
    }

    public List<Entry> entries() {
        return Collections.unmodifiableList(entries);
    }

    /** Each register's value by its name, without those of a chip that has no power. */
    public Map<String, Integer> values() {
        Map<String, Integer> values = new LinkedHashMap<>();
        entries.stream()
                .filter(entry -> entry.file.isAwake())
                .forEach(entry -> values.put(entry.name, entry.file.read(entry.register)));
        return values;
    }

    /** A register's number, from a number or a name. */
    public int number(String text) {
        return Codes.looksLikeOne(text)
                ? Codes.of(text, 0, 0xFF)
                : named(text).register.number();
    }

    /** As {@link #number}, for a transfer to {@code address}. It refuses one chip's register while a switch leads to another's. */
    public int numberAt(int address, String text) {
        if (Codes.looksLikeOne(text)) {
            return number(text);
        }
        Entry entry = named(text);
        for (Entry other : entries) {
            if (!other.chip.equals(entry.chip)
                    && other.file.address() == address
                    && entry.file.address() == address
                    && other.isConnected.getAsBoolean()) {
                throw new InputException(
                        "the switch connects " + other.chip + ", which would answer in place of " + entry.chip
                                + "; select only " + entry.chip + "'s channel first, or give the register's number");
            }
        }
        return entry.register.number();
    }

    /** The address of the chip that a register's name belongs to, or -1 for a number. It refuses a name that the address cannot stand for. */
    public int addressOf(String text) {
        if (Codes.looksLikeOne(text)) {
            return -1;
        }
        Entry entry = named(text);
        if (entries.stream()
                .anyMatch(other -> !other.chip.equals(entry.chip) && other.file.address() == entry.file.address())) {
            throw new InputException("a fault cannot tell " + entry.chip
                    + " from the other chips at its address; to strike whichever is connected, write address="
                    + Format.hex(entry.file.address()) + " register=" + Format.hex(entry.register.number()));
        }
        return entry.file.address();
    }

    public Entry named(String name) {
        return Names.pick("register", name, entries, name.contains(":") ? Entry::fullName : Entry::name);
    }

    /** The register with this number at this address, if the board has it. */
    public Optional<Entry> at(int address, int number) {
        return entries.stream()
                .filter(entry -> entry.file.address() == address && entry.register.number() == number)
                .findFirst();
    }
}
