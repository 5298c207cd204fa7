package dev.blemu.cli.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.protocol.Event;
import dev.blemu.protocol.TransferStatus;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class SamplingTest {
    @Property(tries = 50, seed = "17")
    void aLongerFadeCostsNoMore(@ForAll @IntRange(min = 20, max = 2000) int writes) {
        List<Event.Transfer> fade = IntStream.rangeClosed(1, writes)
                .mapToObj(step -> write(step * 10_000_000L, 0, 255 * step / writes))
                .toList();

        assertThat(Sampling.choose(fade)).contains(0, 1, writes - 1).hasSizeLessThanOrEqualTo(8);
    }

    @Property(tries = 50, seed = "17")
    void anOddOneOutIsAlwaysTried(@ForAll @IntRange(min = 0, max = 99) int odd) {
        List<Event.Transfer> loop = IntStream.range(0, 100)
                .mapToObj(step -> write(step * 10_000_000L, step == odd ? 1 : 0, 5))
                .toList();

        assertThat(Sampling.choose(loop)).contains(odd, Math.max(0, odd - 1), Math.min(99, odd + 1));
    }

    private static Event.Transfer write(long nanos, int register, int value) {
        return new Event.Transfer(
                "default",
                nanos,
                TransferStatus.OK,
                Optional.empty(),
                Optional.empty(),
                List.of(new Event.Message(0x2C, Optional.of(List.of(register, value)), Optional.empty(), false)),
                List.of(),
                Optional.empty());
    }
}
