package dev.blemu.cli.view;

import dev.blemu.core.value.Format;
import dev.blemu.core.value.Names;
import dev.blemu.protocol.Fields;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Decodes the values of one register. */
public record RegisterView(Fields register) {
    public record Field(String name, int bit, int width, String description) {
        public int of(int value) {
            return (value >> bit) & ((1 << width) - 1);
        }

        public String show(int value) {
            return String.valueOf(of(value));
        }
    }

    public String name() {
        return register.text("name");
    }

    int number() {
        return register.integer("register");
    }

    int address() {
        return register.integer("address");
    }

    public List<Field> fields() {
        return register.objects("fields").stream()
                .map(field -> new Field(
                        field.text("name"), field.integer("bit"), field.integer("width"), field.text("description")))
                .toList();
    }

    public Field field(String name) {
        return Names.pick("field of " + name(), name, fields(), Field::name);
    }

    public Map<String, Object> fieldValues(int value) {
        Map<String, Object> values = new LinkedHashMap<>();
        fields().forEach(field -> values.put(field.name, field.of(value)));
        return values;
    }

    /** The value with its set flags and its wider fields: {@code 0x18 (1_CH_SD BL_STAT)}. */
    public String brief(int value) {
        String parts = fields().stream()
                .filter(field -> field.width > 1 || field.of(value) != 0)
                .map(field -> field.width > 1 ? field.name + "=" + field.show(value) : field.name)
                .collect(Collectors.joining(" "));
        return Format.hex(value) + (parts.isEmpty() ? "" : " (" + parts + ")");
    }

    /** A line for each field. */
    public String explain(int value) {
        Table table = new Table("  ");
        for (Field field : fields()) {
            String bits =
                    field.width == 1 ? "bit " + field.bit : "bits " + (field.bit + field.width - 1) + "-" + field.bit;
            table.row(bits, field.name, "= " + field.show(value), field.description);
        }
        return table.toString();
    }
}
