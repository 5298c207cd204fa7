package dev.blemu.server.record;

import dev.blemu.core.bench.Settings;
import dev.blemu.core.board.Parts;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.protocol.Fields;
import dev.blemu.protocol.Json;
import dev.blemu.server.Catalog;
import dev.blemu.server.bench.HostedBench;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A recording's first line: all that its bench was made from.
 *
 * @param board the board's whole document, so that a recording outlives its board's file and changes to a built-in one
 * @param readings the value of every reading, since a later release may change a default
 */
record Header(String version, String clock, Fields board, String corner, Fields readings, long seed) {
    /** The version of the format that this release writes and the newest that it reads. */
    static final int FORMAT = 1;

    private static final String KIND = "blemu-recording";

    static Header of(HostedBench hosted) {
        Settings settings = hosted.settings();
        Map<String, Object> readings = new LinkedHashMap<>();
        Parts.readings().forEach(reading -> readings.put(reading.name(), settings.valueOf(reading)));
        Object board = hosted.board() instanceof String name ? Catalog.document(name) : hosted.board();
        return new Header(
                Catalog.version(),
                hosted.isRealtime() ? "realtime" : "manual",
                Fields.from(board),
                Names.word(settings.corner()),
                new Fields(readings),
                settings.seed());
    }

    static Header read(Members line) {
        if (!KIND.equals(line.all().get("kind"))) {
            throw new InputException("this is not a recording; make one with --record");
        }
        long format = line.whole("format");
        if (format != FORMAT) {
            throw new InputException("the recording has format " + format + ", and this blemu reads format " + FORMAT
                    + (format > FORMAT ? "; upgrade blemu" : ""));
        }
        return new Header(
                line.text("version"),
                line.text("clock"),
                new Fields(line.object("board")),
                line.text("corner"),
                new Fields(line.object("readings")),
                line.whole("seed"));
    }

    Map<String, Object> line() {
        Map<String, Object> line = Json.object("kind", KIND, "format", FORMAT, "version", version, "clock", clock);
        line.putAll(settings());
        return line;
    }

    /** The parameters of {@code bench.create} for the same bench on the manual clock. */
    Map<String, Object> settings() {
        return Json.object("corner", corner, "seed", seed, "readings", readings.members(), "board", board.members());
    }
}
