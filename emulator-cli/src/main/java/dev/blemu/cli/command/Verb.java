package dev.blemu.cli.command;

import dev.blemu.core.value.Names;
import dev.blemu.protocol.BenchRequest;
import dev.blemu.protocol.Event;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The commands that act on a bench. Each is declared here once, for the command line, the shell and scripts. */
@SuppressWarnings("ImmutableEnumChecker") // The parsers hold no state.
public enum Verb {
    READ(
            "REGISTER[.FIELD] [--explain] [--address A]",
            "Read a register, by name or number",
            ReadCommand::new,
            "read id",
            "read fault --explain",
            "read fault.BL_STAT"),
    WRITE(
            "REGISTER[.FIELD] VALUE [--address A]",
            "Write a register",
            WriteCommand::new,
            "write control 0x05",
            "write brightness 50%",
            "write control.BL_CTL on"),
    TRANSFER(
            "MESSAGE...",
            "Make a raw I2C transfer, in i2ctransfer's notation",
            TransferCommand::new,
            "transfer w1@0x2c 0x03 r1",
            "transfer w2@0x2c 0x00 0x80"),
    SET(
            "SIGNAL VALUE",
            "Set a pin, the supply or the ambient temperature",
            BenchCommands::set,
            "set PWMI pwm 10kHz 50%",
            "set IN ramp 3.5V 20ms",
            "set ambient 170C"),
    GET("SIGNAL...", "Read pins and probes", GetCommand::new, "get vout", "get state duty string3.current"),
    INJECT(
            "KIND [KEY=VALUE...]",
            "Inject a fault, and print its id",
            FaultCommands::inject,
            "inject led-open string=3",
            "inject led-short string=1 leds=2 after=5ms",
            "inject address-nack count=2"),
    CLEAR(
            "[KIND or ID]",
            "Remove faults; all of them by default",
            FaultCommands::clear,
            "clear",
            "clear led-open",
            "clear 2"),
    FAULTS("[KIND]", "List the faults that are pending or in force", FaultCommands::list, "faults"),
    WAIT("TIME", "Let bench time pass", WaitCommand::parse, "wait 10ms", "wait 1h"),
    STATUS("", "Show the whole bench on one screen", BenchCommands::status, "status"),
    WARNINGS("[CODE]", "List the driver warnings so far", BenchCommands::warnings, "warnings"),
    WATCH(
            "[TYPE...]",
            "Print events as they happen: "
                    + Event.Type.selectable().stream().map(Names::word).collect(Collectors.joining(", ")),
            BenchCommands::watch,
            "watch",
            "watch state fault"),
    RESET("", "Make the bench as new, with no faults", BenchCommands::reset, "reset"),
    SNAPSHOT(
            "NAME",
            "Save the bench's whole state",
            words -> BenchCommands.named(BenchRequest.Snapshot::new, words),
            "snapshot running"),
    RESTORE(
            "NAME",
            "Go back to a snapshot",
            words -> BenchCommands.named(BenchRequest.Restore::new, words),
            "restore running"),
    EXPECT(
            "COMMAND OP VALUE [+- TOLERANCE] [within TIME | for TIME]",
            "Check what a command prints",
            ExpectCommand::new,
            "expect read fault == 0x08 within 10ms",
            "expect get vout == 33V +- 2%",
            "expect read 0x07 == data-nack"),
    ALWAYS(
            "CHECK [for TIME]",
            "Watch a check from here on, with no traffic on the bus",
            AlwaysCommand::new,
            "always get state == running for 1h",
            "always read fault.FAULT == 0 for 10s");

    private static final Pattern OPTION = Pattern.compile("--[a-z]+");

    private final String arguments;
    private final String summary;
    private final Function<Words, Command> parser;
    private final List<String> examples;

    Verb(String arguments, String summary, Function<Words, Command> parser, String... examples) {
        this.arguments = arguments;
        this.summary = summary;
        this.parser = parser;
        this.examples = List.of(examples);
    }

    public static Optional<Verb> named(String name) {
        return Arrays.stream(values())
                .filter(verb -> verb.word().equalsIgnoreCase(name))
                .findFirst();
    }

    public static List<String> words() {
        return Arrays.stream(values()).map(Verb::word).toList();
    }

    public String word() {
        return Names.word(this);
    }

    public boolean isExpectation() {
        return this == EXPECT || this == ALWAYS;
    }

    public String usage() {
        return (word() + " " + arguments).strip();
    }

    public String summary() {
        return summary;
    }

    /** Lines that say more than the summary; none for a command that needs none. */
    public List<String> details() {
        return CommandHelp.of(this).lines().toList();
    }

    public List<String> examples() {
        return examples;
    }

    public List<String> options() {
        return OPTION.matcher(arguments).results().map(option -> option.group()).toList();
    }

    /** Reads the words that follow the verb. */
    public Command parse(Words words) {
        if (!isExpectation()) {
            words.usage(usage()).onlyOptions(options());
        }
        Command command = parser.apply(words.usage(usage()));
        words.end();
        return command;
    }
}
