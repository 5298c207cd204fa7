package dev.blemu.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;

/** The cores that the run may use, in {@code taskset}'s notation, and the two of them that it pins processes to. */
record Machine(String cores, int serverCore, int clientCore) {
    private static final int IDLE_COLUMN = 3;
    private static final int TIME_COLUMNS = 8;

    static Machine find() throws IOException {
        String cores = field("/proc/self/status", "Cpus_allowed_list").orElseThrow();
        String[] ends = cores.split("[,-]", -1);
        return new Machine(cores, Integer.parseInt(ends[0]), Integer.parseInt(ends[ends.length - 1]));
    }

    /** The share of all cores that is in use during the next second. */
    static double busyShare() throws IOException, InterruptedException {
        long[] before = ticks();
        Thread.sleep(1000);
        long[] after = ticks();
        double all = Arrays.stream(after).sum() - Arrays.stream(before).sum();
        return 1 - (after[IDLE_COLUMN] - before[IDLE_COLUMN]) / all;
    }

    static String jdkTool(String name) {
        return Path.of(System.getProperty("java.home"), "bin", name).toString();
    }

    /** Pins every thread of a process, and so whatever it starts from now on. */
    void pin(long pid, int core) throws IOException, InterruptedException {
        allow(pid, String.valueOf(core));
    }

    void release(long pid) throws IOException, InterruptedException {
        allow(pid, cores);
    }

    String describe() throws IOException, InterruptedException {
        release(ProcessHandle.current().pid());
        return Row.format(
                "%s cores of %s; Java %s",
                Child.output(new ProcessBuilder("nproc")).strip(),
                field("/proc/cpuinfo", "model name").orElse(System.getProperty("os.arch")),
                System.getProperty("java.version"));
    }

    private static void allow(long pid, String list) throws IOException, InterruptedException {
        ProcessBuilder taskset =
                new ProcessBuilder("taskset", "--all-tasks", "--pid", "--cpu-list", list, String.valueOf(pid));
        try {
            Child.output(taskset);
        } catch (IOException threadEnded) {
            // taskset gives up if a thread ends while it goes through them.
            Child.output(taskset);
        }
    }

    private static long[] ticks() throws IOException {
        return Arrays.stream(Files.readAllLines(Path.of("/proc/stat")).get(0).split(" +", -1))
                .skip(1)
                .limit(TIME_COLUMNS)
                .mapToLong(Long::parseLong)
                .toArray();
    }

    private static Optional<String> field(String file, String name) throws IOException {
        return Files.readAllLines(Path.of(file)).stream()
                .filter(line -> line.startsWith(name))
                .map(line -> line.substring(line.indexOf(':') + 1).strip())
                .findFirst();
    }
}
