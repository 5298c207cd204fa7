package dev.blemu.junit;

import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.protocol.SessionRequest.CreateBench;
import dev.blemu.server.Catalog;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.platform.commons.support.AnnotationSupport;

/** Turns the annotations around a test into the parameters of {@code bench.create}. */
final class BenchParams {
    private BenchParams() {}

    static CreateBench of(ExtensionContext test) {
        List<WithBench> nearestFirst = Stream.iterate(
                        Optional.of(test), Optional::isPresent, context -> context.flatMap(ExtensionContext::getParent))
                .flatMap(context -> context.flatMap(ExtensionContext::getElement).stream())
                .flatMap(element -> AnnotationSupport.findAnnotation(element, WithBench.class).stream())
                .toList();

        Map<String, String> readings = new HashMap<>();
        for (WithBench settings : nearestFirst) {
            for (String reading : settings.readings()) {
                String[] halves = reading.split("=", 2);
                if (halves.length < 2) {
                    throw new InputException("readings: " + Names.quote(reading) + " is not NAME=VALUE");
                }
                readings.putIfAbsent(Names.fold(halves[0].strip()), halves[1].strip());
            }
        }
        // A board file is looked for beside the file that names it, and this path stands for one in the working folder.
        return CreateBench.of(
                nearest(nearestFirst, WithBench::board)
                        .map(board -> Catalog.board(board, Path.of("test"), warning -> {}, file -> {})),
                nearest(nearestFirst, WithBench::clock),
                nearest(nearestFirst, WithBench::corner),
                readings,
                nearestFirst.stream()
                        .map(WithBench::seed)
                        .filter(seed -> seed != 0)
                        .findFirst());
    }

    private static Optional<String> nearest(List<WithBench> nearestFirst, Function<WithBench, String> setting) {
        return nearestFirst.stream()
                .map(setting)
                .filter(value -> !value.isEmpty())
                .findFirst();
    }
}
