package dev.blemu.cli.command;

import dev.blemu.core.value.Names;
import dev.blemu.core.value.Unit;
import dev.blemu.protocol.BusResult;
import dev.blemu.protocol.TransferStatus;
import dev.blemu.server.text.EventText;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** A command whose result {@code expect} can judge. */
interface Observable extends Command {
    /** Reads an expected value, and gives the test for it. Runs before the command does. */
    Gauge gauge(Remote remote, List<Word> expected, Optional<Word> mask);

    /**
     * Takes a reading and compares it.
     *
     * @param unit that of a tolerance; nothing if only {@code ==} and {@code !=} make sense
     * @param expected the expected value, for a tolerance given as a percentage
     * @param expectedText the expected value, for people
     */
    record Gauge(Optional<Unit> unit, double expected, String expectedText, Supplier<Sample> sampler) {}

    /**
     * One reading.
     *
     * @param difference actual minus expected; 0 if they print alike, and NaN if there is nothing to compare
     */
    record Sample(double difference, String actualText) {
        static Sample matching(boolean equal, String actualText) {
            return new Sample(equal ? 0 : 1, actualText);
        }
    }

    /** The one expected value of a command that has no use for a mask. */
    static Word single(List<Word> expected, Optional<Word> mask) {
        if (mask.isPresent()) {
            throw mask.get().error("a mask works only with read");
        }
        return single(expected);
    }

    static Word single(List<Word> expected) {
        if (expected.size() > 1) {
            Word extra = expected.get(1);
            if (extra.is("&") || extra.is("mask")) {
                throw extra.error("a mask goes before the comparison, like read fault & 0x08 == 0x08");
            }
            throw extra.error("unexpected " + Names.quote(extra.text())
                    + Names.nearest(extra.text(), List.of("within", "for", "+-"))
                            .map(near -> "; did you mean '" + near + "'?")
                            .orElse("; one value follows the comparison"));
        }
        return expected.get(0);
    }

    /** The gauge for an expected bus status. */
    static Gauge ofStatus(Word expected, Supplier<BusResult> transfer) {
        TransferStatus status = expected.read(text -> Names.pick("bus status", text, TransferStatus.class));
        return new Gauge(Optional.empty(), 0, Names.word(status), () -> {
            BusResult result = transfer.get();
            return Sample.matching(result.status() == status, EventText.status(result));
        });
    }
}
