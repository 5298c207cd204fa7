package dev.blemu.junit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;

import dev.blemu.client.BusException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.testkit.engine.EngineTestKit;
import org.junit.platform.testkit.engine.Events;

class OutcomesTest {
    @Test
    void testsThatRunAtOnceDoNotShareABench() {
        EngineTestKit.engine("junit-jupiter")
                .configurationParameter("junit.jupiter.execution.parallel.enabled", "true")
                .configurationParameter("junit.jupiter.execution.parallel.mode.default", "concurrent")
                .configurationParameter("junit.jupiter.execution.parallel.config.strategy", "fixed")
                .configurationParameter("junit.jupiter.execution.parallel.config.fixed.parallelism", "8")
                .selectors(selectClass(Samples.Parallel.class))
                .execute()
                .testEvents()
                .assertStatistics(tests -> tests.succeeded(4).failed(0));
    }

    @Test
    void aFailureStaysItselfAndCarriesTheEndOfTheTranscript() {
        Events events = run(Samples.Failing.class);
        Throwable failure = thrown(events).get(0);
        assertThat(failure).isInstanceOf(BusException.class);
        assertThat(failure.getSuppressed()[0].getMessage())
                .contains(
                        "(2 earlier events are left out)\n    1.170 ms  transfer  read id -> 0x80 (LED_PANEL MFG=0 REV=0)\n")
                .endsWith("w2@0x2D 0x00 0x01: address-nack at message 0, byte 0");
        assertThat(events.reportingEntryPublished().count()).isOne();
    }

    @Test
    void aFailureInSetUpHasItsTranscriptToo() {
        assertThat(thrown(run(Samples.FailingSetUp.class)).get(0).getSuppressed()[0])
                .hasMessageEndingWith("w1@0x2C 0x07: data-nack at message 0, byte 0");
    }

    @Test
    void aTestThatPassesOrIsSkippedHasNoTranscript() {
        Events events = run(Samples.NotFailing.class);
        events.assertStatistics(all -> all.aborted(1).failed(0).reportingEntryPublished(0));
    }

    @Test
    void aWrongSettingFailsItsTestAndIsNamed() {
        assertThat(thrown(run(Samples.Misconfigured.class)))
                .extracting(Throwable::getMessage)
                .satisfiesExactlyInAnyOrder(
                        message -> assertThat(message).contains("@WithBench: ", "'nope'"),
                        message -> assertThat(message).contains("@WithBench: corner", "'worst'"),
                        message -> assertThat(message).contains("'restart' is not NAME=VALUE"),
                        message -> assertThat(message).contains("lt3596 has no chip on the bus"));
    }

    @Test
    void aBenchCannotBeHadBeforeItsTest() {
        assertThat(thrown(run(Samples.TooEarly.class)).get(0)).hasMessageContaining("a bench belongs to one test");
    }

    @Test
    void withoutALoggingBackEndNothingIsPrinted() throws IOException, InterruptedException {
        String classPath = System.getProperty("java.class.path");
        assertThat(classPath).contains("slf4j-api").doesNotContain("logback");
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        ProcessBuilder builder =
                new ProcessBuilder(java, "-XX:TieredStopAtLevel=1", "-cp", classPath, Samples.class.getName());
        // The JVM announces these on standard error.
        builder.environment().keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"));
        Process process = builder.redirectErrorStream(true).start();
        assertThat(new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
                .isEmpty();
        assertThat(process.waitFor()).isZero();
    }

    private static Events run(Class<?> sample) {
        return EngineTestKit.engine("junit-jupiter")
                .selectors(selectClass(sample))
                .execute()
                .allEvents();
    }

    private static List<Throwable> thrown(Events events) {
        return events.failed()
                .map(event -> event.getRequiredPayload(TestExecutionResult.class)
                        .getThrowable()
                        .orElseThrow())
                .toList();
    }
}
