package dev.blemu.cli.exec;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.cli.Run;
import dev.blemu.testing.Tools;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A command's own server is reached by short cuts, which must change nothing. */
class OwnServerTest {
    @RegisterExtension
    static final Stage STAGE = new Stage();

    @Test
    void aRunIsTheSameAsOnAServerElsewhere() throws IOException {
        String fade =
                STAGE.compile("fade", "-D_DEFAULT_SOURCE", Run.ROOT.resolve("examples/benchmark/src/main/c/fade.c"));
        String script = STAGE.write(
                "beside.blemu",
                "wait 333ms\ninject led-open string=2\nwait 777777us\nread fault\nwait exit\nexpect read brightness == 255\n");
        String command = "exec " + fade + " 200 >/dev/null";
        List<String> options = List.of("--clock", "manual", "--script", script, "--transcript");

        Run own = Run.of(Stream.of(
                        List.of("exec"), options, List.of(STAGE.file("own.txt").toString(), "sh", "-c", command))
                .flatMap(List::stream)
                .toArray(String[]::new));
        Run other = STAGE.blemu(
                "exec",
                Stream.concat(
                                options.stream(),
                                Stream.of(STAGE.file("other.txt").toString(), "sh", "-c", command))
                        .toList());

        assertThat(own).isEqualTo(other).extracting(Run::status).isEqualTo(0);
        assertThat(STAGE.file("own.txt"))
                .hasSameTextualContentAs(STAGE.file("other.txt"))
                .content()
                .contains("1_CH_SD");
    }

    @Test
    void aProgramsOwnClientSeesItsSleepsAndIsNotChargedForItsTimeouts() {
        Run run = Run.with(
                Map.of("PYTHONPATH", Run.ROOT.resolve("clients/python/src").toString()),
                "",
                "exec",
                "--timeout",
                "50s",
                "--",
                Tools.need("python3"),
                "-c",
                """
     import time, blemu
     time.sleep(0.05)
     bench = blemu.Bench()
     time.sleep(0.05)
     for _ in range(6000):
         bench.advance(1e-6)
     raise SystemExit(round(bench.now() * 1e6) != 106000)
     """);

        assertThat(run.status()).as(run.err()).isZero();
    }
}
