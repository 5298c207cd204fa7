package dev.blemu.server;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ch.qos.logback.classic.Logger;
import io.netty.buffer.ByteBufAllocator;
import io.netty.util.ResourceLeakDetector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.slf4j.LoggerFactory;

class LeakCheckTest {
    @Test
    @EnabledIfSystemProperty(
            named = "junit.jupiter.extensions.autodetection.enabled",
            matches = "true",
            disabledReason = "Maven sets the check up")
    void oneBufferThatIsNeverReleasedFailsTheCheck() throws InterruptedException {
        LeakCheck.check();
        // Keep this leak off the console. Turning the logger off would also stop Netty from reporting it to the check.
        Logger leakLog = (Logger) LoggerFactory.getLogger(ResourceLeakDetector.class);
        leakLog.setAdditive(false);
        try {
            ByteBufAllocator.DEFAULT.buffer(1).touch("leaked on purpose");
            assertThatThrownBy(LeakCheck::check).hasMessageContaining("leaked on purpose");
        } finally {
            leakLog.setAdditive(true);
        }
    }
}
