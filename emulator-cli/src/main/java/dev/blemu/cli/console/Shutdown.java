package dev.blemu.cli.console;

import dev.blemu.core.value.InputException;
import java.util.Comparator;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The one order in which a command ends, also on a signal. A part registers its last step, and closes the step when it ends in
 * the usual way. If the process is told to end first, one hook runs the steps stage by stage, while the JVM's other hooks run
 * undisturbed.
 */
public final class Shutdown {
    public enum Stage {
        /** Cuts short whatever could keep the later stages waiting. */
        HURRY,
        /** Reports come before the rest, which would turn the tests under way into failures. */
        REPORTS,
        PROGRAMS,
        /** Servers stop taking requests, and then the benches' files get their last lines. */
        BENCHES
    }

    /** Runs once, on whichever thread comes first. The other waits for it. */
    public static final class Step implements AutoCloseable {
        private final Stage stage;
        private final Runnable action;
        private boolean done;

        private Step(Stage stage, Runnable action) {
            this.stage = stage;
            this.action = action;
        }

        @Override
        public synchronized void close() {
            try {
                if (!done) {
                    done = true;
                    action.run();
                }
            } finally {
                STEPS.remove(this);
            }
        }
    }

    private static final Set<Step> STEPS = ConcurrentHashMap.newKeySet();
    private static boolean hooked;
    private static volatile boolean underWay;

    private Shutdown() {}

    public static synchronized Step register(Stage stage, Runnable action) {
        if (!hooked) {
            hooked = true;
            try {
                Runtime.getRuntime().addShutdownHook(new Thread(Shutdown::run, "blemu-shutdown"));
            } catch (IllegalStateException ending) {
                underWay = true;
            }
        }
        Step step = new Step(stage, action);
        STEPS.add(step);
        return step;
    }

    /** Whether the process is ending, so that whatever fails from now on is no news. */
    public static boolean isUnderWay() {
        return underWay;
    }

    private static void run() {
        underWay = true;
        for (Step step :
                STEPS.stream().sorted(Comparator.comparing(each -> each.stage)).toList()) {
            try {
                step.close();
            } catch (InputException e) {
                System.err.println("blemu: " + e.getMessage());
            }
        }
    }
}
