package dev.blemu.core.physics.spice;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The work of examples/spice/compare. Its name keeps it out of an ordinary test run. */
class Regenerate {
    @Test
    @Timeout(3600)
    void writesTheResultsTheTablesAndThePlot(@TempDir Path scratch) throws Exception {
        if ("all".equals(System.getProperty("spice"))) {
            Point.regenerate();
            for (Transient run : Transient.values()) {
                run.regenerate();
            }
        }
        Report.write(scratch);
    }
}
