package dev.blemu.core.bench;

import dev.blemu.core.board.Board;
import dev.blemu.core.board.Parts;
import dev.blemu.core.spec.Corner;
import dev.blemu.core.spec.Reading;
import dev.blemu.core.value.Names;
import java.util.HashSet;
import java.util.Set;

/**
 * All that a bench's behaviour depends on, apart from its inputs.
 *
 * @param flipped the readings that take their other value
 * @param seed for fault probabilities, for the random corner and, unless it is 0, for the spread between LED strings
 */
public record Settings(Board board, Corner corner, Set<Reading> flipped, long seed) {
    public static Settings of(Board board) {
        return new Settings(board, Corner.TYP, Set.of(), 0);
    }

    public Settings withCorner(Corner other) {
        return new Settings(board, other, flipped, seed);
    }

    public Settings withSeed(long other) {
        return new Settings(board, corner, flipped, other);
    }

    public Settings withReading(String name, String value) {
        Reading reading = Names.pick("reading", name, Parts.readings(), Reading::name);
        Set<Reading> next = new HashSet<>(flipped);
        next.remove(reading);
        if (Names.pick(reading.name() + " value", value, reading.values(), known -> known)
                .equals(reading.other())) {
            next.add(reading);
        }
        return new Settings(board, corner, Set.copyOf(next), seed);
    }

    public String valueOf(Reading reading) {
        return flipped.contains(reading) ? reading.other() : reading.usual();
    }
}
