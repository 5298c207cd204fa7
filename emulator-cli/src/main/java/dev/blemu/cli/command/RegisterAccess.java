package dev.blemu.cli.command;

import dev.blemu.core.value.Codes;
import dev.blemu.core.value.Names;
import dev.blemu.protocol.BusRequest;
import dev.blemu.protocol.BusResult;
import dev.blemu.protocol.Description;
import dev.blemu.protocol.Scalar;
import dev.blemu.server.Catalog;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The register, the field and the address that {@code read} and {@code write} are given. */
record RegisterAccess(Word register, Optional<Word> fieldName, Optional<Word> address) {
    /** Takes {@code REGISTER[.FIELD]} and any {@code --address}. */
    static RegisterAccess take(Words words) {
        Optional<Word> address = words.option("--address");
        Word name = words.take("the register");
        int dot = name.text().indexOf('.');
        return dot < 0
                ? new RegisterAccess(name, Optional.empty(), address)
                : new RegisterAccess(
                        new Word(name.text().substring(0, dot), name.column()),
                        Optional.of(new Word(name.text().substring(dot + 1), name.column() + dot + 1)),
                        address);
    }

    Optional<Description.Field> field(Remote remote) {
        return fieldName.map(name -> {
            Description.Register layout = layout(remote)
                    .orElseThrow(() -> name.error("register " + Names.quote(register.text()) + " has no fields"));
            return name.read(
                    text -> Names.pick("field of " + layout.name(), text, layout.fields(), Description.Field::name));
        });
    }

    BusResult read(Remote remote) {
        return remote.call(
                field -> blame(field, register), new BusRequest.ReadByteData(target(remote), Scalar.of(bare()), false));
    }

    BusResult write(Remote remote, Word value) {
        return remote.call(
                field -> blame(field, value),
                new BusRequest.WriteByteData(target(remote), Scalar.of(bare()), Scalar.of(value.text()), false));
    }

    /** The register's layout, if the bench has it at this address. An unknown name is an error, and an unknown number is not. */
    Optional<Description.Register> layout(Remote remote) {
        List<Description.Register> all = remote.registers();
        int target =
                address.map(word -> word.read(text -> Codes.of(text, 0, 0x7F))).orElseGet(() -> usualAddress(remote));
        Optional<Description.Register> named = isNumber() ? Optional.empty() : Optional.of(named(all));
        int number = named.map(Description.Register::number)
                .orElseGet(() -> register.read(text -> Codes.of(bare(), 0, 0xFF)));
        return Stream.concat(named.stream(), all.stream())
                .filter(each -> each.address() == target && each.number() == number)
                .findFirst();
    }

    /** The register as a check names it, if it is one chip's. A number is not, where a switch chooses among chips. */
    Optional<String> watchable(Remote remote) {
        return layout(remote)
                .filter(found -> !isNumber()
                        || remote.registers().stream()
                                        .filter(each ->
                                                each.address() == found.address() && each.number() == found.number())
                                        .count()
                                == 1)
                .map(Description.Register::name);
    }

    /** Without the device's name in front of a number. */
    private String bare() {
        return isNumber() ? register.text().substring(register.text().indexOf(':') + 1) : register.text();
    }

    private Scalar target(Remote remote) {
        return address.map(word -> Scalar.of(word.text())).orElseGet(() -> Scalar.of(usualAddress(remote)));
    }

    /** The address of the chip that has the named register, or else of the board's only chip on the bus. */
    private int usualAddress(Remote remote) {
        List<Description.Register> all = remote.registers();
        if (isNumber() && register.text().contains(":")) {
            Description bench = remote.description();
            Map<String, Integer> addresses = new LinkedHashMap<>();
            bench.neighbours().forEach(device -> addresses.put(device.name(), device.address()));

            return register.read(text -> Names.pick(
                            "device", text.substring(0, text.indexOf(':')), addresses.entrySet(), Map.Entry::getKey))
                    .getValue();
        }
        if (!isNumber()) {
            return named(all).address();
        }
        List<Integer> known =
                all.stream().map(Description.Register::address).distinct().toList();
        if (known.size() > 1) {
            throw register.error(
                    "the board has several chips on the bus; give --address, or write the register as chip:NAME");
        }
        return known.isEmpty() ? Catalog.defaultAddress() : known.get(0);
    }

    private Description.Register named(List<Description.Register> all) {
        boolean full = register.text().contains(":");
        return register.read(text -> Names.pick(
                "register",
                text,
                all,
                each -> full && !each.name().contains(":") ? each.chip() + ":" + each.name() : each.name()));
    }

    private boolean isNumber() {
        return Codes.looksLikeOne(register.text().substring(register.text().indexOf(':') + 1));
    }

    private Word blame(String field, Word value) {
        return field.equals("value") ? value : field.equals("address") ? address.orElse(register) : register;
    }
}
