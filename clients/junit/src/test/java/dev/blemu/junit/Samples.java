package dev.blemu.junit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.blemu.client.Blemu;
import dev.blemu.client.SmbusDevice;
import java.util.concurrent.CyclicBarrier;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Users' tests, most of them meant to fail, which only {@link OutcomesTest} runs. */
final class Samples {
    private Samples() {}

    /** Starts and stops the server in a JVM that has not yet loaded SLF4J. */
    public static void main(String[] args) {
        EmbeddedServer.start().close();
    }

    @WithBench
    static class Parallel {
        private static final CyclicBarrier ALL_HAVE_WRITTEN = new CyclicBarrier(4);

        @ParameterizedTest
        @ValueSource(ints = {1, 2, 3, 4})
        void keepsItsOwnValue(int value, SmbusDevice chip) throws Exception {
            chip.writeByteData(0, value);
            ALL_HAVE_WRITTEN.await();
            assertThat(chip.readByteData(0)).isEqualTo(value);
        }
    }

    @WithBench
    static class Failing {
        @Test
        void endsOnANack(Blemu blemu, SmbusDevice chip) {
            for (int read = 0; read < 201; read++) {
                chip.readByteData(3);
            }
            try (blemu) {
                blemu.device(0x2D).writeByteData(0, 1);
            }
        }
    }

    @WithBench
    static class FailingSetUp {
        @BeforeEach
        void setUp(SmbusDevice chip) {
            chip.readByteData(7);
        }

        @Test
        void neverRuns() {
            throw new AssertionError("the set-up did not fail");
        }
    }

    @WithBench
    static class NotFailing {
        @Test
        void passes(SmbusDevice chip) {
            assertThat(chip.probe()).isTrue();
        }

        @Test
        void isSkipped() {
            assumeTrue(false);
        }
    }

    static class Misconfigured {
        @Test
        @WithBench(board = "nope")
        void board() {}

        @Test
        @WithBench(corner = "worst")
        void corner() {}

        @Test
        @WithBench(readings = "restart")
        void reading() {}

        @Test
        @WithBench(board = "lt3596")
        void noBus(SmbusDevice chip) {}
    }

    @WithBench
    static class TooEarly {
        @BeforeAll
        static void setUp(Blemu blemu) {}

        @Test
        void neverRuns() {}
    }
}
