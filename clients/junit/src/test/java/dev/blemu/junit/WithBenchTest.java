package dev.blemu.junit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.client.Blemu;
import dev.blemu.client.SmbusDevice;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;

@WithBench(board = "max17061-4x10", corner = "min", readings = "unknown-register=ack")
class WithBenchTest {
    @BeforeEach
    void setUp(SmbusDevice chip) {
        chip.writeByteData(0, 0x42);
    }

    @RepeatedTest(2)
    void eachTestHasANewBenchWhichItsSetUpShares(Blemu blemu, SmbusDevice chip) {
        assertThat(blemu.now()).isEqualTo(Duration.ofNanos(290_000));
        assertThat(chip.readByteData(0)).isEqualTo(0x42);
    }

    @Test
    void otherCodeFindsTheBenchThroughTheEnvironment(TestBench bench) {
        try (Blemu other = Blemu.connect(bench.environment().get("BLEMU_CONNECT"), Duration.ofSeconds(10))) {
            other.useBench(bench.environment().get("BLEMU_BENCH"));
            other.device(0x2C).writeByteData(3, 0);
        }
        assertThat(bench.warnings()).containsExactly("read-only-write");
        assertThat(bench.transcript()).contains("write id 0x00", "[read-only-write]");
    }

    @Test
    void aTestsOwnSubscriptionTakesNothingFromTheTranscript(TestBench bench, Blemu blemu) {
        blemu.subscribe("pin");
        blemu.set("PWMI", "high");
        assertThat(blemu.nextEvent(Duration.ZERO)).isPresent();
        assertThat(bench.transcript()).contains("PWMI = 3.3 V");
    }

    @Test
    @WithBench(board = "../../emulator-core/src/main/resources/dev/blemu/core/board/max17061-8x10.yaml")
    void aBoardFileIsFoundFromTheWorkingFolder(Blemu blemu) {
        assertThat(blemu.call("bench.status", Map.of())).containsEntry("board", "max17061-8x10");
    }

    @Test
    @WithBench(corner = "random", seed = 9)
    void aRandomPartHasItsSeed(Blemu blemu) {
        assertThat(blemu.call("bench.status", Map.of())).containsAllEntriesOf(Map.of("corner", "random", "seed", 9L));
    }

    @Nested
    @WithBench(corner = "max", seed = 7)
    class Inner {
        @Test
        @WithBench(clock = "realtime", readings = "restart=rewrite")
        void eachSettingComesFromTheNearestAnnotation(Blemu blemu, SmbusDevice chip) {
            assertThat(blemu.call("bench.status", Map.of()))
                    .containsAllEntriesOf(
                            Map.of("board", "max17061-4x10", "corner", "max", "clock", "realtime", "seed", 7L));
            assertThat(chip.readByteData(7)).isEqualTo(0xFF);
        }
    }
}
