package dev.blemu.server.capture;

import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.server.bench.HostedBench;
import dev.blemu.server.file.OutputFile;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Gives benches of this process their files, and closes each when its bench ends or when told to. */
public final class Captures implements AutoCloseable {
    /** The files of one bench. */
    public record Targets(Optional<Path> vcd, Optional<Path> recording) {
        public Targets {
            if (vcd.isPresent() && recording.isPresent() && OutputFile.isSame(vcd.get(), recording.get())) {
                throw new InputException("--vcd and --record name the same file");
            }
        }

        public boolean isEmpty() {
            return vcd.isEmpty() && recording.isEmpty();
        }

        /** The files for one bench among several: {@code run.vcd} becomes {@code run-LABEL.vcd}. */
        Targets labelled(String label) {
            return new Targets(vcd.map(path -> labelled(path, label)), recording.map(path -> labelled(path, label)));
        }

        private static Path labelled(Path path, String label) {
            if (path.equals(NOWHERE)) {
                return path;
            }
            if (OutputFile.isStream(path)) {
                throw new InputException(Names.printable(path.toString())
                        + " is a pipe or a device, but each of several benches needs a file of its own; name a file");
            }
            return path.resolveSibling(
                    String.valueOf(path.getFileName()).replaceFirst("(?s)(?<=.)(\\.[^.]*)?$", "-" + label + "$1"));
        }
    }

    private static final Path NOWHERE = Path.of("/dev/null");
    private static final int MAX_LABEL = 100;

    private final Targets targets;
    private final Consumer<String> warnings;
    private final Set<Capture> open = ConcurrentHashMap.newKeySet();
    private final Set<String> labels = new HashSet<>();
    private final Consumer<Targets> guard;
    private final List<OutputFile> pipes = new CopyOnWriteArrayList<>();
    private volatile boolean hurried;
    private boolean closed;
    private @Nullable Capture last;
    private int count;

    /**
     * Opens nothing yet.
     *
     * @param guard is shown each bench's files before they are opened, and may refuse them by throwing
     * @param warnings hears of a file that ends early
     */
    public Captures(Targets targets, Consumer<Targets> guard, Consumer<String> warnings) {
        this.targets = targets;
        this.guard = guard;
        this.warnings = warnings;
        guard.accept(targets);
    }

    public boolean isWanted() {
        return !targets.isEmpty();
    }

    /**
     * Captures a new bench, which takes the place of the one before. The first gets the files as they were named, and
     * later ones get a number; a bench that had no input passes its files on.
     */
    public synchronized void next(HostedBench hosted) {
        if (isWanted()) {
            count += last == null || last.isUsed() ? 1 : 0;
            if (last != null) {
                last.detach();
            }
            last = start(hosted, count == 1 ? targets : targets.labelled(String.valueOf(count)));
        }
    }

    /** Captures a new bench that is one of several, in files that have {@code label} in their names. */
    public synchronized void labelled(HostedBench hosted, String label) {
        String safe = label.replaceAll("[^\\p{Alnum}_.=]+", "-").replaceAll("^[-.]+|-$", "");
        safe = safe.substring(Math.max(0, safe.length() - MAX_LABEL));
        String free = safe;
        for (int number = 2; free.isEmpty() || !labels.add(Names.fold(free)); number++) {
            free = safe + "-" + number;
        }
        start(hosted, targets.labelled(free));
    }

    /** Cuts short the drawing of long waits, and the wait for slow readers, because the process is ending. */
    public void hurry() {
        hurried = true;
        open.forEach(Capture::hurry);
    }

    /** Ends the benches that have files, and waits until the reader of each pipe has all of it. */
    @Override
    public void close() {
        synchronized (this) {
            closed = true;
        }
        open.forEach(Capture::close);
        pipes.forEach(pipe -> pipe.awaitDelivery(() -> hurried));
        pipes.clear();
    }

    private Capture start(HostedBench hosted, Targets files) {
        if (closed) {
            throw new InputException("blemu is ending");
        }
        guard.accept(files);
        Capture capture = hosted.attach(bench -> new Capture(hosted, bench, files, warnings, open::remove));
        open.add(capture);
        capture.files().stream().filter(file -> !file.isRegular()).forEach(pipes::add);
        return capture;
    }
}
