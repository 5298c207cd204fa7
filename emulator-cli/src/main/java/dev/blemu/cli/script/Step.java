package dev.blemu.cli.script;

import dev.blemu.cli.command.Command;
import dev.blemu.cli.command.Verb;
import dev.blemu.cli.command.WaitExit;
import java.util.List;
import java.util.stream.Stream;

/** Something that a script does. */
public sealed interface Step {
    /** How many commands it runs, with each turn of a loop counted as one more. */
    long cost();

    /** Its commands, each once, without those that never run. */
    Stream<Single> commands();

    /** Whether it comes to an {@code expect} or an {@code always}. */
    default boolean expects() {
        return commands().anyMatch(single -> single.verb.isExpectation());
    }

    default boolean isWaitExit() {
        return this instanceof Single single && single.command instanceof WaitExit;
    }

    record Single(Line line, Verb verb, Command command) implements Step {
        @Override
        public long cost() {
            return 1;
        }

        @Override
        public Stream<Single> commands() {
            return Stream.of(this);
        }
    }

    record Repeat(long times, List<Step> body) implements Step {
        @Override
        public long cost() {
            return times * Math.max(1, body.stream().mapToLong(Step::cost).sum());
        }

        @Override
        public Stream<Single> commands() {
            return times == 0 ? Stream.empty() : body.stream().flatMap(Step::commands);
        }
    }
}
