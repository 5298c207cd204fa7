package dev.blemu.core.chip.lt3596;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.blemu.core.bench.Rig;
import dev.blemu.core.bench.Settings;
import dev.blemu.core.conformance.Lab;
import org.junit.jupiter.api.Test;

class AdaptiveLoopTest {
    @Test
    void stringsThatLookShortedOnlyAtTheMaximumOutputComeBackOnceItMayAdapt() {
        Rig rig = new Rig(Settings.of(Lab.board("lt3596", "strings.leds=5 pins.EN=high pins.PWM1=low"))).pass("10ms");
        assertThat(rig.word("string2.state"))
                .as("32 V less 16 V is over the 12 V threshold")
                .isEqualTo("short");

        rig.set("PWM1", "high").pass("200ms");

        assertThat(rig.get("FAULT")).isEqualTo(3.3);
        assertThat(rig.get("vout")).isCloseTo(16 + 1.07, within(0.01));
    }
}
