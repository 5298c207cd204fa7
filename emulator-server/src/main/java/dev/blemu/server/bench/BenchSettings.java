package dev.blemu.server.bench;

import dev.blemu.core.bench.Settings;
import dev.blemu.core.board.Board;
import dev.blemu.core.board.Boards;
import dev.blemu.core.board.Node;
import dev.blemu.core.spec.Corner;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.Values;
import dev.blemu.protocol.BoardSource;
import dev.blemu.protocol.SessionRequest.CreateBench;
import dev.blemu.protocol.codec.Json;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads the settings of a new bench from {@code bench.create}. */
public final class BenchSettings {
    private BenchSettings() {}

    /** What the request leaves out comes from {@code like}, or else from the defaults. */
    public static Settings of(CreateBench request, Optional<Settings> like) {
        Settings base = like.orElseGet(() -> Settings.of(Boards.builtIn(Boards.DEFAULT)));
        Settings settings = new Settings(
                InputException.inField(
                        "board", () -> request.board().map(BenchSettings::board).orElse(base.board())),
                InputException.inField(
                        "corner",
                        () -> request.corner()
                                .map(name -> Names.pick("corner", name, Corner.class))
                                .orElse(base.corner())),
                base.flipped(),
                InputException.inField(
                        "seed",
                        () -> request.seed()
                                .map(seed -> Values.whole(seed.text(), Long.MIN_VALUE, Long.MAX_VALUE))
                                .orElse(base.seed())));
        for (Map.Entry<String, String> reading :
                request.readings().orElse(Map.of()).entrySet()) {
            Settings before = settings;
            settings =
                    InputException.inField("readings", () -> before.withReading(reading.getKey(), reading.getValue()));
        }
        return settings;
    }

    private static Board board(BoardSource source) {
        return source instanceof BoardSource.Document document
                ? Boards.of(Node.of(withoutNulls(document.content())))
                : Boards.builtIn(((BoardSource.BuiltIn) source).name());
    }

    /** A board document says "nothing" with empty text. */
    private static Object withoutNulls(Object json) {
        if (json instanceof Map<?, ?> object) {
            Map<Object, Object> copy = new LinkedHashMap<>();
            object.forEach((key, value) -> copy.put(key, withoutNulls(value)));
            return copy;
        }
        if (json instanceof List<?> array) {
            return array.stream().map(BenchSettings::withoutNulls).toList();
        }
        return json == Json.Null.VALUE ? "" : json;
    }
}
