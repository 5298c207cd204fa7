package dev.blemu.protocol;

import java.util.Map;

/** The board of a new bench. */
public sealed interface BoardSource {
    record BuiltIn(String name) implements BoardSource {}

    /** The content of a board file, as plain maps, lists and values. Only the board reader looks inside. */
    record Document(Map<String, Object> content) implements BoardSource {}
}
