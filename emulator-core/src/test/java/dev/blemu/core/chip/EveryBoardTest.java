package dev.blemu.core.chip;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.core.bench.Signal;
import dev.blemu.core.board.Board;
import dev.blemu.core.board.Boards;
import dev.blemu.core.fault.FaultKey;
import dev.blemu.core.fault.FaultKind;
import dev.blemu.core.spec.Corner;
import dev.blemu.core.state.Snapshot;
import dev.blemu.core.value.Names;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Knows no chip: all that it does comes from what the bench publishes. */
class EveryBoardTest extends PinTest {
    static Stream<Arguments> boardsAndCorners() {
        return Boards.BUILT_IN.stream()
                .flatMap(board -> Names.words(Corner.class).stream().map(corner -> Arguments.of(board, corner)));
    }

    @ParameterizedTest
    @MethodSource("boardsAndCorners")
    void startsDarkStaysFiniteAndGivesOutLessPowerThanItTakes(String name, String corner) {
        board(name, corner);
        Board board = rig.bench.settings().board();
        assertDark("light");
        check();

        board.host().gpio().stream().filter(line -> !board.isDriven(line)).forEach(line -> rig.set(line.pin(), "high"));
        rig.bench.registers().entries().stream()
                .filter(entry -> entry.register().writable())
                .forEach(entry -> rig.write(entry.name(), 0xFF));
        pass("1s");
        // With PWMI high, the MAX17061's table allows 98 %.
        assertNear("light", 1, name.startsWith("max17061") && corner.equals("min") ? 2 : 0.1);
        assertThat(rig.get("efficiency")).isBetween(0.75, 0.98);
        check();

        Snapshot lit = rig.bench.snapshot();
        for (FaultKind kind : FaultKind.values()) {
            if (!kind.isOnBus()) {
                rig.bench.restore(lit);
                injectFault(Names.word(kind), kind.sweepKeys(FaultKey.Place.NONE));
                pass("1s");
                check();
            }
        }
    }

    private void check() {
        List<Signal> signals = rig.bench.signals().list();
        for (Signal signal : signals) {
            if (signal.unit().isEmpty()) {
                assertThat(rig.word(signal.name())).isIn(signal.values());
            } else {
                assertThat(rig.get(signal.name())).as(signal.name()).isFinite();
            }
        }
        List<String> names = signals.stream().map(Signal::name).toList();
        double amps = names.stream()
                .filter(name -> name.endsWith(".current"))
                .mapToDouble(rig::get)
                .sum();
        // The two parts of a series chain carry one current.
        double chains = names.contains("EN2") ? 2 : 1;
        assertThat(rig.get("vout") * amps / chains).isLessThan(rig.get("IN") * rig.get("input-current") + 1e-4);
        assertThat(rig.get("efficiency")).isBetween(0.0, 1.0);
    }
}
