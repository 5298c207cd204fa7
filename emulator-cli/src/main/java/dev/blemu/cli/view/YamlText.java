package dev.blemu.cli.view;

import dev.blemu.protocol.codec.Json;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Writes a board's document, which holds only maps, lists and text, as YAML. */
public final class YamlText {
    /** Text that YAML reads back as it is, in a list in brackets too. The rest is quoted as in JSON. */
    private static final Pattern PLAIN = Pattern.compile(
            "(?!(?i:null)$)-?[\\p{L}\\p{N}](?:[\\p{L}\\p{N}_.%°/+()-]|:(?=\\p{Alnum})| (?=[\\p{L}\\p{N}(]))*+");

    private YamlText() {}

    public static String of(Map<?, ?> document) {
        return document.entrySet().stream()
                .map(entry -> inline(entry.getKey()) + ":"
                        + (entry.getValue() instanceof Map<?, ?> map && !map.isEmpty()
                                ? "\n" + of(map).indent(2)
                                : " " + inline(entry.getValue()) + "\n"))
                .collect(Collectors.joining());
    }

    private static String inline(Object value) {
        if (value instanceof Map<?, ?> map) {
            return map.entrySet().stream()
                    .map(entry -> inline(entry.getKey()) + ": " + inline(entry.getValue()))
                    .collect(Collectors.joining(", ", "{", "}"));
        }
        if (value instanceof List<?> items) {
            return items.stream().map(YamlText::inline).collect(Collectors.joining(", ", "[", "]"));
        }
        return PLAIN.matcher(value.toString()).matches() ? value.toString() : Json.write(value.toString());
    }
}
