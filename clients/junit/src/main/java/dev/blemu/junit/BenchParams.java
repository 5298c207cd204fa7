package dev.blemu.junit;

import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.server.Catalog;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.platform.commons.support.AnnotationSupport;

/** Turns the annotations around a test into the parameters of {@code bench.create}. */
final class BenchParams {
    private BenchParams() {}

    static Map<String, Object> of(ExtensionContext test) {
        List<WithBench> nearestFirst = Stream.iterate(
                        Optional.of(test), Optional::isPresent, context -> context.flatMap(ExtensionContext::getParent))
                .flatMap(context -> context.flatMap(ExtensionContext::getElement).stream())
                .flatMap(element -> AnnotationSupport.findAnnotation(element, WithBench.class).stream())
                .toList();
        Map<String, Object> params = new HashMap<>();
        Map<String, String> readings = new HashMap<>();
        for (WithBench settings : nearestFirst) {
            Map.of("board", settings.board(), "clock", settings.clock(), "corner", settings.corner())
                    .forEach((name, value) -> params.computeIfAbsent(name, absent -> value.isEmpty() ? null : value));
            if (settings.seed() != 0) {
                params.putIfAbsent("seed", settings.seed());
            }
            for (String reading : settings.readings()) {
                String[] halves = reading.split("=", 2);
                if (halves.length < 2) {
                    throw new InputException("readings: " + Names.quote(reading) + " is not NAME=VALUE");
                }
                readings.putIfAbsent(Names.fold(halves[0].strip()), halves[1].strip());
            }
        }
        params.put("readings", readings);
        // A board file is looked for beside the file that names it, and this stands for one in the working folder.
        params.computeIfPresent(
                "board", (key, board) -> Catalog.board(board.toString(), Path.of("test"), warning -> {}));
        return params;
    }
}
