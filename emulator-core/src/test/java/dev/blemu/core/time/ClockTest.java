package dev.blemu.core.time;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class ClockTest {
    private final AtomicLong wall = new AtomicLong(-5_000);
    private final Clock realtime = new Clock.Realtime(wall::get);

    @Test
    void realtimeStartsAtZeroAndFollowsTheWall() {
        assertThat(realtime.due(0)).isZero();
        wall.addAndGet(700);
        assertThat(realtime.due(0)).isEqualTo(700);
    }

    @Test
    void aBenchThatHasRunAheadStillGainsTheWholeOfASleep() {
        assertThat(realtime.due(9_000)).isEqualTo(9_000);
        wall.addAndGet(100);
        assertThat(realtime.due(9_000)).isEqualTo(9_100);
    }

    @Test
    void afterARestoreTimeRunsOnFromTheSnapshot() {
        wall.addAndGet(1_000_000);
        realtime.resume(40);
        wall.addAndGet(2);
        assertThat(realtime.due(40)).isEqualTo(42);
    }

    @Test
    void theManualClockNeverMovesByItself() {
        assertThat(new Clock.Manual().due(123)).isEqualTo(123);
    }
}
