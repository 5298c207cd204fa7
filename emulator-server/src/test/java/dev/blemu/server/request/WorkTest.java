package dev.blemu.server.request;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.blemu.core.bench.Bench;
import dev.blemu.core.bench.Settings;
import dev.blemu.core.board.Boards;
import dev.blemu.core.time.Clock;
import dev.blemu.core.time.Nanos;
import dev.blemu.core.value.Format;
import dev.blemu.protocol.BenchRequest;
import dev.blemu.protocol.BoardSource;
import dev.blemu.protocol.BusRequest;
import dev.blemu.protocol.BusResult;
import dev.blemu.protocol.ProtocolException;
import dev.blemu.protocol.Request;
import dev.blemu.protocol.Result;
import dev.blemu.protocol.Time;
import dev.blemu.protocol.WaitRequest;
import dev.blemu.protocol.codec.Json;
import dev.blemu.protocol.contract.Messages;
import dev.blemu.server.bench.HostedBench;
import dev.blemu.server.bench.Limits;
import dev.blemu.server.bench.Pacer;
import dev.blemu.server.bench.Progress;
import io.netty.channel.embedded.EmbeddedChannel;
import java.util.Collections;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** The bounds on the work of one request, on a bench that has no cycle to skip. */
class WorkTest {
    private static final long BUDGET = 3 * Pacer.EVENTS_PER_SLICE;
    private static final long HOUR = 3600 * Nanos.SECOND;

    private static final WaitRequest.Advance ADVANCE = new WaitRequest.Advance(new Time.Exact(HOUR));

    private final EmbeddedChannel timers = new EmbeddedChannel();
    private final SessionMonitors monitors = new SessionMonitors(new Subscription(() -> {}));
    private long wallNanos;

    @Test
    void aWaitStopsAtItsBudgetSaysWhereAndCanBeResumed() {
        HostedBench hosted = busy(new Clock.Manual());
        Bench twin = busyBench();
        long target = twin.after(HOUR);
        for (int round = 0; round < 2; round++) {
            Wait wait = new Wait(hosted, monitors, target - twin.now(), BUDGET);
            twin.advanceTo(target, BUDGET);
            assertStopped(
                    () -> wait.advance(ADVANCE),
                    "the wait stopped at bench time " + Format.nanos(twin.now()) + ", with "
                            + Format.nanos(target - twin.now()) + " to go: one wait may run 3000 events");
            assertThat(hosted.use(Bench::now)).isEqualTo(twin.now());
        }
    }

    @Test
    void aWaitForAPinHasTheSameBudget() {
        assertStopped(
                () -> new Wait(busy(new Clock.Manual()), monitors, HOUR, BUDGET)
                        .advanceToPin(new WaitRequest.AdvanceToPin(ADVANCE.by())),
                "may run 3000 events");
    }

    @Test
    void aLongTransferOnASlowBusStopsAndFreesTheBus() {
        HostedBench hosted = busy(new Clock.Manual());
        perform(hosted, Messages.request("signal.set", "name", "bus-speed", "value", "100Hz"));
        Request<?> slow = Messages.request(
                "i2c.transfer", "messages", Collections.nCopies(42, Json.object("address", 0x2C, "read", 8192)));
        assertStopped(() -> new Progress.Done(perform(hosted, slow)), "one transfer may run 50000 events");
        // All of it would have taken 42 * 8193 * 9 bits, which is 8.6 hours.
        assertThat(hosted.use(Bench::now)).isLessThan(HOUR / 10);
        perform(hosted, Messages.request("signal.set", "name", "IN", "value", "12V"));
        assertThat(perform(hosted, Messages.request("smbus.readByteData", "address", 0x2C, "register", 3)))
                .isEqualTo(new BusResult.ByteValue(0x80));
    }

    @Test
    void aRealtimeBenchCatchesUpInSlicesAndAWaitThatItCannotFinishSaysSo() {
        HostedBench hosted = busy(new Clock.Realtime(() -> wallNanos));
        Progress.Paused asleep = (Progress.Paused) new Wait(hosted, monitors, HOUR, BUDGET).advance(ADVANCE);
        wallNanos += asleep.nanos();
        Progress awake = asleep.rest().get();
        assertThat(awake).isInstanceOf(Progress.Paused.class);
        Bench twin = busyBench();
        twin.advanceTo(twin.after(HOUR), Pacer.MAX_CATCH_UP_EVENTS);
        assertStopped(() -> awake, "too many events to keep up with the wall clock");
        assertThat(hosted.use(Bench::now)).isEqualTo(twin.now());
    }

    private HostedBench busy(Clock clock) {
        timers.freezeTime();
        return new HostedBench(
                "busy",
                new BoardSource.BuiltIn(Boards.DEFAULT),
                busyBench(),
                clock,
                timers.eventLoop(),
                Limits.DEFAULT);
    }

    /** A supply that keeps restarting the chip while the heat drifts. */
    private static Bench busyBench() {
        Bench bench = new Bench(Settings.of(Boards.builtIn(Boards.DEFAULT)));
        bench.signals().set("ambient", "ramp 30C 10000h");
        bench.signals().set("IN", "pwm 1kHz 50% 12V");
        return bench;
    }

    private static void assertStopped(Supplier<Progress> request, String says) {
        assertThatThrownBy(() -> {
                    Progress progress = request.get();
                    while (progress instanceof Progress.Paused paused) {
                        progress = paused.rest().get();
                    }
                })
                .hasMessageContaining(says)
                .isInstanceOfSatisfying(
                        ProtocolException.class,
                        error -> assertThat(error.code()).isEqualTo(-32002));
    }

    private static Result perform(HostedBench hosted, Request<?> request) {
        return hosted.use(bench -> request instanceof BusRequest<?> onBus
                ? BusHandler.handle(hosted, bench, onBus)
                : BenchHandler.handle(hosted, bench, (BenchRequest<?>) request));
    }
}
