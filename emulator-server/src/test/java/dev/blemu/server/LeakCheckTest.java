package dev.blemu.server;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.buffer.ByteBufAllocator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

class LeakCheckTest {
    @Test
    @EnabledIfSystemProperty(
            named = "junit.jupiter.extensions.autodetection.enabled",
            matches = "true",
            disabledReason = "Maven sets the check up")
    void oneBufferThatIsNeverReleasedFailsTheCheck() throws InterruptedException {
        LeakCheck.check();
        ByteBufAllocator.DEFAULT.buffer(1).touch("leaked on purpose");
        assertThatThrownBy(LeakCheck::check).hasMessageContaining("leaked on purpose");
    }
}
