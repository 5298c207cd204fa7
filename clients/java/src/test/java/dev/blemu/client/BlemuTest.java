package dev.blemu.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.awaitility.Awaitility.await;

import dev.blemu.protocol.SessionRequest;
import dev.blemu.protocol.contract.Fields;
import dev.blemu.server.Server;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The client against a real server. */
class BlemuTest {
    private static final Duration TEN_MS = Duration.ofMillis(10);

    private Server server;
    private Blemu blemu;
    private SmbusDevice chip;

    @BeforeEach
    void connect() throws IOException {
        server = Server.onLoopback();
        blemu = another();
        chip = blemu.device(0x2C);
    }

    @AfterEach
    void close() {
        blemu.close();
        server.close();
    }

    @Test
    void anInvariantThatIsLeftOpenIsJudgedWhenTheConnectionCloses() {
        blemu.always("get light > 20%");
        assertThatThrownBy(blemu::close)
                .isInstanceOf(AssertionError.class)
                .hasMessageContaining("always get light > 20%");
    }

    @Test
    void aTransferInSteps() {
        BusSteps bus = blemu.bus();
        assertThat(bus.at(TEN_MS).start() && bus.write(0x58) && bus.write(3) && bus.start() && bus.write(0x59))
                .isTrue();
        assertThat(bus.read(false)).isEqualTo(0x80);
        assertThat(bus.stop()).isEmpty();
        assertThat(blemu.now()).isEqualTo(TEN_MS.plusNanos(390_000));
        assertThat(bus.start() && bus.write(0x5A)).isFalse();
        assertThat(bus.stop()).contains(BusStatus.ADDRESS_NACK);
    }

    @Test
    void checksAreWatchedWithoutSampling() {
        Invariant dim = blemu.always("get light < 20%");
        chip.writeByteData(0x01, 0x05);
        Duration lit = blemu.expectWithin("read fault.BL_STAT == 1", TEN_MS);
        assertThat(lit).isEqualTo(blemu.now()).isBetween(Duration.ofMillis(6), Duration.ofMillis(7));
        assertThatThrownBy(dim::close)
                .isInstanceOf(AssertionError.class)
                .hasMessageContaining("expected always get light < 20%, but got 20 %");
        blemu.expectFor("get light > 95%", Duration.ofDays(1));
        blemu.inject("led-open", Map.of("string", 3, "after", "5s", "for", "1us"));
        assertThatThrownBy(() -> blemu.expectFor("get light > 95%", Duration.ofDays(1)))
                .hasMessageContaining("but got 87.5 %");
        assertThat(blemu.now()).isEqualTo(lit.plusDays(1).plusSeconds(5));
        assertThatThrownBy(() -> blemu.expectWithin("get state == off", TEN_MS))
                .hasMessageContaining("but got running");
    }

    @Test
    void aBrokenStringShowsInTheFaultRegister() {
        chip.writeByteData(0x01, 0x05);
        blemu.advance(TEN_MS);
        assertThat(chip.readByteData(0x02)).isEqualTo(0x08);
        assertThat(blemu.getWord("state")).isEqualTo("running");
        assertThat(blemu.get("string3.current")).isCloseTo(0.025, withinPercentage(3));
        blemu.inject("led-open", Map.of("string", 3));
        blemu.advance(TEN_MS);
        assertThat(chip.readByteData(0x02)).isEqualTo(0x18);
    }

    @Test
    void readsAreUnsignedAndWordsComeLowByteFirst() {
        chip.writeByte(0x03);
        assertThat(chip.readByte()).isEqualTo(0x80);
        assertThat(chip.readWordData(0x03)).isEqualTo(0xFF80);
        assertThat(chip.readI2CBlockData(0x03, 2)).containsExactly(0x80, 0xFF);
        chip.writeI2CBlockData(0x00, 2);
        assertThat(chip.readBlockData(0x00)).containsExactly(0xFF, 0xFF);
    }

    @Test
    void eachCallPutsItsProtocolOnTheBus() {
        // The chip would NACK a second data byte; this has every byte ACKed.
        blemu.inject("write-lost");
        blemu.subscribe("transfer");
        chip.writeQuick(1);
        assertThat(firstMessage()).containsEntry("read", 0L);
        chip.writeWordData(0x00, 0x1234);
        assertThat(firstMessage()).containsEntry("write", List.of(0L, 0x34L, 0x12L));
        chip.writeBlockData(0x00, 7, 200);
        assertThat(firstMessage()).containsEntry("write", List.of(0L, 2L, 7L, 200L));
        assertThat(chip.processCall(0x03, 0x1234)).isEqualTo(0xFF80);
        assertThat(firstMessage()).containsEntry("write", List.of(3L, 0x34L, 0x12L));
        assertThat(chip.blockProcessCall(0x01, 9)).isEmpty();
        assertThat(firstMessage()).containsEntry("write", List.of(1L, 1L, 9L));
        // The check byte is from the Python package crcmod.
        chip.withPec().writeByteData(0x00, 0x10);
        assertThat(firstMessage()).containsEntry("write", List.of(0L, 0x10L, 0x05L));
        chip.withPec().writeI2CBlockData(0x00, 0x10);
        assertThat(firstMessage()).containsEntry("write", List.of(0L, 0x10L));
    }

    @Test
    void aCombinedTransferGivesEachRead() {
        assertThat(blemu.transfer(
                        I2cMessage.write(0x2C, 0x03),
                        I2cMessage.read(0x2C, 1),
                        I2cMessage.write(0x2C, 0x01),
                        I2cMessage.read(0x2C, 2)))
                .containsExactly(new int[] {0x80}, new int[] {0x00, 0xFF});
    }

    @ParameterizedTest
    @CsvSource({
        "address-nack,ADDRESS_NACK",
        "data-nack,DATA_NACK",
        "arbitration-lost,ARBITRATION_LOST",
        "scl-stuck,TIMEOUT",
        "sda-stuck,BUS_BUSY"
    })
    void aFailedTransferThrowsItsStatusAndTheNextOneWorks(String fault, BusStatus status) {
        blemu.inject(fault, Map.of("count", 1));
        assertThatThrownBy(() -> chip.readByteData(0x03))
                .isInstanceOfSatisfying(
                        BusException.class, e -> assertThat(e.status()).isEqualTo(status));
        assertThat(chip.readByteData(0x03)).isEqualTo(0x80);
    }

    @Test
    void aBusExceptionSaysWhereItStruck() {
        assertThatThrownBy(() -> chip.withPec().readWordData(0x03))
                .hasMessage("smbus.readWordData: pec-error at message 1, byte 2")
                .isInstanceOfSatisfying(
                        BusException.class,
                        e -> assertThat(List.of(e.messageIndex(), e.byteIndex()))
                                .containsExactly(1, 2));
    }

    @Test
    void probeTellsAnAbsentDeviceFromABrokenBus() {
        assertThat(IntStream.range(0, 128)
                        .mapToObj(blemu::device)
                        .filter(SmbusDevice::probe)
                        .map(SmbusDevice::getAddress))
                .containsExactly(0x2C);
        blemu.inject("sda-stuck");
        assertThatThrownBy(chip::probe).isInstanceOf(BusException.class);
    }

    @Test
    void aRefusedRequestChangesNothingAndKeepsTheConnection() {
        assertThatThrownBy(() -> blemu.inject("led-open", Map.of("string", 9)))
                .isInstanceOfSatisfying(RequestException.class, e -> {
                    assertThat(e.code()).isEqualTo(-32602);
                    assertThat(e.field()).contains("string");
                });
        assertThatThrownBy(() -> chip.writeByteData(0x00, (byte) 0x80))
                .isInstanceOf(RequestException.class)
                .hasMessageContaining("0 to 255");
        assertThatThrownBy(() -> blemu.set("IN", "3A"))
                .isInstanceOf(RequestException.class)
                .hasMessageContaining("not a voltage");
        assertThatThrownBy(() -> blemu.advance(TEN_MS.negated())).isInstanceOf(RequestException.class);
        assertThatThrownBy(() -> blemu.call("bench.explode", Map.of())).isInstanceOf(RequestException.class);
        assertThatThrownBy(() -> blemu.snapshot("x".repeat(2 << 20)))
                .isInstanceOf(RequestException.class)
                .hasMessageContaining("too long");
        assertThatThrownBy(() -> blemu.inject("led-open", Map.of("string", Path.of("3"))))
                .isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> blemu.get("state"))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("getWord");
        assertThat(blemu.now()).isZero();
    }

    @Test
    void signalsTakeNumbersAndText() {
        blemu.set("PWMI", 1e-4);
        assertThat(blemu.get("pwmi")).isCloseTo(1e-4, withinPercentage(0.1));
        blemu.set("ambient", "-40°C");
        assertThat(blemu.get("ambient")).isCloseTo(-40, within(0.01));
    }

    @Test
    void faultsAreClearedByIdByKindOrAllAtOnce() {
        int first = blemu.inject("diode-open");
        blemu.inject("sda-stuck");
        blemu.inject("write-lost", Map.of("after", TEN_MS));
        blemu.clear(first);
        blemu.clear("sda-stuck");
        assertThat(faults())
                .singleElement()
                .satisfies(fault -> assertThat(fault.members()).containsEntry("after", 0.01));
        blemu.clearAll();
        assertThat(faults()).isEmpty();
    }

    @Test
    void restoreAndResetBringBackRegistersAndTime() {
        chip.writeByteData(0x00, 0x40);
        Duration saved = blemu.advance(Duration.ofHours(1));
        blemu.snapshot("dim");
        blemu.reset();
        assertThat(blemu.now()).isZero();
        assertThat(chip.readByteData(0x00)).isEqualTo(0xFF);
        blemu.restore("dim");
        assertThat(blemu.now()).isEqualTo(saved).isEqualTo(Duration.ofHours(1).plusNanos(290_000));
        assertThat(chip.readByteData(0x00)).isEqualTo(0x40);
    }

    @Test
    void aDeviceFollowsTheSelectedBenchWhichOthersCanShare() {
        String bench = blemu.createBench("max17061-4x10");
        chip.writeByteData(0x00, 0x11);
        try (Blemu other = another()) {
            SmbusDevice same = other.device(0x2C);
            assertThat(same.readByteData(0x00)).isEqualTo(0xFF);
            other.useBench(bench);
            assertThat(same.readByteData(0x00)).isEqualTo(0x11);
        }
    }

    @Test
    void callGivesAFailedTransferAsAResult() {
        assertThat(blemu.call("smbus.writeBlockData", Map.of("address", 0x2D, "register", 0, "data", new int[] {1})))
                .containsEntry("status", "address-nack");
    }

    @Test
    void aThreadThatWaitsForAnEventLetsOthersCall() throws Exception {
        blemu.subscribe();
        assertThat(blemu.nextEvent(Duration.ZERO)).isEmpty();
        assertThat(blemu.nextEvent(TEN_MS)).isEmpty();
        CompletableFuture<Optional<Map<String, Object>>> event = new CompletableFuture<>();
        Thread listener = new Thread(() -> event.complete(blemu.nextEvent(Duration.ofHours(1))));
        listener.start();
        await().until(() -> Arrays.stream(listener.getStackTrace())
                .anyMatch(frame -> frame.getClassName().startsWith("java.net.Socket")));
        chip.writeQuick(0);
        assertThat(event.get().orElseThrow()).containsEntry("type", "transfer");
    }

    @Test
    void threadsThatShareAConnectionGetTheirOwnReplies() {
        List<Integer> resetValues = List.of(0xFF, 0x00, 0x00, 0x80);
        assertThat(IntStream.range(0, 400).parallel().filter(i -> chip.readByteData(i % 4) != resetValues.get(i % 4)))
                .isEmpty();
    }

    @Test
    void aTokenOpensAServerThatHasOne() throws IOException {
        try (Server guarded = new Server("127.0.0.1", 0, SessionRequest.CreateBench.DEFAULTS, Optional.of("secret"));
                Blemu client = Blemu.connect("127.0.0.1", guarded.address().getPort())) {
            assertThatThrownBy(client::now)
                    .isInstanceOfSatisfying(
                            RequestException.class, e -> assertThat(e.code()).isEqualTo(-32001));
            client.authenticate("secret");
            assertThat(client.now()).isZero();
        }
    }

    @Test
    void aRealtimeWaitMayOutlastTheTimeout() {
        blemu.createBench(Map.of("clock", "realtime", "name", "live"));
        Duration wait = Duration.ofMillis(1600);
        try (Blemu hasty = Blemu.connect(":" + server.address().getPort(), Duration.ofMillis(1500))) {
            hasty.useBench("live");
            assertThat(hasty.advance(wait)).isGreaterThanOrEqualTo(wait);
        }
    }

    @Test
    void aServerThatStopsIsReported() {
        blemu.now();
        server.close();
        assertThatThrownBy(blemu::now).isInstanceOf(ConnectionException.class).hasMessageEndingWith("was lost");
        assertThatThrownBy(() -> blemu.nextEvent(TEN_MS))
                .isInstanceOf(ConnectionException.class)
                .hasMessageEndingWith("is closed");
    }

    private Blemu another() {
        return Blemu.connect(Server.hostAndPort(server.address()), Duration.ofSeconds(30));
    }

    private Map<String, Object> firstMessage() {
        return new Fields(blemu.nextEvent(Duration.ZERO).orElseThrow())
                .objects("messages")
                .get(0)
                .members();
    }

    private List<Fields> faults() {
        return new Fields(blemu.call("fault.list", Map.of())).objects("faults");
    }
}
