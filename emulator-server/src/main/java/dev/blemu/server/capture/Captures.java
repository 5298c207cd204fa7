package dev.blemu.server.capture;

import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.server.bench.HostedBench;
import dev.blemu.server.file.OutputFile;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Gives benches of this process their files, and closes each when its bench ends, when told to, or on Ctrl-C. */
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
            UnaryOperator<Path> rename = path -> path.resolveSibling(
                    String.valueOf(path.getFileName()).replaceFirst("(?s)(?<=.)(\\.[^.]*)?$", "-" + label + "$1"));
            return new Targets(vcd.map(rename), recording.map(rename));
        }
    }

    private static final int MAX_LABEL = 100;

    private final Targets targets;
    private final Consumer<String> warnings;
    private final Set<Capture> open = ConcurrentHashMap.newKeySet();
    private final Set<String> labels = new HashSet<>();
    private final Thread onExit = new Thread(this::stop, "blemu-captures");
    private @Nullable Capture last;
    private int count;

    /** {@code warnings} hears of a file that ends early. */
    public Captures(Targets targets, Consumer<String> warnings) {
        this.targets = targets;
        this.warnings = warnings;
        if (!targets.isEmpty()) {
            Runtime.getRuntime().addShutdownHook(onExit);
        }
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
                last.close();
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

    /** Cuts the drawing of long waits short, because the process is ending. */
    public void hurry() {
        open.forEach(Capture::hurry);
    }

    @Override
    public void close() {
        open.forEach(Capture::close);
        try {
            Runtime.getRuntime().removeShutdownHook(onExit);
        } catch (IllegalStateException e) {
            // The process is ending, and the hook will find nothing left to close.
        }
    }

    private void stop() {
        hurry();
        close();
    }

    private Capture start(HostedBench hosted, Targets files) {
        Capture capture = hosted.attach(bench -> new Capture(hosted, bench, files, warnings, open::remove));
        open.add(capture);
        return capture;
    }
}
