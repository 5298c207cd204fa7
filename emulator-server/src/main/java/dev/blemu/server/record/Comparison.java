package dev.blemu.server.record;

import dev.blemu.core.value.Format;
import dev.blemu.core.value.Names;
import dev.blemu.protocol.codec.Json;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Decides whether a replayed result is the recorded one. */
final class Comparison {
    /**
     * Analog values may differ by this share, which is at most one unit of the last digit that blemu prints, so that a
     * recording outlives a release that rounds its physics differently.
     */
    private static final double RELATIVE = 1e-4;

    /** Or by this much of their unit, for values that are all but zero. */
    private static final double ABSOLUTE = Replay.SMALLEST_DIFFERENCE;

    private Comparison() {}

    /** The first difference, for people. The wording of a refusal and members that a later release has added are none. */
    static Optional<String> difference(Entry recorded, Entry replayed) {
        if (recorded.error().isPresent() || replayed.error().isPresent()) {
            return recorded.error().isPresent() && replayed.error().isPresent()
                    ? Optional.empty()
                    : Optional.of(shown("", recorded.outcome(), replayed.outcome()));
        }
        // The round trip gives both sides the same Java types.
        return difference(
                "",
                recorded.result().orElseThrow(),
                Json.parse(Json.write(replayed.result().orElseThrow())));
    }

    private static Optional<String> difference(String path, Object recorded, Object replayed) {
        if (recorded instanceof Map<?, ?> was && replayed instanceof Map<?, ?> is) {
            return first(was.entrySet().stream()
                    .map(member -> difference(
                            (path.isEmpty() ? "" : path + ".") + member.getKey(),
                            member.getValue(),
                            Objects.requireNonNullElse(is.get(member.getKey()), Json.Null.VALUE))));
        }
        if (recorded instanceof List<?> was && replayed instanceof List<?> is && was.size() == is.size()) {
            return first(IntStream.range(0, was.size())
                    .mapToObj(index -> difference(path + "[" + index + "]", was.get(index), is.get(index))));
        }
        boolean same = (recorded instanceof Number was && replayed instanceof Double is)
                ? Math.abs(was.doubleValue() - is) <= Math.max(ABSOLUTE, RELATIVE * Math.abs(is))
                : recorded.equals(replayed);
        return same ? Optional.empty() : Optional.of(shown(path + ": ", show(recorded), show(replayed)));
    }

    private static Optional<String> first(Stream<Optional<String>> differences) {
        return differences.flatMap(Optional::stream).findFirst();
    }

    private static String show(Object value) {
        boolean isByte = value instanceof Long whole && whole >= 0 && whole <= 0xFF;
        return Json.write(value) + (isByte ? " (" + Format.hex(((Long) value).intValue()) + ")" : "");
    }

    static String shown(String what, String recorded, String replayed) {
        return "recorded " + Names.printable(what + recorded) + "\nreplayed " + Names.printable(what + replayed);
    }
}
