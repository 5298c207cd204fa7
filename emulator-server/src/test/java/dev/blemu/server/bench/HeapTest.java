package dev.blemu.server.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.blemu.core.time.Nanos;
import org.junit.jupiter.api.Test;

class HeapTest {
    private static final long MIB = 1 << 20;

    private long live;
    private long garbage;
    private long wallNanos;
    private int collections;
    private final Heap heap = new Heap(100 * MIB, () -> (live + garbage) * MIB, this::collect, () -> wallNanos);

    @Test
    void garbageIsNoReasonToRefuse() {
        live = 45;
        garbage = 20;
        heap.requireRoom();
        assertThat(collections).isZero();
        garbage = 35;
        heap.requireRoom();
        assertThat(collections).isOne();
    }

    @Test
    void aFullHeapIsRefusedAndLookedAtAgainOnceASecond() {
        live = 90;
        for (int request = 0; request < 3; request++) {
            assertThatThrownBy(heap::requireRoom).hasMessageContaining("heap of 100 MiB is over 60 % full");
        }
        assertThat(collections).isOne();
        live = 10;
        garbage = 80;
        wallNanos += Nanos.SECOND;
        heap.requireRoom();
        assertThat(collections).isEqualTo(2);
    }

    private void collect() {
        garbage = 0;
        collections++;
    }
}
