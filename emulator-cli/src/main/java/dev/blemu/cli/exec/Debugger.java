package dev.blemu.cli.exec;

import dev.blemu.core.value.Names;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Learns the stack at some of a program's transfers, from one run under gdb. */
public final class Debugger {
    /** A call in the user's own source. */
    public record Frame(String function, String file, int line) {
        public String place() {
            return file + ":" + line;
        }
    }

    private static final Pattern STOP = Pattern.compile("trap (\\d{1,9})");
    private static final Pattern FRAME = Pattern.compile("#\\d+ +(.+?) \\((?:\\.\\.\\.)?\\) at (/.+):(\\d{1,9})");

    /** The headers and sources of compilers and libraries. */
    private static final Pattern FOREIGN = Pattern.compile(
            "/usr/(include|lib|lib64|share|local/(include|lib|go))/.*|.*/(\\.cargo|\\.rustup|pkg/mod)/.*");

    /** It fetches nothing, and runs no script that comes with a binary. Without the libraries' own debug files it starts far sooner. */
    private static final String SET_UP = """
    set auto-load off
    set debug-file-directory /nonexistent
    """;

    private static final String COMMANDS = """
    set width 0
    set print address off
    set print frame-arguments presence
    set print frame-info location
    set filename-display absolute
    set inferior-tty /dev/null
    handle all nostop noprint pass
    run
    while $_isvoid($_exitcode) && $_isvoid($_exitsignal)
      set $blemu_trap = $_siginfo.si_errno + 0
      printf "\\ntrap %d\\n", $blemu_trap
      backtrace 64
      if $blemu_trap == $blemu_last
        quit
      end
      continue
    end
    """;

    private final Launch launch;
    private final Path gdb;

    private Debugger(Launch launch, Path gdb) {
        this.launch = launch;
        this.gdb = gdb;
    }

    /** Nothing unless gdb is installed and the program has debug information. {@code notes} hears if only gdb is missing. */
    public static Optional<Debugger> of(Launch launch, Consumer<String> notes) {
        if (!(launch.runner() instanceof Natives)
                || !Executable.hasDebugInfo(launch.program().file())) {
            return Optional.empty();
        }
        Optional<Path> gdb = Program.search("gdb", launch.environment().getOrDefault("PATH", "/usr/bin:/bin"));
        if (gdb.isEmpty()) {
            notes.accept("install gdb, and findings will name their source lines");
        }
        return gdb.map(path -> new Debugger(launch, path));
    }

    /** How to run the program so that it stops at these bench times. gdb's commands are written to {@code scratch}. */
    public Launch launch(List<Long> times, Path scratch) throws IOException {
        Files.writeString(scratch, "set $blemu_last = " + (times.size() - 1) + "\n" + COMMANDS);
        Program program = launch.program();
        List<String> command = Stream.of(
                        Stream.of(gdb.toString(), "-nx", "-batch"),
                        SET_UP.lines().flatMap(line -> Stream.of("-iex", line)),
                        Stream.of(
                                "-x",
                                scratch.toString(),
                                "--args",
                                program.file().toAbsolutePath().toString()),
                        program.command().stream().skip(1))
                .flatMap(words -> words)
                .toList();
        return launch.under(program.replacedBy(gdb, command), times);
    }

    /** gdb starts the program through a shell, whose quoting it must know. */
    public static ProcessBuilder prepare(ProcessBuilder builder) {
        builder.environment().put("SHELL", "/bin/sh");
        builder.environment().remove("DEBUGINFOD_URLS");
        return builder;
    }

    /** The stack at each stop, by the index of its time, from what gdb has printed. The innermost frame comes first. */
    public static Map<Integer, List<Frame>> stacks(String output) {
        Map<Integer, List<Frame>> stacks = new HashMap<>();
        List<Frame> stack = new ArrayList<>();
        Path here = Path.of("").toAbsolutePath();
        for (String line : output.lines().toList()) {
            Matcher stop = STOP.matcher(line);
            Matcher frame = FRAME.matcher(line);
            if (stop.matches()) {
                stack = new ArrayList<>();
                stacks.put(Integer.parseInt(stop.group(1)), stack);
            } else if (frame.matches()) {
                Path file = Path.of(frame.group(2)).normalize();
                if (!FOREIGN.matcher(file.toString()).matches() && !isRuntime(frame.group(1), file)) {
                    stack.add(new Frame(
                            Names.printable(frame.group(1)),
                            Names.printable((file.startsWith(here) ? here.relativize(file) : file).toString()),
                            Integer.parseInt(frame.group(3))));
                }
            }
        }
        return stacks;
    }

    /** Go can be installed anywhere, and Rust's library names files that are nowhere. */
    private static boolean isRuntime(String function, Path file) {
        return function.matches("(runtime|syscall|os|internal)[./].*") || !Files.exists(file);
    }
}
