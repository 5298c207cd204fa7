package dev.blemu.benchmark;

import dev.blemu.core.time.Nanos;
import dev.blemu.protocol.BusResult;
import dev.blemu.protocol.Reply;
import dev.blemu.protocol.codec.FrameHeader;
import dev.blemu.protocol.codec.Frames;
import dev.blemu.protocol.codec.JsonRpc;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Reads over TCP, from {@code blemu serve}'s own bench, against an echo server that does nothing else. */
final class Loopback {
    private static final int TRIPS = 500;
    private static final int BURST = 1000;
    private static final int BURSTS = 100;
    /** The echo copies a burst without looking into it, so the ratio is far above 1. The limit is there to show a slowdown. */
    private static final double PIPELINED_LIMIT = 25;

    private static final Reply LIT = new BusResult.ByteValue(Caller.LIT);

    private Loopback() {}

    static List<Row> measure(Machine machine, Effort effort) throws IOException, InterruptedException {
        byte[] frame = frames(1, id -> Frames.request(id, Caller.POLL));
        byte[] burst = frames(BURST, id -> Frames.request(id, Caller.POLL));
        byte[] line = JsonRpc.line(JsonRpc.request(1, Caller.POLL));
        try (Child blemu = Child.serve();
                Child echo = Child.echo();
                Child burstEcho = Child.echo();
                Caller caller = new Caller(blemu);
                LoadGenerator bare = new LoadGenerator(echo, frame, frame);
                LoadGenerator binary = new LoadGenerator(blemu, frame, frames(1, Loopback::reply));
                LoadGenerator json = new LoadGenerator(blemu, line, JsonRpc.line(JsonRpc.reply(1, LIT)));
                LoadGenerator bareBursts = new LoadGenerator(burstEcho, burst, burst);
                LoadGenerator bursts = new LoadGenerator(blemu, burst, frames(BURST, Loopback::reply))) {
            caller.call(Caller.light(Caller.SMBUS_MODE_ON));
            Samples.Sampler[] samplers = {
                () -> bare.roundTrip(TRIPS),
                () -> binary.roundTrip(TRIPS),
                () -> json.roundTrip(TRIPS),
                () -> bursts.pipelined(BURSTS) / BURST,
                () -> bareBursts.pipelined(BURSTS) / BURST
            };
            // The warm-up is unpinned, which leaves the compilers room.
            Samples.interleave(effort.pick(60, 3), samplers);
            machine.pin(blemu.process().pid(), machine.serverCore());
            machine.pin(echo.process().pid(), machine.serverCore());
            machine.pin(burstEcho.process().pid(), machine.serverCore());
            machine.pin(ProcessHandle.current().pid(), machine.clientCore());
            List<Samples> nanos = Samples.interleave(effort.pick(80, 3), samplers);
            double reads = Nanos.SECOND / nanos.get(3).median();
            return List.of(
                    nanos.get(1).atMost("Read-byte round trip, binary", 1.25, nanos.get(0), "a C echo server"),
                    nanos.get(2).atMost("Read-byte round trip, JSON", 1.5, nanos.get(0), "a C echo server"),
                    nanos.get(3)
                            .atMost(
                                    "Pipelined binary reads, one connection",
                                    PIPELINED_LIMIT,
                                    nanos.get(4),
                                    "a pipelined C echo server"),
                    Row.information(
                            "The same against a real bus",
                            Row.format("%.2f million a second", reads / 1e6),
                            reads / Row.REAL_BUS_READS,
                            "a 100 kHz bus"));
        }
    }

    private static byte[] reply(int id) {
        return Frames.reply(FrameHeader.read(Frames.request(id, Caller.POLL)), LIT);
    }

    /** Each has an id of its own, so a reply that is lost or out of order shows. */
    private static byte[] frames(int count, IntFunction<byte[]> frame) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        IntStream.range(0, count).mapToObj(frame).forEach(all::writeBytes);
        return all.toByteArray();
    }
}
