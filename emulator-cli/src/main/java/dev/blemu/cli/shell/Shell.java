package dev.blemu.cli.shell;

import dev.blemu.cli.command.Outcome;
import dev.blemu.cli.command.Remote;
import dev.blemu.cli.command.Verb;
import dev.blemu.cli.script.BenchSetup;
import dev.blemu.cli.script.Line;
import dev.blemu.cli.script.Script;
import dev.blemu.cli.script.ScriptPlayer;
import dev.blemu.cli.script.ScriptReader;
import dev.blemu.cli.script.Step;
import dev.blemu.cli.view.StatusView;
import dev.blemu.cli.view.Table;
import dev.blemu.core.value.Format;
import dev.blemu.core.value.Names;
import dev.blemu.protocol.Event;
import dev.blemu.protocol.codec.Binder;
import dev.blemu.protocol.codec.Json;
import dev.blemu.server.text.EventText;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs lines as they come. A mistake is reported, and the shell carries on. */
public final class Shell implements ScriptPlayer.Listener {
    private final Remote remote;
    private final PrintWriter out;
    private final PrintWriter err;
    private final boolean json;
    private final ScriptPlayer player;
    private final Cancelling cancelling;
    private BenchSetup setup;
    private ScriptReader reader = new ScriptReader();
    private int number;
    private boolean failed;
    private boolean misused;
    private Consumer<String> events;
    private Consumer<String> warnings;
    private final Set<String> warned = new HashSet<>();

    /** {@code setup} is what a new bench gets when a line such as {@code corner max} asks for one. */
    public Shell(Remote remote, BenchSetup setup, PrintWriter out, PrintWriter err, boolean json) {
        this.remote = remote;
        this.setup = setup;
        this.out = out;
        this.err = err;
        this.json = json;
        this.events = out::println;
        this.warnings = err::println;
        this.player = new ScriptPlayer(remote, this);
        cancelling = new Cancelling(remote);
    }

    /** Takes a line, and says whether to go on. */
    public boolean accept(String text) {
        number++;
        String word = Names.fold(text.strip());
        if (word.equals("quit") || word.equals("exit")) {
            return false;
        }
        if (word.equals("help") || word.startsWith("help ")) {
            out.println(help(word.substring("help".length()).strip()));
            return true;
        }
        reader.add(new Line("input", number, text));
        if (!reader.isOpen()) {
            finish();
        }
        return true;
    }

    /** Whether a {@code repeat} is waiting for its {@code end}. */
    public boolean isOpen() {
        return reader.isOpen();
    }

    /** Forgets an unfinished {@code repeat}. */
    public void cancel() {
        reader = new ScriptReader();
    }

    /** Runs what has been read. */
    public void finish() {
        Script script = reader.finish();
        cancel();
        script.notes().forEach(note -> err.println("warning: " + note));
        script.errors().forEach(problem -> err.println(problem.message()));
        misused |= !script.errors().isEmpty();
        if (!script.errors().isEmpty()) {
            return;
        }
        if (!script.setup().equals(BenchSetup.NONE)) {
            leave(false);
            setup = script.setup().over(setup);
            remote.create(setup.request());
            err.println("now on a new bench of this shell's own: "
                    + StatusView.settings(remote.description().summary()));
        }
        // A loop says each of its warnings once.
        warned.clear();
        // Whoever has just typed a lone transfer needs no history of the bench to see why it failed.
        boolean brief =
                script.steps().size() == 1 && script.steps().get(0) instanceof Step.Single only && !only.expects();
        cancelling.setCancelled(false);
        try {
            player.play(script.steps()).ifPresent(stop -> report(stop, brief));
        } catch (Cancelling.Cancelled e) {
            err.println("cancelled at bench time " + Format.nanos(remote.clock().now()));
        }
    }

    /** From now on, commands can be {@linkplain #interrupt interrupted}. */
    public void allowInterrupts() {
        remote.clock().setPace(cancelling);
    }

    /** Ends the command that is running. Any thread may call this. */
    public void interrupt() {
        cancelling.setCancelled(true);
    }

    /** Gives the verdict of each {@code always}. With {@code runOut}, those with a time limit first get the rest of their time. */
    public void leave(boolean runOut) {
        (runOut ? player.finish() : player.stopWatching()).ifPresent(stop -> report(stop, false));
    }

    private void report(ScriptPlayer.Stop stop, boolean brief) {
        boolean isOwnLine = stop.line().number() == number;
        warnings.accept(
                brief && isOwnLine && !stop.badInput() ? stop.line().place() + ": " + stop.cause() : stop.report());
        misused |= stop.badInput();
        failed |= !stop.badInput();
    }

    /** What has come since the last command, while a {@code watch} or an {@code always} is on. */
    List<String> news() {
        List<String> lines = new ArrayList<>();
        events = lines::add;
        warnings = lines::add;
        try {
            if (remote.isWatching() || player.isWatching()) {
                remote.pump(Duration.ZERO);
            }
            player.takeViolation().ifPresent(stop -> report(stop, false));
        } finally {
            events = out::println;
            warnings = err::println;
        }
        return lines;
    }

    /** Whether a transfer or an expectation has failed. */
    public boolean hasFailed() {
        return failed;
    }

    /** Whether a line was wrong. */
    public boolean wasMisused() {
        return misused;
    }

    @Override
    public void ended(Step.Single step, Outcome outcome) {
        if (json || !outcome.text().isEmpty()) {
            out.println(json ? Json.write(Binder.toJson(outcome.json())) : outcome.text());
        }
    }

    @Override
    public void heard(Event event, boolean watched) {
        if (watched) {
            events.accept(json ? Json.write(Binder.toJson(event)) : remote.line(event));
        } else if (event instanceof Event.Warning warning && warned.add(warning.code())) {
            warnings.accept("warning: " + EventText.what(warning, List.of()));
        }
    }

    @Override
    public void noted(String note) {
        warnings.accept("warning: " + note);
    }

    private static String help(String topic) {
        return Verb.named(topic)
                .map(verb -> Stream.of(
                                List.of(verb.usage(), verb.summary() + "."),
                                verb.details(),
                                List.of("Examples:"),
                                verb.examples().stream()
                                        .map(example -> "  " + example)
                                        .toList())
                        .flatMap(List::stream)
                        .collect(Collectors.joining("\n")))
                .orElseGet(() -> {
                    Table table = new Table("");
                    Arrays.stream(Verb.values())
                            .forEach(verb ->
                                    table.row(verb.usage().replaceFirst(" \\[(--|\\+-).*", ""), verb.summary()));
                    table.row("repeat N ... end", "Run lines several times");
                    table.row("include FILE", "Run a script's lines");
                    table.row("board, corner, reading, seed", "Move to a new bench of this shell's own");
                    table.row("watch off", "Stop printing events");
                    table.row("help [COMMAND], quit");
                    return table.toString();
                });
    }
}
