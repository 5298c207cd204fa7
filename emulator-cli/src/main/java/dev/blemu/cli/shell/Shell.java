package dev.blemu.cli.shell;

import dev.blemu.cli.command.Outcome;
import dev.blemu.cli.command.Remote;
import dev.blemu.cli.command.Verb;
import dev.blemu.cli.script.BenchSetup;
import dev.blemu.cli.script.Line;
import dev.blemu.cli.script.Player;
import dev.blemu.cli.script.Script;
import dev.blemu.cli.script.ScriptReader;
import dev.blemu.cli.script.Step;
import dev.blemu.cli.view.EventView;
import dev.blemu.cli.view.Table;
import dev.blemu.core.value.Names;
import dev.blemu.protocol.Fields;
import dev.blemu.protocol.Json;
import java.io.PrintWriter;
import java.util.Arrays;

/** Runs lines as they come. A mistake is reported, and the shell carries on. */
public final class Shell implements Player.Listener {
    private final Remote remote;
    private final PrintWriter out;
    private final PrintWriter err;
    private final boolean json;
    private final Player player;
    private BenchSetup setup;
    private ScriptReader reader = new ScriptReader();
    private int number;
    private boolean failed;
    private boolean misused;

    /** {@code setup} is what a new bench gets when a line such as {@code corner max} asks for one. */
    public Shell(Remote remote, BenchSetup setup, PrintWriter out, PrintWriter err, boolean json) {
        this.remote = remote;
        this.setup = setup;
        this.out = out;
        this.err = err;
        this.json = json;
        this.player = new Player(remote, this);
    }

    /** Takes a line, and says whether to go on. */
    public boolean accept(String text) {
        number++;
        String word = Names.fold(text.strip());
        if (word.equals("quit") || word.equals("exit")) {
            return false;
        }
        if (word.equals("help")) {
            Table table = new Table("");
            Arrays.stream(Verb.values())
                    .forEach(verb -> table.row(verb.usage().replaceFirst(" \\[(--|\\+-).*", ""), verb.summary()));
            out.println(table + "\nAlso: " + String.join(", ", ScriptReader.KEYWORDS) + ", help, quit.");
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
            setup = script.setup().over(setup);
            remote.create(setup.params());
        }
        player.play(script.steps()).ifPresent(stop -> {
            err.println((stop.summary() + "\n" + stop.details().indent(2)).stripTrailing());
            misused |= stop.badInput();
            failed |= !stop.badInput();
        });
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
            out.println(json ? Json.write(outcome.json()) : outcome.text());
        }
    }

    @Override
    public void heard(Fields event, boolean watched) {
        if (watched) {
            out.println(json ? Json.write(event.members()) : EventView.line(event, remote.description()));
        } else if (event.text("type").equals("warning")) {
            err.println("warning: " + EventView.warning(event));
        }
    }
}
