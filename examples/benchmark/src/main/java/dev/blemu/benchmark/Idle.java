package dev.blemu.benchmark;

import dev.blemu.protocol.BenchRequest;
import dev.blemu.protocol.Scalar;
import java.io.IOException;
import java.time.Duration;
import java.util.List;

/** The processor time of a realtime server whose backlight follows a PWM input, and whose one client says nothing. */
final class Idle {
    private Idle() {}

    static List<Row> measure(Machine machine, Effort effort) throws IOException, InterruptedException {
        try (Child server = Child.serve();
                Caller caller = new Caller(server)) {
            caller.call(List.of(new BenchRequest.SetSignal("PWMI", Scalar.of("pwm 10kHz 50%"))));
            caller.call(Caller.light(Caller.PWM_MODE_ON));
            // By then the JVM has compiled what it ran while starting.
            Thread.sleep(effort.pick(2000, 1000));
            Duration before = processorTime(server);
            long start = System.nanoTime();
            Thread.sleep(effort.pick(5000, 1000));
            long used = processorTime(server).minus(before).toNanos();
            double passed = (double) (System.nanoTime() - start);
            double percent = 100.0 * used / passed;
            return List.of(new Row(
                    "An idle realtime server",
                    Row.format("%.0f ms in %s", used / 1e6, Row.time(passed)),
                    Row.format("%.1f %%", percent),
                    "< 1 % of a core",
                    percent < 1));
        }
    }

    private static Duration processorTime(Child server) throws IOException {
        return server.process()
                .info()
                .totalCpuDuration()
                .orElseThrow(() -> new IOException("the idle server has gone"));
    }
}
