package dev.blemu.server.record;

import dev.blemu.core.bench.Settings;
import dev.blemu.core.board.Parts;
import dev.blemu.core.value.InputException;
import dev.blemu.protocol.BoardSource;
import dev.blemu.protocol.SessionRequest.CreateBench;
import dev.blemu.protocol.Summary;
import dev.blemu.protocol.codec.Binder;
import dev.blemu.server.Catalog;
import dev.blemu.server.bench.HostedBench;
import dev.blemu.server.mapping.DescriptionMapper;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/**
 * A recording's first line: all that its bench was made from.
 *
 * @param readings the value of every reading, since a later release may change a default
 * @param board the board's whole document, so that a recording outlives its board's file and changes to a built-in one
 */
record Header(
        String kind,
        long format,
        String version,
        String clock,
        String corner,
        long seed,
        Map<String, String> readings,
        Map<String, Object> board) {
    /** The version of the format that this release writes and the newest that it reads. */
    static final int FORMAT = 1;

    private static final String KIND = "blemu-recording";

    /** The members that every version of the format has. */
    private record Kind(Optional<Object> kind) {}

    private record Format(long format) {}

    static Header of(HostedBench hosted) {
        Settings settings = hosted.settings();
        Map<String, String> readings = new LinkedHashMap<>();
        Parts.readings().forEach(reading -> readings.put(reading.name(), settings.valueOf(reading)));
        Summary summary = DescriptionMapper.summary(hosted);
        return new Header(
                KIND,
                FORMAT,
                Catalog.version(),
                summary.clock(),
                summary.corner(),
                summary.seed(),
                readings,
                Catalog.documentOf(hosted.board()).content());
    }

    static Header read(Object line) {
        if (!Binder.fromJson(line, Kind.class).kind.equals(Optional.of(KIND))) {
            throw new InputException("this is not a recording; make one with --record");
        }
        long format = Binder.fromJson(line, Format.class).format;
        if (format != FORMAT) {
            throw new InputException("the recording has format " + format + ", and this blemu reads format " + FORMAT
                    + (format > FORMAT ? "; upgrade blemu" : ""));
        }
        return Binder.fromJson(line, Header.class);
    }

    /** The same bench, on the manual clock. */
    CreateBench bench() {
        return CreateBench.of(
                Optional.of(new BoardSource.Document(board)),
                Optional.empty(),
                Optional.of(corner),
                readings,
                Optional.of(seed));
    }
}
