package dev.blemu.core.chip.lt3596;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.blemu.core.bench.Rig;
import dev.blemu.core.bench.Settings;
import dev.blemu.core.conformance.Lab;
import dev.blemu.core.event.Event;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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

    @ParameterizedTest
    @ValueSource(strings = {"4.7uF", "6.8uF", "47uF"})
    void aStepInCurrentIsNoOpenHoweverLongTheOutputTakesToFollowIt(String farads) {
        Rig rig = new Rig(Settings.of(Lab.board(
                        "lt3596",
                        "strings.leds=10 fb-bottom=3.09k inductor=220uH pins.EN=high pins.CTRLM=10mV output-capacitor="
                                + farads)))
                .pass("1s");
        rig.events.clear();

        rig.set("CTRLM", "VREF").pass("10ms");

        assertThat(rig.events)
                .noneMatch(
                        event -> event instanceof Event.Pin pin && pin.signal().equals("FAULT"));
        assertThat(rig.inject("led-open string=1").pass("1ms").get("FAULT")).isEqualTo(0.1);
    }

    @Test
    void aChannelWithNoLedsIsUnusedWhileItsPwmPinIsLow() {
        Rig rig = new Rig(Settings.of(Lab.board("lt3596", "strings.count=2 pins.PWM3=low pins.EN=high"))).pass("10ms");
        assertThat(rig.word("string3.state")).isEqualTo("unused");

        assertThat(rig.set("PWM3", "high").pass("1ms").word("string3.state")).isEqualTo("open");
        assertThat(rig.get("FAULT")).isEqualTo(0.1);
    }
}
