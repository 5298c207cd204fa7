package dev.blemu.cli.suite;

import dev.blemu.cli.command.Outcome;
import dev.blemu.cli.command.Remote;
import dev.blemu.cli.script.Line;
import dev.blemu.cli.script.Player;
import dev.blemu.cli.script.Step;
import dev.blemu.cli.view.EventView;
import dev.blemu.cli.view.StatusView;
import dev.blemu.protocol.Fields;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** Everything that one run of a script did and heard. It holds no wall time, so the same run gives the same text. */
final class Transcript implements Player.Listener {
    private static final int MAX_CHARACTERS = 256 * 1024;

    /** The first warning with a code, the line that led to it, and how many there have been. */
    private record Tally(Line line, Fields first, long count) {}

    private final Remote remote;
    private final StringBuilder text = new StringBuilder();
    private final Map<String, Tally> warnings = new LinkedHashMap<>();
    private Line current = new Line("", 0, "");
    private long dropped;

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
        if (!outcome.text().isEmpty()) {
            add(outcome::text);
        }
    }

    @Override
    public void heard(Fields event, boolean watched) {
        add(() -> EventView.line(event, remote.description()));
        if (event.text("type").equals("warning")) {
            warnings.merge(
                    event.text("code"),
                    new Tally(current, event, 1),
                    (old, one) -> new Tally(old.line, old.first, old.count + 1));
        }
    }

    /** A line for each kind of driver warning. */
    List<String> warnings() {
        return warnings.values().stream()
                .map(tally -> {
                    Map<String, Object> counted = new HashMap<>(tally.first.members());
                    counted.put("count", tally.count);
                    return tally.line.place() + ": " + StatusView.warning(new Fields(counted));
                })
                .toList();
    }

    Optional<Line> firstWarned() {
        return warnings.values().stream().map(Tally::line).findFirst();
    }

    @Override
    public String toString() {
        return text + (dropped > 0 ? "... and " + dropped + " more entries\n" : "");
    }

    private void add(Supplier<String> entry) {
        if (text.length() < MAX_CHARACTERS) {
            text.append(entry.get()).append('\n');
        } else {
            dropped++;
        }
    }
}
