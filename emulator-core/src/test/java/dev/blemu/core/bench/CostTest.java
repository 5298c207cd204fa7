package dev.blemu.core.bench;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.blemu.core.board.Boards;
import dev.blemu.core.bus.Message;
import dev.blemu.core.bus.Smbus;
import dev.blemu.core.event.Event;
import dev.blemu.core.time.Nanos;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Costs that can be counted. Those that have to be timed are the benchmark's. */
class CostTest {
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    private static final int POLLS = 1000;

    private final Bench bench = new Bench(Rig.settings(Boards.DEFAULT));
    private final Smbus chip = bench.smbus(Rig.ADDRESS, false);

    @BeforeEach
    void settle() {
        chip.writeByteData(0x01, 0x05);
        bench.advance(60 * Nanos.SECOND);
    }

    @Test
    void pollingASettledBenchAllocatesNothing() {
        assertThat(bytesPerPoll()).isZero();
    }

    @Test
    void pollingAllocatesNothingBesideACircuitFaultOrAListenerToOtherKinds() {
        bench.events().listen(kind -> kind != Event.Transfer.class, event -> {});
        bench.inject("led-open", Map.of("string", "1"));
        bench.advance(60 * Nanos.SECOND);
        assertThat(bytesPerPoll()).isZero();
    }

    @Test
    void aListenerHearsOnlyItsKindsAndKeepsWhatItHeard() {
        List<Event> heard = new ArrayList<>();
        bench.events().listen(kind -> kind == Event.Transfer.class, heard::add);
        chip.readByteData(0x03);
        chip.writeByteData(0x01, 0x00);
        assertThat(heard)
                .extracting(event -> ((Event.Transfer) event).messages())
                .containsExactly(
                        List.of(Message.write(Rig.ADDRESS, List.of(0x03)), Message.read(Rig.ADDRESS, 1)),
                        List.of(Message.write(Rig.ADDRESS, List.of(0x01, 0x00))));
        assertThat(bytesPerPoll()).isPositive();
    }

    /** Rounded down, which leaves out what the JVM allocates once. */
    private long bytesPerPoll() {
        poll();
        long before = THREADS.getCurrentThreadAllocatedBytes();
        for (int polls = 0; polls < POLLS; polls++) {
            poll();
        }
        return (THREADS.getCurrentThreadAllocatedBytes() - before) / POLLS;
    }

    private void poll() {
        chip.readByteData(0x00);
        chip.readByteData(0x01);
        chip.readByteData(0x02);
        chip.readByteData(0x03);
    }
}
