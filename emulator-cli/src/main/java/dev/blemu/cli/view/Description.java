package dev.blemu.cli.view;

import dev.blemu.core.value.Format;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.Unit;
import dev.blemu.core.value.Values;
import dev.blemu.protocol.Fields;
import java.util.List;
import java.util.Optional;

/** The result of {@code bench.describe}. */
public record Description(Fields fields) {
    /** A signal's value with its unit. */
    public static String show(Fields signal, Object value) {
        return value instanceof Number number
                ? Format.quantity(
                        number.doubleValue(),
                        Unit.withSymbol(signal.text("unit")).orElse(Unit.NUMBER))
                : value.toString();
    }

    public List<RegisterView> registers() {
        return fields.objects("registers").stream().map(RegisterView::new).toList();
    }

    /** The register with this name or number at an address. An unknown name is an error; an unknown number is not. */
    public Optional<RegisterView> register(int address, String nameOrNumber) {
        int number = Values.looksNumeric(nameOrNumber)
                ? (int) Values.whole(nameOrNumber, 0, 0xFF)
                : Names.pick("register", nameOrNumber, registers(), RegisterView::name)
                        .number();
        return registers().stream()
                .filter(register -> register.address() == address && register.number() == number)
                .findFirst();
    }

    /** The {@code key} of each item of a list. */
    public List<String> names(String list, String key) {
        return fields.objects(list).stream().map(item -> item.text(key)).toList();
    }
}
