package dev.blemu.core.bus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.blemu.core.bench.Master;
import dev.blemu.core.bench.Rig;
import dev.blemu.core.board.Boards;
import dev.blemu.core.event.Event;
import dev.blemu.core.state.Snapshot;
import dev.blemu.core.warning.Mistake;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A transfer whole, in steps and as edges; the wires; and the neighbours. */
class ThreeWaysTest {
    private static final List<Message> READ_ID = List.of(Message.write(0x2C, List.of(3)), Message.read(0x2C, 1));
    private static final Master.Outcome ID = new Master.Outcome(BusStatus.OK, List.of(List.of(0x80)));

    /** The faults that a master can tell apart by the acknowledgements alone, with the filters that steps can know in time. */
    private static final List<String> FAULTS = List.of(
            "address-nack probability=50%",
            "address-nack address=0x23 skip=1 count=2",
            "address-nack message=1 count=3",
            "read-corrupt mask=0x41 address=0x23",
            "write-corrupt mask=0x10 register=0",
            "write-lost address=0x2c",
            "data-nack byte=1",
            "clock-stretch by=1ms");

    @Test
    void anyTransferGivesTheSameResultInEachWay() {
        Random random = new Random(16);
        for (int round = 0; round < 150; round++) {
            List<Rig> rigs = Stream.generate(() -> new Rig(Master.crowdedBoard()))
                    .limit(3)
                    .toList();
            String fault = FAULTS.get(round % FAULTS.size());
            if (round % 3 > 0) {
                rigs.forEach(rig -> rig.inject(fault));
            }
            for (int count = 0; count < 20; count++) {
                List<Message> messages = Master.randomTransfer(random);
                Master.Outcome whole = new Master(rigs.get(0).bench).whole(messages);
                assertThat(List.of(
                                new Master(rigs.get(1).bench).inSteps(messages),
                                new Master(rigs.get(2).bench).asEdges(messages)))
                        .as("round %d: %s", round, messages)
                        .containsOnly(whole);
                assertThat(rigs.get(1).bench.now()).isEqualTo(rigs.get(0).bench.now());
            }
            assertThat(rigs.stream().map(rig -> rig.bench.registers().values()).distinct())
                    .hasSize(1);
            assertThat(rigs.stream()
                            .map(rig -> rig.events.stream()
                                    .filter(Event.Transfer.class::isInstance)
                                    .map(event -> ((Event.Transfer) event).result())
                                    .toList())
                            .distinct())
                    .hasSize(1);
            assertThat(rigs.get(2).warnings()).doesNotContain("bus-timing", "bus-speed");
        }
    }

    @Test
    void aMasterThatStopsInMidReadLeavesSdaLowUntilItIsClockedFree() {
        Rig rig = Rig.off();
        Master master = new Master(rig.bench);
        master.whole(READ_ID);
        master.start();
        master.write(0x59);
        master.clock(true);
        rig.pass("1ms").set("SCL", "open");
        assertThat(master.whole(READ_ID).status()).isEqualTo(BusStatus.BUS_BUSY);
        rig.set("SCL", "low");
        // Six more zeros of 0x80 are to come.
        assertThat(Stream.generate(() -> master.clock(true))
                        .takeWhile(high -> !high)
                        .count())
                .isEqualTo(6);
        master.stop();
        assertThat(master.whole(READ_ID)).isEqualTo(ID);
    }

    @Test
    void inStepsATargetFallsSilentAfterANackAndAFinalAckIsAMistake() {
        Rig rig = new Rig(Master.crowdedBoard());
        SteppedTransfer transfer = rig.bench.bus().inSteps();
        transfer.start();
        transfer.write(0x23 << 1 | 1);
        assertThat(List.of(transfer.read(false), transfer.read(false))).containsExactly(0x00, 0xFF);
        transfer.start();
        assertThat(rig.events).noneMatch(Event.Warning.class::isInstance);
        transfer.write(0x23 << 1 | 1);
        transfer.read(true);
        transfer.stop();
        assertThat(rig.events)
                .anyMatch(event ->
                        event instanceof Event.Warning warning && warning.mistake() == Mistake.LAST_BYTE_ACKED);
    }

    @Test
    void aStuckLineIsFreedByItsNumberOfClocks() {
        Rig rig = Rig.off().inject("sda-stuck clocks=5");
        Master master = new Master(rig.bench);
        assertThat(master.inSteps(READ_ID).status()).isEqualTo(BusStatus.BUS_BUSY);
        for (int pulse = 0; pulse < 5; pulse++) {
            assertThat(master.isHigh("SDA")).isFalse();
            rig.set("SCL", "low").pass("5us").set("SCL", "open").pass("5us");
        }
        assertThat(rig.bench.faults()).isEmpty();
        assertThat(master.asEdges(READ_ID)).isEqualTo(ID);
        assertThat(rig.warnings()).isEmpty();
    }

    @Test
    void aSnapshotHoldsATransferOnTheWires() {
        Rig rig = Rig.off();
        Master master = new Master(rig.bench);
        master.whole(READ_ID);
        master.start();
        master.write(0x59);
        Snapshot middle = rig.bench.snapshot();
        rig.bench.reset();
        rig.bench.restore(middle);
        assertThat(master.read(false)).isEqualTo(0x80);
    }

    @Test
    void aSwitchConnectsItsChannelsAtTheStopAndTwoChipsShareTheWire() {
        Rig rig = new Rig(Master.crowdedBoard());
        Master master = new Master(rig.bench);
        Message brightness = Message.write(0x2C, List.of(0, 0x0F));
        assertThat(master.whole(List.of(Message.write(0x70, List.of(1)), brightness))
                        .status())
                .isEqualTo(BusStatus.ADDRESS_NACK);
        master.whole(List.of(brightness));
        assertThat(rig.bench.registers().values())
                .containsEntry("left:brightness", 0x0F)
                .containsEntry("right:brightness", 0xFF);
        assertThatThrownBy(() -> rig.bench.registers().numberAt(0x2C, "right:brightness"))
                .hasMessageContaining("left, which would answer");
        rig.set("mux:control", "2");
        master.whole(List.of(Message.write(0x2C, List.of(0, 0x3C))));
        rig.set("mux:control", "3");
        assertThat(master.whole(List.of(Message.read(0x2C, 1))).data()).containsExactly(List.of(0x0C));
    }

    @Test
    void aScriptChangesWhatASensorGives() {
        Rig rig = new Rig(Master.crowdedBoard()).set("Sensor:17", "0x80");
        assertThat(new Master(rig.bench)
                        .whole(List.of(Message.write(0x23, List.of(0x10)), Message.read(0x23, 3)))
                        .data())
                .containsExactly(List.of(0x40, 0x80, 0));
        rig.bench.reset();
        assertThat(rig.get("sensor:0x11")).isZero();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {a: {type: registers, address: 0x2c}}                   | has the bus address 0x2C, as max17061 does
            {a: {type: pca9548, address: 0x23}}                     | devices.a.address: '0x23' is out of range
            {a: {type: pca9584, address: 0x70}}                     | did you mean 'pca9548'
            {a: {type: pca9548, address: 0x70, bus: "a:0"}}         | in a circle
            {a: {type: registers, address: 9, bus: "mux:0"}}        | no pca9548
            {a: {type: registers, address: 9, values: {1: 300}}}    | devices.a.values.1
            {a: {type: registers, address: 9, values: {1: 3, 0x1: 4}}} | given twice
            """)
    void aBadDeviceIsRefused(String devices, String message) {
        assertThatThrownBy(() -> Boards.of(
                        Boards.document(List.of(Map.entry("b.yaml", "extends: max17061-4x10\ndevices: " + devices)))))
                .hasMessageContaining(message);
    }
}
