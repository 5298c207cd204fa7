package dev.blemu.server.text;

import dev.blemu.core.value.Format;
import dev.blemu.protocol.Description;
import java.util.stream.Collectors;

/** A register's value for people. */
public final class RegisterText {
    private RegisterText() {}

    /** The value with its set flags and its wider fields: {@code 0x18 (1_CH_SD BL_STAT)}. */
    public static String brief(Description.Register register, int value) {
        String parts = register.fields().stream()
                .filter(field -> field.width() > 1 || field.of(value) != 0)
                .map(field -> field.width() > 1 ? field.name() + "=" + field.of(value) : field.name())
                .collect(Collectors.joining(" "));
        return Format.hex(value) + (parts.isEmpty() ? "" : " (" + parts + ")");
    }
}
