package dev.blemu.cli.exec;

import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * How a program is run, on whichever bench.
 *
 * @param environment blemu's own
 * @param server HOST:PORT
 * @param bus the N of /dev/i2c-N
 * @param until the bench time at which the program is ended
 */
public record Launch(
        Program program,
        PreloadLibrary library,
        Map<String, String> environment,
        String server,
        Optional<String> token,
        int bus,
        AdapterKind adapter,
        OptionalLong until) {
    /** The command that starts the keeper, which starts the program. */
    ProcessBuilder builder(SessionFolder folder, String bench) {
        ProcessBuilder builder = new ProcessBuilder(Stream.concat(
                        Stream.of(
                                        folder.keeper(),
                                        folder.root(),
                                        folder.path(),
                                        until.isPresent() ? "all" : "program",
                                        program.file())
                                .map(String::valueOf),
                        program.command().stream())
                .toList());
        Map<String, String> child = builder.environment();
        // What is unchanged is left alone, so that it keeps its bytes even if they are not UTF-8.
        child.keySet().retainAll(environment.keySet());
        environment.forEach((name, value) -> {
            if (!value.equals(child.get(name))) {
                child.put(name, value);
            }
        });
        String locale = child.remove("BLEMU_CALLER_LC_ALL");
        if (locale != null) {
            child.compute("LC_ALL", (name, launchers) -> locale.isEmpty() ? null : locale);
        }
        // The user's own libraries stay in front, where a sanitizer's runtime must be. An outer exec's is dropped.
        child.put(
                "LD_PRELOAD",
                Stream.concat(
                                Stream.of(child.getOrDefault("LD_PRELOAD", "").split("[ :]", -1))
                                        .filter(other -> !other.isEmpty() && !other.endsWith(PreloadLibrary.FILE)),
                                Stream.of(folder.library().toString()))
                        .collect(Collectors.joining(":")));
        // Otherwise a program built with AddressSanitizer refuses to start behind any preloaded library.
        child.merge("ASAN_OPTIONS", "verify_asan_link_order=0", (own, ours) -> ours + ":" + own);
        // The keeper sets this for the program. Without it, the library leaves the keeper alone.
        child.remove("BLEMU_SESSION");
        child.put("BLEMU_CONNECT", server);
        child.put("BLEMU_BENCH", bench);
        token.ifPresent(secret -> child.put("BLEMU_TOKEN", secret));
        return builder;
    }
}
