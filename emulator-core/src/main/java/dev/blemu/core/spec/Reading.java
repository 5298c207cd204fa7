package dev.blemu.core.spec;

import java.util.List;

/** A point on which a data sheet can be read in two ways. A bench takes {@code usual} unless told otherwise. */
public record Reading(String name, String usual, String other, String description) {
    public List<String> values() {
        return List.of(usual, other);
    }
}
