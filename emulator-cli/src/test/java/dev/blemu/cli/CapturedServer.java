package dev.blemu.cli;

import dev.blemu.client.Blemu;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.stream.Stream;

/** {@code blemu serve} as a process of its own, to be stopped as a user would stop it. */
final class CapturedServer implements AutoCloseable {
    private final Process process;
    private final String address;

    CapturedServer(String... options) throws IOException {
        process = Run.process(Stream.concat(Stream.of("serve", "--port", "0"), Stream.of(options))
                        .toArray(String[]::new))
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        address = process.inputReader(StandardCharsets.UTF_8).readLine().replace("listening on ", "");
    }

    Blemu connect() {
        return Blemu.connect(address, Duration.ofSeconds(60));
    }

    /** Ends it with a signal that, like Ctrl-C, it can catch. A build that runs in the background ignores SIGINT itself. */
    int stop() throws InterruptedException {
        process.destroy();
        return process.waitFor();
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
