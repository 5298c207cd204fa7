package dev.blemu.core.chip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.blemu.core.bench.Rig;
import dev.blemu.core.bench.Settings;
import dev.blemu.core.board.Boards;
import dev.blemu.core.board.Node;
import dev.blemu.core.event.Event;
import dev.blemu.core.spec.Corner;
import dev.blemu.core.value.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The base of tests that reach a chip only as a user does: by its pins and probes. */
public abstract class PinTest {
    protected Rig rig;

    protected void board(String name) {
        board(name, Map.of());
    }

    protected void board(String name, String corner) {
        rig = new Rig(Rig.settings(name).withCorner(Names.pick("corner", corner, Corner.class)));
    }

    /** A built-in board with some of its chip's keys changed. */
    protected void board(String name, Map<String, Object> chip) {
        rig = new Rig(Settings.of(Boards.of(Node.of(Map.of("extends", name, "chips", Map.of(name, chip))))));
    }

    protected void pass(String time) {
        rig.pass(time);
    }

    /** Sets an input, and gives the circuit time to settle. */
    protected void drive(String signal, String value) {
        rig.set(signal, value).pass("100ms");
    }

    protected void injectFault(String kind, Map<String, ?> keys) {
        rig.bench.inject(
                kind,
                keys.entrySet().stream()
                        .collect(Collectors.toMap(
                                Map.Entry::getKey, key -> key.getValue().toString())));
    }

    protected void injectFault(String kind) {
        injectFault(kind, Map.of());
    }

    protected String state() {
        return rig.word("state");
    }

    protected void assertNear(String signal, double expected, double percent) {
        assertThat(rig.get(signal)).as(signal).isCloseTo(expected, withinPercentage(percent));
    }

    protected void assertDark(String signal) {
        assertThat(rig.get(signal)).as(signal).isLessThan(1e-6);
    }

    /** The code of each kind of warning so far. */
    protected List<String> warnings() {
        return rig.warnings().stream().distinct().toList();
    }

    /** Gathers the events of this kind from now on. */
    protected <E extends Event> List<E> listen(Class<E> kind) {
        List<E> events = new ArrayList<>();
        rig.bench.events().listen(kind::equals, event -> events.add(kind.cast(event)));
        return events;
    }

    /** PWM made edge by edge, as a host that has only a GPIO makes it. */
    protected void toggle(String pin, String high, String low, int periods) {
        for (int period = 0; period < periods; period++) {
            rig.set(pin, "high").pass(high).set(pin, "low").pass(low);
        }
    }
}
