package dev.blemu.cli;

import dev.blemu.cli.command.Command;
import dev.blemu.cli.command.Outcome;
import dev.blemu.cli.command.Remote;
import dev.blemu.cli.command.Verb;
import dev.blemu.cli.command.Words;
import dev.blemu.cli.view.EventView;
import dev.blemu.protocol.Json;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** One command of the bench grammar, given on the command line. */
final class BenchCommand extends Subcommand {
    private static final Duration WATCH_POLL = Duration.ofSeconds(1);

    private final Verb verb;

    @Mixin
    private ClientOptions client = new ClientOptions();

    @Parameters(hidden = true)
    private List<String> words = new ArrayList<>();

    BenchCommand(Verb verb) {
        this.verb = verb;
    }

    @Override
    int run(Console console) {
        Command command =
                verb.parse(Words.ofArguments(words).suggesting(List.of("--connect", "--bench", "--json", "--help")));
        try (Remote remote = client.open(console)) {
            Set<String> warned = new HashSet<>();
            AtomicBoolean deleted = new AtomicBoolean();
            remote.record(verb == Verb.WATCH ? Set.of() : Set.of("warning"), event -> {
                deleted.compareAndSet(false, event.text("type").equals("deleted"));
                if (remote.isWatched(event)) {
                    print(console, EventView.line(event, remote.description()), event.members());
                } else if (event.has("code") && warned.add(event.text("code"))) {
                    console.warn(EventView.warning(event));
                }
            });
            Outcome outcome = command.run(remote);
            if (verb == Verb.WATCH) {
                console.err()
                        .println("watching the bench "
                                + remote.description().fields().text("bench") + "; Ctrl-C stops");
                // This ends when the reader of a pipe has gone, or the bench.
                while (!console.out().checkError() && !deleted.get()) {
                    remote.pump(WATCH_POLL);
                }
                return Console.DONE;
            }
            remote.pump(Duration.ZERO);
            print(console, outcome.text(), outcome.json());
            return outcome.failure()
                    .map(why -> console.fail(Console.FAILED, why.replace("\nactual   ", ", but got ")))
                    .orElse(Console.DONE);
        }
    }

    private void print(Console console, String text, Map<String, Object> json) {
        if (client.json() || !text.isEmpty()) {
            console.out().println(client.json() ? Json.write(json) : text);
        }
    }
}
