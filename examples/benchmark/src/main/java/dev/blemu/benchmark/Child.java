package dev.blemu.benchmark;

import java.io.IOException;
import java.nio.charset.StandardCharsets;

/** A server that the benchmark has started, which listens on a loopback port. */
record Child(Process process, int port) implements AutoCloseable {
    private static final String READY = "listening on 127.0.0.1:";

    /** {@code blemu serve} as users start it, with these options for its JVM on top. */
    static Child serve(String... javaOptions) throws IOException {
        ProcessBuilder command = new ProcessBuilder("./blemu", "serve", "--port", "0");
        command.environment()
                .merge("BLEMU_JAVA_OPTS", String.join(" ", javaOptions), (given, ours) -> given + " " + ours);
        return start(command);
    }

    /** The C server that only sends back what it gets. */
    static Child echo() throws IOException {
        return start(new ProcessBuilder(built("echo")));
    }

    /** The path of a file that {@code run} has built. */
    static String built(String name) {
        return System.getProperty("blemu.built") + "/" + name;
    }

    /** The JVM looks into each jar on its path, so the empty program has none. */
    static double timeEmpty() throws IOException, InterruptedException {
        return time(new ProcessBuilder(Machine.jdkTool("java"), "-cp", built("classes"), Empty.class.getName()), "");
    }

    static Child start(ProcessBuilder command) throws IOException {
        Process process = command.redirectError(ProcessBuilder.Redirect.INHERIT).start();
        String line;
        do {
            // A profiler may have its say first.
            line = process.inputReader(StandardCharsets.UTF_8).readLine();
        } while (line != null && !line.startsWith(READY));
        if (line == null) {
            process.destroy();
            throw new IOException(String.join(" ", command.command()) + " did not start");
        }
        return new Child(process, Integer.parseInt(line.substring(READY.length())));
    }

    /** Runs a command to its end, and gives what it printed. */
    static String output(ProcessBuilder command) throws IOException, InterruptedException {
        return output(command, 0);
    }

    private static String output(ProcessBuilder command, int status) throws IOException, InterruptedException {
        Process process = command.redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        if (process.waitFor() != status) {
            throw new IOException(String.join(" ", command.command()) + " failed: " + output.strip());
        }
        return output;
    }

    /** The nanoseconds that a command takes, whose output must hold {@code expected}. */
    static double time(ProcessBuilder command, String expected) throws IOException, InterruptedException {
        return time(command, 0, expected);
    }

    static double time(ProcessBuilder command, int status, String expected) throws IOException, InterruptedException {
        long start = System.nanoTime();
        String output = output(command, status);
        long nanos = System.nanoTime() - start;
        if (!output.contains(expected)) {
            throw new IOException(String.join(" ", command.command()) + " did not print " + expected);
        }
        return nanos;
    }

    @Override
    public void close() {
        process.destroy();
        process.onExit().join();
    }
}
