package dev.blemu.cli.command;

import dev.blemu.core.value.Expected;
import dev.blemu.core.value.Names;
import dev.blemu.protocol.BusResult;
import dev.blemu.protocol.Scalar;
import dev.blemu.protocol.TransferStatus;
import dev.blemu.server.text.EventText;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/** A command whose result {@code expect} can judge. */
interface Observable extends Command {
    /** Reads an expected value, and gives the test for it. Runs before the command does. */
    Gauge gauge(Remote remote, List<Word> expected, Optional<Word> mask);

    /** Why the result can never equal {@code expected}, if that is so. */
    default Optional<String> neverEquals(List<Word> expected) {
        return Optional.empty();
    }

    /**
     * Takes readings to compare.
     *
     * @param number nothing if the expected value is no number, so that only {@code ==} and {@code !=} make sense
     * @param expectedText the expected value, for people
     * @param span the values that the subject has in practice, if those are known
     * @param watched how the bench can watch the subject, if it can
     */
    record Gauge(
            Optional<Expected> number,
            String expectedText,
            Supplier<Sample> sampler,
            Optional<Span> span,
            Optional<Watched> watched) {
        static Gauge ofWords(String expectedText, Supplier<Sample> sampler, Optional<Watched> watched) {
            return new Gauge(Optional.empty(), expectedText, sampler, Optional.empty(), watched);
        }
    }

    /**
     * One reading.
     *
     * @param value the number, or NaN if there is nothing to compare. Against words, it is 0 if they match and 1 if not
     */
    record Sample(double value, String text) {
        static Sample matching(boolean equal, String text) {
            return new Sample(equal ? 0 : 1, text);
        }
    }

    /** {@code name} is the subject's, for people. */
    record Span(String name, double min, double max) {}

    /**
     * A subject that the bench can watch.
     *
     * @param subject the start of a check on the wire, such as {@code get light}
     * @param show a value that the bench has found, for people
     */
    record Watched(String subject, Function<Scalar, String> show) {}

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
    static Gauge ofStatus(Word expected, Supplier<BusResult> transfer, Optional<Watched> watched) {
        TransferStatus status = expected.read(text -> Names.pick("bus status", text, TransferStatus.class));
        return Gauge.ofWords(
                Names.word(status),
                () -> {
                    BusResult result = transfer.get();
                    return Sample.matching(result.status() == status, EventText.status(result));
                },
                watched);
    }
}
