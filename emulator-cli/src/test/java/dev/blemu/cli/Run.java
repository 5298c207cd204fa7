package dev.blemu.cli;

import dev.blemu.cli.console.Console;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One run of the {@code blemu} command in this process. */
public record Run(int status, String out, String err) {
    /** The checkout. */
    public static final Path ROOT = Path.of(System.getProperty("blemu.root"));

    public static Run of(String... args) {
        return with(Map.of(), "", args);
    }

    public static Run with(Map<String, String> environment, String input, String... args) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        InputStream in = new ByteArrayInputStream(input.getBytes(StandardCharsets.UTF_8));
        int status = Main.run(
                List.of(args),
                new Console(in, new PrintWriter(out), new PrintWriter(err), withIntercept(environment, args), false));
        return new Run(status, out.toString(), err.toString());
    }

    /** The command as a process of its own, for what needs signals, real streams or an exit status. */
    public static ProcessBuilder process(String... args) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
        command.addAll(List.of(args));
        ProcessBuilder builder = new ProcessBuilder(command);
        builder.environment().keySet().removeAll(List.of("BLEMU_CONNECT", "BLEMU_BENCH", "BLEMU_TOKEN"));
        builder.environment().putAll(withIntercept(Map.of(), args));
        return builder;
    }

    /** Whether this machine lets the supervisor answer system calls. Many containers do not. */
    public static boolean hasSupervisor() {
        return Probe.PASSED;
    }

    /** BLEMU_INTERCEPT makes the tests use one way in. Where the supervisor is refused, they use the other. */
    private static Map<String, String> withIntercept(Map<String, String> environment, String... args) {
        Map<String, String> all = new HashMap<>(environment);
        if (args.length > 0
                && List.of("exec", "sweep").contains(args[0])
                && !List.of(args).contains("--intercept")) {
            all.put(
                    "BLEMU_INTERCEPT",
                    System.getenv().getOrDefault("BLEMU_INTERCEPT", hasSupervisor() ? "auto" : "preload"));
        }
        return all;
    }

    private static final class Probe {
        static final boolean PASSED = !of("exec", "--intercept", "syscall", "/bin/sh", "-c", ":")
                .err()
                .contains("this machine refuses the supervisor");
    }
}
