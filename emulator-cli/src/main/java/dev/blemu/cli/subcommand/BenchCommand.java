package dev.blemu.cli.subcommand;

import dev.blemu.cli.command.Command;
import dev.blemu.cli.command.Outcome;
import dev.blemu.cli.command.Remote;
import dev.blemu.cli.command.Verb;
import dev.blemu.cli.command.Words;
import dev.blemu.cli.console.Console;
import dev.blemu.cli.options.ClientOptions;
import dev.blemu.protocol.Event;
import dev.blemu.protocol.codec.Binder;
import dev.blemu.protocol.codec.Json;
import dev.blemu.server.text.EventText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** One command of the bench grammar, given on the command line. */
final class BenchCommand extends Subcommand {
    private static final Duration WATCH_POLL = Duration.ofSeconds(1);

    private static final Path STANDARD_OUTPUT = Path.of("/dev/stdout");

    /** From inode(7). */
    private static final int FILE_TYPE = 0xF000;

    private static final int FIFO = 0x1000;
    private static final int SOCKET = 0xC000;

    private final Verb verb;

    @Mixin
    private ClientOptions client = new ClientOptions();

    @Parameters(hidden = true)
    private List<String> words = new ArrayList<>();

    BenchCommand(Verb verb) {
        this.verb = verb;
    }

    @Override
    public int run(Console console) {
        Command command =
                verb.parse(Words.ofArguments(words).suggesting(List.of("--connect", "--bench", "--json", "--help")));
        try (Remote remote = client.open(console)) {
            if (verb == Verb.WATCH) {
                // Events are decoded with these, and the last one comes when the bench can no longer be asked.
                remote.registers();
            }
            Set<String> warned = new HashSet<>();
            AtomicBoolean deleted = new AtomicBoolean();
            remote.record(eventsNeeded(), event -> {
                deleted.compareAndSet(false, event instanceof Event.Deleted);
                if (remote.isWatched(event)) {
                    print(console, remote.line(event), event);
                } else if (event instanceof Event.Warning warning && warned.add(warning.code())) {
                    console.warn(EventText.what(warning, List.of()));
                }
            });
            Outcome outcome = command.run(remote);
            if (verb == Verb.WATCH) {
                console.err()
                        .println("watching the bench "
                                + remote.description().summary().bench() + "; Ctrl-C stops");
                // This ends when the reader of a pipe has gone, or the bench.
                while (!console.out().checkError() && !deleted.get()) {
                    remote.pump(WATCH_POLL);
                }
                return deleted.get() || !isPipe(STANDARD_OUTPUT) ? Console.DONE : Console.READER_GONE;
            }
            remote.pump(Duration.ZERO);
            outcome.notes().forEach(console::warn);
            print(console, outcome.text(), outcome.json());
            return outcome.failure()
                    .map(why -> console.fail(Console.FAILED, why.sentence()))
                    .orElse(Console.DONE);
        }
    }

    /** An expectation over time looks again after each change. */
    private Set<Event.Type> eventsNeeded() {
        return verb.isExpectation()
                ? Set.of(Event.Type.STATE, Event.Type.FAULT, Event.Type.PIN, Event.Type.WARNING)
                : verb == Verb.WATCH ? Set.of() : Set.of(Event.Type.WARNING);
    }

    private static boolean isPipe(Path file) {
        try {
            int type = (Integer) Files.getAttribute(file, "unix:mode") & FILE_TYPE;
            return type == FIFO || type == SOCKET;
        } catch (IOException | UnsupportedOperationException e) {
            return true;
        }
    }

    private void print(Console console, String text, Object json) {
        if (client.json() || !text.isEmpty()) {
            console.out().println(client.json() ? Json.write(Binder.toJson(json)) : text);
        }
    }
}
