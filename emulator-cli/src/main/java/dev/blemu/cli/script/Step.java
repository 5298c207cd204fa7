package dev.blemu.cli.script;

import dev.blemu.cli.command.Command;
import dev.blemu.cli.command.Verb;
import java.util.List;

/** Something that a script does. */
public sealed interface Step {
    /** How many commands it runs, with each turn of a loop counted as one more. */
    long cost();

    /** Whether it comes to an {@code expect}. */
    boolean expects();

    record Single(Line line, Verb verb, Command command) implements Step {
        @Override
        public long cost() {
            return 1;
        }

        @Override
        public boolean expects() {
            return verb == Verb.EXPECT;
        }
    }

    record Repeat(long times, List<Step> body) implements Step {
        @Override
        public long cost() {
            return times * Math.max(1, body.stream().mapToLong(Step::cost).sum());
        }

        @Override
        public boolean expects() {
            return times > 0 && body.stream().anyMatch(Step::expects);
        }
    }
}
