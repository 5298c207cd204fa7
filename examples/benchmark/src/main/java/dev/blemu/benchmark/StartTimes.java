package dev.blemu.benchmark;

import dev.blemu.protocol.BusRequest;
import dev.blemu.protocol.Request;
import dev.blemu.protocol.Scalar;
import java.io.IOException;
import java.util.List;

/** How long {@code ./blemu} takes to be of use, from the launcher's first line on. */
final class StartTimes {
    private static final Request<?> READ_ID =
            new BusRequest.ReadByteData(Scalar.of(Caller.ADDRESS), Scalar.of("id"), false);

    private StartTimes() {}

    /** These run on all the cores, as they do for users. */
    static List<Row> measure(Machine machine, Effort effort) throws IOException, InterruptedException {
        try (Child server = Child.serve()) {
            ProcessBuilder read =
                    new ProcessBuilder("./blemu", "read", "id", "--connect", "127.0.0.1:" + server.port());
            Samples.Sampler[] samplers = {Child::timeEmpty, StartTimes::firstReply, () -> Child.time(read, "0x80")};
            Samples.interleave(1, samplers);
            List<Samples> nanos = Samples.interleave(effort.pick(9, 1), samplers);
            return List.of(
                    nanos.get(1).atMost("`serve` to its first reply", 10, nanos.get(0), "an empty Java program"),
                    nanos.get(2).atMost("A one-shot `read`", 7, nanos.get(0), "an empty Java program"));
        }
    }

    private static double firstReply() throws IOException {
        long start = System.nanoTime();
        try (Child server = Child.serve();
                Caller caller = new Caller(server)) {
            caller.call(List.of(READ_ID));
            return System.nanoTime() - start;
        }
    }
}
