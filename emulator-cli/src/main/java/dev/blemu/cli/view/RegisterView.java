package dev.blemu.cli.view;

import dev.blemu.protocol.Description;
import java.util.LinkedHashMap;
import java.util.Map;

/** A register's value, field by field. */
public final class RegisterView {
    private RegisterView() {}

    public static Map<String, Integer> fieldValues(Description.Register register, int value) {
        Map<String, Integer> values = new LinkedHashMap<>();
        register.fields().forEach(field -> values.put(field.name(), field.of(value)));
        return values;
    }

    /** A line for each field. */
    public static String explain(Description.Register register, int value) {
        Table table = new Table("  ");
        for (Description.Field field : register.fields()) {
            String bits = field.width() == 1
                    ? "bit " + field.bit()
                    : "bits " + (field.bit() + field.width() - 1) + "-" + field.bit();
            table.row(bits, field.name(), "= " + field.of(value), field.description());
        }
        return table.toString();
    }
}
