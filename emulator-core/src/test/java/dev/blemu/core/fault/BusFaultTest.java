package dev.blemu.core.fault;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.core.bench.Rig;
import dev.blemu.core.board.Boards;
import dev.blemu.core.bus.BusStatus;
import dev.blemu.core.bus.Message;
import dev.blemu.core.bus.TransferResult;
import dev.blemu.core.state.Snapshot;
import dev.blemu.core.value.Names;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class BusFaultTest {
    private static final String HIT = "x";

    /** Each bus fault, as it is injected. */
    private enum Kind {
        ADDRESS_NACK("", BusStatus.ADDRESS_NACK),
        DATA_NACK("", BusStatus.DATA_NACK),
        ARBITRATION_LOST("", BusStatus.ARBITRATION_LOST),
        CLOCK_STRETCH("by=26ms", BusStatus.TIMEOUT),
        SDA_STUCK("", BusStatus.BUS_BUSY),
        SCL_STUCK("", BusStatus.TIMEOUT),
        READ_CORRUPT("mask=0x01", BusStatus.OK),
        WRITE_CORRUPT("mask=0x01", BusStatus.OK),
        WRITE_LOST("", BusStatus.OK);

        private final String keys;
        private final BusStatus status;

        Kind(String keys, BusStatus status) {
            this.keys = keys;
            this.status = status;
        }

        Rig injected(Rig rig, String triggers) {
            return rig.inject(Names.word(this) + " " + keys + " " + triggers);
        }
    }

    private int written;

    @Test
    void theseAreAllTheBusFaults() {
        assertThat(Arrays.stream(FaultKind.values()).filter(FaultKind::isOnBus).map(Names::word))
                .containsExactlyElementsOf(
                        Arrays.stream(Kind.values()).map(Names::word).toList());
    }

    @ParameterizedTest
    @EnumSource
    void holdsUntilCleared(Kind kind) {
        Rig rig = kind.injected(Rig.off(), "");
        assertThat(hits(rig, kind, 3)).isEqualTo("xxx");
        assertThat(hits(rig.clear(), kind, 2)).isEqualTo("..");
    }

    @ParameterizedTest
    @EnumSource
    void skipSparesAndCountEnds(Kind kind) {
        Rig rig = kind.injected(Rig.off(), "skip=2 count=3");
        assertThat(hits(rig, kind, 7)).isEqualTo("..xxx..");
        assertThat(rig.bench.faults()).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void afterAndForMakeAWindow(Kind kind) {
        Rig rig = kind.injected(Rig.off(), "after=1s for=1s");
        assertThat(hits(rig.pass("990ms"), kind, 1)).isEqualTo(".");
        assertThat(hits(rig.pass("10ms"), kind, 1)).isEqualTo(HIT);
        assertThat(hits(rig.pass("900ms"), kind, 1)).isEqualTo(HIT);
        assertThat(hits(rig.pass("100ms"), kind, 1)).isEqualTo(".");
    }

    @ParameterizedTest
    @EnumSource
    void skipCountsOnlyOnceTheFaultHasBegun(Kind kind) {
        Rig rig = kind.injected(Rig.off(), "after=1s skip=1 count=1");
        assertThat(hits(rig, kind, 2) + hits(rig.pass("1s"), kind, 3)).isEqualTo("...x.");
    }

    @ParameterizedTest
    @EnumSource
    void registerAndAddressNarrowIt(Kind kind) {
        assertThat(hits(kind.injected(Rig.off(), "register=brightness address=0x2c"), kind, 2))
                .isEqualTo("xx");
        assertThat(hits(kind.injected(Rig.off(), "register=control"), kind, 2)).isEqualTo("..");
        assertThat(hits(kind.injected(Rig.off(), "address=0x2d"), kind, 2)).isEqualTo("..");
    }

    @ParameterizedTest
    @EnumSource
    void probabilityFollowsTheSeed(Kind kind) {
        LongFunction<String> run = seed -> hits(kind.injected(seeded(seed), "probability=25%"), kind, 400);
        String hits = run.apply(7);
        // A binomial count of 100 with a deviation of 8.7; these bounds are four of those.
        assertThat(hits.replace(".", "")).hasSizeBetween(65, 135);
        assertThat(hits).isEqualTo(run.apply(7)).isNotEqualTo(run.apply(8));
    }

    @Property(tries = 40, seed = "5")
    void aRestoredSnapshotMeetsTheSameFaults(
            @ForAll long seed, @ForAll Kind kind, @ForAll @IntRange(max = 10) int before) {
        Rig rig = kind.injected(seeded(seed), "probability=0.5 skip=2 count=12 after=2ms");
        hits(rig, kind, before);
        Snapshot snapshot = rig.bench.snapshot();
        String original = hits(rig, kind, 40);
        rig.bench.restore(snapshot);
        assertThat(hits(rig, kind, 40)).contains(HIT).isEqualTo(original);
    }

    @ParameterizedTest
    @EnumSource(names = {"ADDRESS_NACK", "DATA_NACK", "ARBITRATION_LOST", "CLOCK_STRETCH", "SDA_STUCK", "SCL_STUCK"})
    void strikesAnyMessageAndLeavesTheEarlierOnesDone(Kind kind) {
        for (int message = 0; message < 3; message++) {
            Rig rig = kind.injected(Rig.off(), "message=" + message);
            TransferResult result = rig.bench.bus().transfer(List.of(write(10), write(11), write(12)));
            assertThat(result).isEqualTo(new TransferResult(kind.status, message, 0, List.of()));
            assertThat(rig.peek("brightness")).isEqualTo(message == 0 ? 0xFF : 9 + message);
        }
    }

    @Test
    void aNackOnTheDataByteSaysSoAndSparesReads() {
        Rig rig = Rig.off().inject("data-nack byte=1");
        assertThat(rig.smbus().writeByteData(0, 1)).isEqualTo(new TransferResult(BusStatus.DATA_NACK, 0, 1, List.of()));
        assertThat(rig.read("brightness")).isEqualTo(0xFF);
    }

    @Test
    void aStretchOf25MillisecondsOnlyCostsTime() {
        Rig rig = Rig.off().inject("clock-stretch by=25ms");
        assertThat(rig.read("id")).isEqualTo(0x80);
        assertThat(rig.bench.now()).isEqualTo(25_390_000);
    }

    @Test
    void corruptionFlipsTheMaskedBitsOnOneSideOnly() {
        Rig reads = Rig.off().inject("read-corrupt mask=0x81").write("brightness", 0x0F);
        assertThat(List.of(reads.peek("brightness"), reads.read("brightness"))).containsExactly(0x0F, 0x8E);
        Rig writes = Rig.off().inject("write-corrupt mask=0x81").write("brightness", 0x0F);
        assertThat(List.of(writes.peek("brightness"), writes.read("brightness")))
                .containsExactly(0x8E, 0x8E);
    }

    private static Rig seeded(long seed) {
        return new Rig(Rig.settings(Boards.DEFAULT).withSeed(seed));
    }

    private static Message write(int brightness) {
        return Message.write(Rig.ADDRESS, List.of(0, brightness));
    }

    /** Writes a new brightness and reads it back in one transfer, {@code times} times: x where the fault showed. */
    private String hits(Rig rig, Kind kind, int times) {
        StringBuilder marks = new StringBuilder();
        for (int turn = 0; turn < times; turn++) {
            do {
                written = (written + 1) % 0xFF;
            } while (written == rig.peek("brightness"));
            TransferResult result = rig.bench.bus().transfer(List.of(write(written), Message.read(Rig.ADDRESS, 1)));
            boolean clean = result.isOk() && result.data().equals(List.of(List.of(written)));
            assertThat(result.status()).isEqualTo(clean ? BusStatus.OK : kind.status);
            marks.append(clean ? "." : HIT);
        }
        return marks.toString();
    }
}
