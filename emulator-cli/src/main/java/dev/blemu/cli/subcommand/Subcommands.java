package dev.blemu.cli.subcommand;

import dev.blemu.cli.command.Verb;
import dev.blemu.cli.view.Table;
import dev.blemu.core.value.Names;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import picocli.CommandLine;

/** The table of subcommands. Only the one that is used gets built, which keeps start-up quick. */
public final class Subcommands {
    private record Entry(
            String name, String summary, Supplier<Subcommand> factory, String usage, List<String> examples) {}

    private static final List<Entry> OWN = List.of(
            own(
                    "serve",
                    "Run the emulator",
                    ServeCommand::new,
                    "serve",
                    "serve --board max17061-4x10 --clock manual",
                    "serve --port 0"),
            own(
                    "test",
                    "Run .blemu scripts, each on a new bench",
                    TestCommand::new,
                    "test tests/ --junit report.xml",
                    "test tests/ --matrix --strict",
                    "test tests/ --parts 50",
                    "test tests/ --shard 2/4"),
            own(
                    "exec",
                    "Run an unmodified program against a bench",
                    ExecCommand::new,
                    "exec -- i2cget -y 1 0x2c 0x03",
                    "exec --board lt3596 -- gpioinfo",
                    "exec --script open-string.blemu -- ./driver",
                    "exec --script recovers.blemu --until 10s -- ./service"),
            own(
                    "sweep",
                    "Run a program once for each fault at each point",
                    SweepCommand::new,
                    "sweep -- ./driver",
                    "sweep --fault bus --junit sweep.xml -- ./driver"),
            own(
                    "shell",
                    "Type commands, with history and completion",
                    ShellCommand::new,
                    "shell",
                    "shell --board max17061-4x10"),
            own(
                    "replay",
                    "Run a recording again, and compare the results",
                    ReplayCommand::new,
                    "replay run.jsonl",
                    "replay run.jsonl --vcd run.vcd",
                    "replay run.jsonl --to-script regression.blemu"),
            own(
                    "compare",
                    "Hold the model against a real board's capture",
                    CompareCommand::new,
                    "compare board.sr",
                    "compare board.sr --list",
                    "compare trace.txt --board mine.yaml --to-script regression.blemu"),
            own(
                    "boards",
                    "List the built-in boards, or print one or a file",
                    BoardsCommand::new,
                    "boards",
                    "boards max17061-8x10 > mine.yaml",
                    "boards mine.yaml"),
            own(
                    "check",
                    "Check a board against its data sheets' design rules",
                    CheckCommand::new,
                    "check mine.yaml",
                    "check max17061-8x10 --json"),
            own(
                    "completion",
                    "Print the shell completion script for blemu",
                    CompletionCommand::new,
                    "completion bash > ~/.local/share/bash-completion/completions/blemu"));

    private static final List<String> WITH_OWN_SERVER = List.of("test", "exec", "sweep");

    private Subcommands() {}

    public static List<String> names() {
        return all().map(Entry::name).toList();
    }

    /** Whether the command is likely to make a bench in this process. */
    public static boolean makesBenches(String name) {
        return name.equalsIgnoreCase("serve") || WITH_OWN_SERVER.contains(Names.fold(name));
    }

    public static CommandLine named(String name) {
        Entry entry = Names.pick("command", name, all().toList(), Entry::name);
        Subcommand command = entry.factory.get();
        CommandLine line = new CommandLine(command)
                .setCommandName("blemu " + entry.name)
                .setExpandAtFiles(false)
                .setOverwrittenOptionsAllowed(true);
        if (WITH_OWN_SERVER.contains(entry.name)) {
            describe(
                    line, "--connect", "Use this running server. Default: BLEMU_CONNECT, or else a server of its own.");
            describe(
                    line,
                    "--bench",
                    entry.name.equals("sweep")
                            ? "Not allowed here, since each run needs a new bench."
                            : "Use this bench of that server. Default: BLEMU_BENCH, or else "
                                    + (entry.name.equals("test")
                                            ? "a new bench for each script."
                                            : "'default', or a new bench if options set one up."));
        }
        // A bench command's own words, such as -40C, are for its grammar to read.
        line.setUnmatchedOptionsArePositionalParams(command instanceof BenchCommand);
        CommandLine.Model.UsageMessageSpec usage = line.getCommandSpec()
                .usageMessage()
                .width(100)
                .sortOptions(false)
                .abbreviateSynopsis(true);
        usage.description(Stream.concat(
                                Stream.of(entry.summary + "."),
                                Verb.named(entry.name).stream().flatMap(verb -> verb.details().stream()))
                        .toArray(String[]::new))
                .optionListHeading("%nOptions:%n")
                .footerHeading("%nExamples:%n");
        usage.footer(entry.examples.stream()
                .map(example -> "  blemu " + example.replace("%", "%%"))
                .toArray(String[]::new));
        if (!entry.usage.isEmpty()) {
            usage.customSynopsis("blemu " + entry.usage + " [OPTIONS]");
        }
        return line;
    }

    public static String overview() {
        Table own = new Table("  ");
        OWN.forEach(entry -> own.row(entry.name, entry.summary));
        Table verbs = new Table("  ");
        Arrays.stream(Verb.values()).forEach(verb -> verbs.row(verb.word(), verb.summary()));
        return """
                Usage: blemu COMMAND [ARGUMENTS]
                A virtual MAX17061 LED backlight driver, and its pin-driven relatives.

                Commands:
                %s

                Commands for the bench of a running server:
                %s

                Examples:
                  blemu serve                        # then, in a second terminal:
                  blemu write control 0x05
                  blemu inject led-open string=3
                  blemu read fault --explain

                'blemu COMMAND --help' says more, and 'blemu --version' gives the version.
                Exit status: 0 done, 1 a transfer or check failed, 2 bad input, 3 no server.\
                """.formatted(own, verbs);
    }

    private static void describe(CommandLine line, String name, String description) {
        CommandLine.Model.CommandSpec spec = line.getCommandSpec();
        CommandLine.Model.OptionSpec option = spec.findOption(name);
        spec.remove(option);
        spec.addOption(option.toBuilder().description(description).build());
    }

    private static Stream<Entry> all() {
        return Stream.concat(
                OWN.stream(),
                Arrays.stream(Verb.values())
                        .map(verb -> new Entry(
                                verb.word(),
                                verb.summary(),
                                () -> new BenchCommand(verb),
                                verb.usage(),
                                verb.examples())));
    }

    private static Entry own(String name, String summary, Supplier<Subcommand> factory, String... examples) {
        return new Entry(name, summary, factory, "", List.of(examples));
    }
}
