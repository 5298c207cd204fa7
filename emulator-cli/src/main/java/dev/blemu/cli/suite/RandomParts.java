package dev.blemu.cli.suite;

import dev.blemu.server.Catalog;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** The parts of {@code test --parts}. A part is a seed at the random corner. */
public final class RandomParts {
    /** Every run's transcript stays in memory until the report is written. */
    public static final int MAX = 1000;

    /** Seeds are short enough to type, and for any JSON reader to hold exactly. */
    private static final int MAX_SEED = 999_999_999;

    private RandomParts() {}

    /**
     * Different seeds, none of them 0 or {@code base}. A greater count adds to the same list. They are drawn, because
     * counting up from the base would give neighbouring bases nearly the same parts.
     */
    static List<Long> seeds(long base, int count) {
        // Random's algorithm is the same in every Java. It ignores the top 16 bits of its seed, so they are folded in.
        Random random = new Random(base ^ (base >>> 48));
        return Stream.generate(() -> 1L + random.nextInt(MAX_SEED))
                .filter(seed -> seed != base)
                .distinct()
                .limit(count)
                .toList();
    }

    /** The options that give this part again. */
    static String options(long seed) {
        return "--corner " + Catalog.RANDOM_CORNER + " --seed " + seed;
    }
}
