package dev.blemu.cli.suite;

import dev.blemu.cli.command.Outcome;
import dev.blemu.cli.command.Remote;
import dev.blemu.cli.script.Line;
import dev.blemu.cli.script.ScriptPlayer;
import dev.blemu.cli.script.Step;
import dev.blemu.cli.view.RecentEvents;
import dev.blemu.cli.view.StatusView;
import dev.blemu.protocol.Event;
import dev.blemu.protocol.Status;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Everything that one run of a script did and heard. It holds no wall time, so the same run gives the same text. */
final class Transcript implements ScriptPlayer.Listener {
    private static final int MAX_CHARACTERS = 256 * 1024;

    /** The first warning with a code, the line that led to it, and how many there have been. */
    private record Tally(Line line, Event.Warning first, long count) {}

    private final Remote remote;
    private final StringBuilder text = new StringBuilder();
    private final Map<String, Tally> warnings = new LinkedHashMap<>();
    private final List<String> notes = new ArrayList<>();
    private Line current = new Line("", 0, "");
    private long dropped;
    private @Nullable Event last;
    private long repeats;

    Transcript(Remote remote) {
        this.remote = remote;
    }

    @Override
    public void began(Step.Single step) {
        current = step.line();
        add(() -> "> " + current.shown());
    }

    @Override
    public void ended(Step.Single step, Outcome outcome) {
        endRepeats();
        if (!outcome.text().isEmpty()) {
            add(outcome::text);
        }
    }

    @Override
    public void heard(Event event, boolean watched) {
        if (last != null && RecentEvents.isRepeat(last, event)) {
            repeats++;
        } else {
            endRepeats();
            add(() -> remote.line(event));
        }
        last = event;
        if (event instanceof Event.Warning warning) {
            warnings.merge(
                    warning.code(),
                    new Tally(current, warning, 1),
                    (old, one) -> new Tally(old.line, old.first, old.count + 1));
        }
    }

    @Override
    public void noted(String note) {
        notes.add(note);
    }

    List<String> notes() {
        return notes;
    }

    /** A line for each kind of driver warning. */
    List<String> warnings() {
        return warnings.values().stream()
                .map(tally -> tally.line.place() + ": "
                        + StatusView.warning(new Status.Warning(
                                tally.first.code(),
                                tally.first.message(),
                                tally.first.advice(),
                                tally.first.nanos(),
                                tally.count)))
                .toList();
    }

    Optional<Line> firstWarned() {
        return warnings.values().stream().map(Tally::line).findFirst();
    }

    @Override
    public String toString() {
        return text + (dropped > 0 ? "... and " + dropped + " more entries\n" : "");
    }

    /** Polling repeats one transfer hundreds of times, so only the first and the last are shown. */
    private void endRepeats() {
        Event event = last;
        if (event != null && repeats > 0) {
            add(() -> remote.line(event) + (repeats > 1 ? "  (x" + repeats + ")" : ""));
        }
        last = null;
        repeats = 0;
    }

    private void add(Supplier<String> entry) {
        if (text.length() < MAX_CHARACTERS) {
            text.append(entry.get()).append('\n');
        } else {
            dropped++;
        }
    }
}
