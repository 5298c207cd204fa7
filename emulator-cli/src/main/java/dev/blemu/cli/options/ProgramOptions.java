package dev.blemu.cli.options;

import dev.blemu.cli.command.Remote;
import dev.blemu.cli.console.Console;
import dev.blemu.cli.exec.AdapterKind;
import dev.blemu.cli.exec.AvrRunner;
import dev.blemu.cli.exec.Devices;
import dev.blemu.cli.exec.Intercept;
import dev.blemu.cli.exec.Launch;
import dev.blemu.cli.exec.Natives;
import dev.blemu.cli.exec.Program;
import dev.blemu.cli.exec.Quirk;
import dev.blemu.cli.exec.Runner;
import dev.blemu.cli.output.Outputs;
import dev.blemu.cli.script.BenchSetup;
import dev.blemu.cli.script.Script;
import dev.blemu.cli.script.ScriptReader;
import dev.blemu.cli.script.Step;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.Values;
import dev.blemu.protocol.SessionRequest.CreateBench;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The program, and the options that {@code exec} and {@code sweep} share. */
public final class ProgramOptions {
    /** Gives what to launch on a server. */
    public interface Launcher {
        Launch on(ServerChoice host) throws IOException;
    }

    /** Linux numbers its i2c-dev nodes with 20 bits. */
    private static final int MAX_BUS = (1 << 20) - 1;

    @Parameters(arity = "1..*", paramLabel = "-- COMMAND", description = "The program and its arguments.")
    private List<String> command = new ArrayList<>();

    @Option(
            names = "--script",
            paramLabel = "FILE",
            description = "Play a script beside the program. Its lines before 'wait exit' run while the program does.")
    private @Nullable Path scriptFile;

    @Option(names = "--bus", paramLabel = "N", description = "The N of /dev/i2c-N. Default: 1.")
    private List<String> buses = new ArrayList<>();

    @Option(
            names = "--adapter",
            paramLabel = "generic|eremoteio|eio|smbus",
            description = "Which errno a NACK gives, and whether plain I2C works. Default: generic.")
    private String adapter = "generic";

    @Option(
            names = "--mcu",
            paramLabel = AvrRunner.MCU,
            description = "The program is a firmware image, HEX or ELF, for this microcontroller. It needs Node.js.")
    private @Nullable String mcu;

    @Option(
            names = "--quirk",
            paramLabel = "NAME",
            split = ",",
            description = "Imitate a real host: address-busy, gpio-reverts or pwm-export-delay. Can be repeated.")
    private List<String> quirks = new ArrayList<>();

    @Option(
            names = "--intercept",
            paramLabel = "auto|syscall|preload",
            description =
                    "How the program's calls are reached. Default: BLEMU_INTERCEPT, or auto, which is syscall where the machine allows it.")
    private @Nullable String intercept;

    @Option(
            names = "--timeout",
            paramLabel = "TIME",
            description =
                    "Kill the program after this much real time. In a sweep that run is a hang, and the default is 2 s plus ten clean runs.")
    private @Nullable String timeout;

    @Option(
            names = "--until",
            paramLabel = "TIME",
            description = "End the program at this bench time, as a normal end. For a service, which never exits.")
    private @Nullable String until;

    private Script script = new Script(BenchSetup.NONE, List.of(), Set.of(), List.of(), List.of());

    /** Everything from the program's name on is the program's, even without {@code --}. */
    @Spec(Spec.Target.MIXEE)
    void belongTo(CommandSpec spec) {
        spec.parser().stopAtPositional(true);
    }

    public List<String> command() {
        return command;
    }

    public Optional<Duration> limit() {
        return Optional.ofNullable(timeout).map(text -> Duration.ofNanos(positive("--timeout", text)));
    }

    /** Reads the script, and gives the bench's settings: the script's over the options'. */
    public BenchSetup prepare(Console console, BenchOptions bench) {
        if (scriptFile != null) {
            script = ScriptReader.read(scriptFile);
            refuse(script.errors());
            script.notes().forEach(console::warn);
        }
        return script.setup().overOptions(bench.setup(console));
    }

    /** The script's steps, once they have been tried on a bench made from {@code params} that is then thrown away. */
    public List<Step> steps(ServerChoice host, CreateBench params) {
        if (!script.steps().isEmpty()) {
            try (Remote scratch = host.connect()) {
                scratch.create(params);
                refuse(script.withoutWaitExit().check(scratch));
            }
        }
        return script.steps();
    }

    /** Finds the program and the supervisor, tells {@code outputs} what the run reads, and gives what to launch once there is a server. */
    public Launcher launcher(Console console, ClientOptions client, Outputs outputs) {
        String bus = buses.isEmpty() ? "1" : buses.get(buses.size() - 1);
        int number = InputException.inField("--bus", () -> (int) Values.whole(bus, 0, MAX_BUS));
        if (buses.size() > 1) {
            console.warn("--bus is given twice, but the program gets one bus; it is /dev/i2c-" + number);
        }
        OptionalLong end = Stream.ofNullable(until)
                .mapToLong(text -> positive("--until", text))
                .findFirst();
        AdapterKind kind = InputException.inField("--adapter", () -> Names.pick("adapter", adapter, AdapterKind.class));
        Devices devices = new Devices(
                number,
                kind,
                quirks.stream()
                        .map(name -> InputException.inField("--quirk", () -> Names.pick("quirk", name, Quirk.class)))
                        .collect(Collectors.toSet()));
        String wanted = intercept != null
                ? intercept
                : console.variable("BLEMU_INTERCEPT").orElse("auto");
        Intercept way = InputException.inField(
                intercept != null ? "--intercept" : "BLEMU_INTERCEPT",
                () -> Names.pick("way to intercept", wanted, Intercept.class));
        Program program;
        Runner runner;
        if (mcu == null) {
            Natives natives = Natives.find(console.environment());
            program = Program.find(command, console.environment(), natives, way);
            runner = natives;
        } else {
            String name = mcu;
            InputException.inField(
                    "--mcu", () -> Names.pick("microcontroller", name, List.of(AvrRunner.MCU), known -> known));
            program = Program.firmware(command);
            runner = AvrRunner.of(program, console.environment());
            if (!buses.isEmpty() || kind != AdapterKind.GENERIC || !quirks.isEmpty() || intercept != null) {
                console.warn(
                        "--bus, --adapter, --quirk and --intercept describe a Linux host, so they have no effect on firmware");
            }
        }
        outputs.reading(program.files())
                .reading(script.includes())
                .reading(Stream.ofNullable(scriptFile).toList())
                .reading(client.files());
        return host -> new Launch(
                program,
                runner,
                console.environment(),
                host.address(),
                host.direct(),
                client.token(console),
                devices,
                end,
                List.of());
    }

    private static long positive(String option, String text) {
        long nanos = InputException.inField(option, () -> Values.nanos(text));
        if (nanos == 0) {
            throw new InputException(option, "must be more than 0");
        }
        return nanos;
    }

    private static void refuse(List<Script.Problem> problems) {
        if (!problems.isEmpty()) {
            throw new InputException(
                    problems.stream().map(Script.Problem::message).collect(Collectors.joining("\nblemu: ")));
        }
    }
}
