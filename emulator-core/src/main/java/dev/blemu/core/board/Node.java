package dev.blemu.core.board;

import static java.util.Objects.requireNonNull;

import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.Values;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * A part of a board document, with the place that it came from. Scalars stay text, so that the one value parser reads
 * them and YAML's own guesses at types play no part.
 *
 * @param place {@code file:line:column}, or empty for a document that came over the wire
 * @param path the keys that lead to it, joined by dots
 * @param content a {@code String}, a {@code List} of nodes, or a {@code Map} from keys to nodes
 */
public record Node(String place, String path, Object content) {
    public static final int MAX_DEPTH = 16;

    /** A document from plain maps, lists and scalars. */
    public static Node of(Object plain) {
        return of(plain, "", 0);
    }

    private static Node of(Object plain, String path, int depth) {
        if (depth > MAX_DEPTH) {
            throw new InputException("the board is nested more than " + MAX_DEPTH + " deep");
        }
        if (plain instanceof Map<?, ?> map) {
            Map<String, Node> entries = new LinkedHashMap<>();
            map.forEach((key, value) ->
                    put(entries, key.toString(), of(value == null ? "" : value, child(path, key), depth + 1)));
            return new Node("", path, entries);
        }
        if (plain instanceof List<?> list) {
            return new Node(
                    "",
                    path,
                    list.stream()
                            .map(item -> of(item == null ? "" : item, path, depth + 1))
                            .toList());
        }
        return new Node("", path, plain.toString());
    }

    static String child(String path, Object key) {
        return path.isEmpty() ? key.toString() : path + "." + key;
    }

    /** Adds an entry, unless the key is there already in any letter case. */
    static void put(Map<String, Node> entries, String key, Node value) {
        Optional<String> first = find(entries, key);
        if (first.isPresent()) {
            String place = requireNonNull(entries.get(first.get())).place;
            throw value.error("duplicate key " + Names.quote(key) + (place.isEmpty() ? "" : ", first given at " + place)
                    + "; remove one of the two");
        }
        if (entries.size() >= 256) {
            throw value.error("more than 256 keys in one place");
        }
        entries.put(key, value);
    }

    private static Optional<String> find(Map<String, Node> entries, String key) {
        return entries.keySet().stream().filter(key::equalsIgnoreCase).findFirst();
    }

    /** The document as plain maps, lists and strings. */
    public Object plain() {
        if (content instanceof Map<?, ?>) {
            Map<String, Object> map = new LinkedHashMap<>();
            entries().forEach((key, value) -> map.put(key, value.plain()));
            return map;
        }
        return content instanceof List<?> ? items().stream().map(Node::plain).toList() : content;
    }

    /** This document laid over {@code base}: maps merge key by key, and anything else replaces. */
    Node over(Node base) {
        if (!(base.content instanceof Map<?, ?> && (content instanceof Map<?, ?> || content.equals("")))) {
            return this;
        }
        Map<String, Node> merged = new LinkedHashMap<>(base.entries());
        entries()
                .forEach((key, value) ->
                        merged.merge(find(merged, key).orElse(key), value, (below, above) -> above.over(below)));
        return new Node(place, path, merged);
    }

    Node without(String key) {
        Map<String, Node> rest = new LinkedHashMap<>(entries());
        find(rest, key).ifPresent(rest::remove);
        return new Node(place, path, rest);
    }

    @SuppressWarnings("unchecked") // The readers put nothing else into a map.
    Map<String, Node> entries() {
        if (content instanceof Map<?, ?> map) {
            return (Map<String, Node>) map;
        }
        if (content.equals("")) {
            return Map.of();
        }
        throw error("expected keys with values, but found " + found());
    }

    @SuppressWarnings("unchecked") // The readers put nothing else into a list.
    List<Node> items() {
        if (content instanceof List<?> list) {
            return (List<Node>) list;
        }
        if (content.equals("")) {
            return List.of();
        }
        throw error("expected a list like [a, b], but found " + found());
    }

    String text() {
        if (content instanceof String text && !text.isBlank()) {
            return text.strip();
        }
        throw error("expected a value, but found " + found());
    }

    Optional<Node> get(String key) {
        return find(entries(), key).map(entries()::get);
    }

    /** The value of a key that must be there. */
    Node require(String key, String what) {
        return get(key).orElseThrow(() -> error("'" + key + "' is missing; give " + what));
    }

    /** Refuses any key but these. */
    Node only(Collection<String> keys) {
        entries().forEach((key, value) -> {
            if (keys.stream().noneMatch(key::equalsIgnoreCase)) {
                // In {a: 3,2V} YAML takes the comma for a separator, and what follows for a key.
                boolean comma = value.content.equals("") && Values.looksNumeric(key);
                throw value.error(
                        comma
                                ? "a decimal comma has split this value; write a decimal point"
                                : Names.unknown("key", key, keys));
            }
        });
        return this;
    }

    /** Reads the text, and puts this node's place on any error. */
    <T> T read(Function<String, T> reader) {
        String text = text();
        try {
            return reader.apply(text);
        } catch (InputException e) {
            throw error(Names.isCurlyQuote(text.charAt(0)) ? Names.quote(text) + Names.CURLY_QUOTES : e.getMessage());
        }
    }

    InputException error(String message) {
        return new InputException(locate(message));
    }

    String locate(String message) {
        return (place.isEmpty() ? "" : place + ": ") + (path.isEmpty() ? "" : Names.printable(path) + ": ") + message;
    }

    private String found() {
        if (content instanceof String text) {
            return text.isBlank() ? "nothing" : Names.quote(text);
        }
        return content instanceof List<?> ? "a list" : "keys with values";
    }
}
