package dev.blemu.cli.exec;

import dev.blemu.client.link.Endpoint;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * How a program is run, on whichever bench.
 *
 * @param environment blemu's own
 * @param server HOST:PORT
 * @param own connects to the server, if that is in this process and so known only to this command and the program
 * @param until the bench time at which the program is ended
 * @param traps rising bench times; the call on a device during which one comes ends with SIGTRAP, if its thread is being debugged
 */
public record Launch(
        Program program,
        Runner runner,
        Map<String, String> environment,
        String server,
        Optional<Supplier<Endpoint>> own,
        Optional<String> token,
        Devices devices,
        OptionalLong until,
        List<Long> traps) {
    /** The same run, inside a debugger. */
    public Launch under(Program debugger, List<Long> stops) {
        return new Launch(debugger, runner, environment, server, own, token, devices, until, stops);
    }

    /** The same run, ended at another time. */
    public Launch until(long nanos) {
        return new Launch(program, runner, environment, server, own, token, devices, OptionalLong.of(nanos), traps);
    }

    /** All but the command, which {@link Runner#install} gives. */
    ProcessBuilder builder(SessionFolder folder, String bench) {
        ProcessBuilder builder = new ProcessBuilder();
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
        List<String> own = Stream.of(child.getOrDefault("LD_PRELOAD", "").split("[ :]", -1))
                .filter(other -> !other.isEmpty() && !other.endsWith(Natives.LIBRARY))
                .toList();
        child.computeIfPresent(
                "LD_PRELOAD", (name, given) -> given.contains(Natives.LIBRARY) ? String.join(":", own) : given);
        child.remove("BLEMU_SESSION");
        // The supervisor gives these two their real names if it falls back on the library.
        child.put(
                "BLEMU_FALLBACK_LD_PRELOAD",
                Stream.concat(own.stream(), Stream.of(folder.library().toString()))
                        .collect(Collectors.joining(":")));
        // Otherwise a program built with AddressSanitizer refuses to start behind any preloaded library.
        child.put("BLEMU_FALLBACK_ASAN_OPTIONS", "verify_asan_link_order=0:" + child.getOrDefault("ASAN_OPTIONS", ""));
        child.put("BLEMU_CONNECT", server);
        child.put("BLEMU_BENCH", bench);
        token.ifPresent(secret -> child.put("BLEMU_TOKEN", secret));
        return builder;
    }
}
