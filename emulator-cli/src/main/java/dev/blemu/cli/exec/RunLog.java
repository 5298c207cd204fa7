package dev.blemu.cli.exec;

import dev.blemu.cli.command.Outcome;
import dev.blemu.cli.command.Remote;
import dev.blemu.cli.command.Verb;
import dev.blemu.cli.script.ScriptPlayer;
import dev.blemu.cli.script.Step;
import dev.blemu.protocol.Description;
import dev.blemu.protocol.Event;
import dev.blemu.server.text.EventText;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** What a run's script has done and its bench has said, as lines that hold no wall time. */
public final class RunLog implements ScriptPlayer.Listener {
    private final Remote remote;
    private final int capacity;
    private final Consumer<String> shown;
    private final Consumer<String> notes;
    private final Consumer<Event> events;
    private final Deque<Supplier<String>> lines = new ArrayDeque<>();
    private long dropped;

    /**
     * Makes an empty log.
     *
     * @param capacity how many of the last lines are kept
     * @param shown is given what the script prints
     * @param notes is given the notes on the script
     * @param events is given every event
     */
    public RunLog(Remote remote, int capacity, Consumer<String> shown, Consumer<String> notes, Consumer<Event> events) {
        this.notes = notes;
        this.remote = remote;
        this.capacity = capacity;
        this.shown = shown;
        this.events = events;
    }

    @Override
    public void began(Step.Single step) {
        add(() -> "> " + step.line().shown());
    }

    @Override
    public void ended(Step.Single step, Outcome outcome) {
        if (!outcome.text().isEmpty()) {
            add(outcome::text);
            // A fault's id is of no use to anyone watching.
            if (step.verb() != Verb.INJECT) {
                shown.accept(outcome.text());
            }
        }
    }

    @Override
    public void heard(Event event, boolean watched) {
        List<Description.Register> registers = remote.registers();
        add(() -> EventText.line(event, registers));
        events.accept(event);
        if (watched) {
            shown.accept(remote.line(event));
        }
    }

    @Override
    public void noted(String note) {
        notes.accept(note);
    }

    @Override
    public synchronized String toString() {
        return (dropped > 0 ? "... " + dropped + " earlier lines\n" : "")
                + lines.stream().map(line -> line.get() + "\n").collect(Collectors.joining());
    }

    /** Most lines are never asked for, so they are made only then. */
    private synchronized void add(Supplier<String> line) {
        lines.add(line);
        if (lines.size() > capacity) {
            lines.remove();
            dropped++;
        }
    }
}
