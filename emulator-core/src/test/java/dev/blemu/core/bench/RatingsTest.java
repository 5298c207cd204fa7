package dev.blemu.core.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.blemu.core.board.Boards;
import dev.blemu.core.conformance.Lab;
import dev.blemu.core.event.Event;
import dev.blemu.core.event.Mistake;
import dev.blemu.core.spec.Corner;
import dev.blemu.core.time.Nanos;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** A pin, a node or a die that goes past its absolute maximum while the bench runs earns one warning. */
class RatingsTest {
    private static Rig rig(String base, String changes) {
        return new Rig(Settings.of(Lab.board(base, changes)));
    }

    private static List<String> messages(Rig rig) {
        return rig.events.stream()
                .flatMap(
                        event -> event instanceof Event.Warning warning && warning.mistake() == Mistake.ABSOLUTE_MAXIMUM
                                ? Stream.of(warning.message())
                                : Stream.empty())
                .toList();
    }

    @Test
    void anOpenStringTakesTheOutputPastItsRatingOnlyIfTheDividerAllowsIt() {
        Rig rig = rig(Boards.DEFAULT, "ov-bottom=50k").start();
        assertThat(messages(rig)).isEmpty();

        assertThat(messages(rig.inject("led-open string=1").toggle().pass("1s")))
                .singleElement()
                .asString()
                .contains("output", "45 V");
    }

    @ParameterizedTest
    @EnumSource(Corner.class)
    void theDataSheetsOwnDividerEarnsNone(Corner corner) {
        Rig rig = new Rig(Rig.settings(Boards.DEFAULT).withCorner(corner))
                .start()
                .inject("led-open string=1")
                .pass("10ms");

        assertThat(rig.set("IN", "0V")
                        .pass("10ms")
                        .set("ambient", "170C")
                        .set("IN", "12V")
                        .start()
                        .warnings())
                .isEmpty();
    }

    @Test
    void theLt3596WarnsOnceThoughPwmTakesItsOutputPastTheRatingInEachPeriod() {
        Rig rig = rig("lt3596", "supply=55V strings.leds=12 fb-bottom=2.6k")
                .set("PWM1", "pwm 10Hz 50%")
                .set("EN", "high")
                .pass("1h");

        assertThat(messages(rig)).singleElement().asString().contains("VOUT", "42 V");
    }

    @Test
    void aDieWithNoThermalShutdownWarnsWhenItsOwnHeatTakesItPastItsRating() {
        for (String drive : List.of("high", "pwm 1kHz 90%")) {
            Rig rig = rig("lt3596", "pins.EN=high").set("PWM1", drive).set("ambient", "110C");
            Lab.time(
                    rig,
                    each -> !messages(each).isEmpty() || each.bench.nextEvent() - each.bench.now() > Nanos.SECOND / 2);
            rig.bench.advanceTo(messages(rig).isEmpty() ? rig.bench.nextEvent() : rig.bench.now(), Long.MAX_VALUE);

            assertThat(messages(rig)).singleElement().asString().contains("die", "125 °C");
            assertThat(rig.get("die-temperature")).isCloseTo(125, within(0.01));
        }
    }

    @Test
    void aPinWhoseRatingFollowsTheSupplyWarnsWhenTheSupplyFalls() {
        Rig rig = rig("max1582", "").set("EN1", "high").set("IN", "3V").pass("10ms");
        assertThat(messages(rig)).isEmpty();

        assertThat(messages(rig.set("IN", "2.9V").pass("10ms")))
                .singleElement()
                .asString()
                .contains("EN1", "3.2 V", "V+");
        assertThat(messages(rig.set("IN", "3.6V").set("IN", "2.8V"))).hasSize(2);
    }

    @Test
    void aPinThatIsTiedToARailWarnsWhenThatRailRises() {
        assertThat(messages(rig("lt3596", "pins.BIAS=VOUT pins.EN=high").pass("5ms")))
                .singleElement()
                .asString()
                .contains("BIAS", "25 V");
        assertThat(messages(rig("max17061-4x10", "supply=5V pins.VCC=IN").set("IN", "7V")))
                .anyMatch(message -> message.startsWith("VCC"));
    }

    @Test
    void aBoardThatStartsPastARatingWarnsAsSoonAsTimeMoves() {
        assertThat(messages(rig(Boards.DEFAULT, "supply=30V").pass("1us")))
                .singleElement()
                .asString()
                .contains("IN", "28 V");
    }

    @Test
    void settingAPinPastItsRatingWarnsOnceAndNotTwice() {
        assertThat(messages(Rig.off().set("IN", "30V").pass("1s"))).hasSize(1);
        assertThat(messages(Rig.off().set("IN", "ramp 30V 1ms").pass("1s"))).hasSize(1);
    }

    @Test
    void anOpenSubdisplayOverstressesOut2AndSwitchingDisplaysDoesNot() {
        Rig rig = rig("max1582", "pins.EN1=high pins.EN2=high")
                .pass("20ms")
                .set("EN1", "low")
                .pass("5ms")
                .set("EN1", "high")
                .pass("5ms");
        assertThat(messages(rig)).isEmpty();

        assertThat(messages(rig.inject("led-open string=2").pass("1s")))
                .singleElement()
                .asString()
                .contains("OUT2", "14 V");
    }

    @ParameterizedTest
    @CsvSource({
        "lt3596, RT, open, resistor-range",
        "lt3596, ISET2, low, resistor-range",
        "lt3596, CTRL1, open, undefined-level",
        "lt3596, SYNC, open, undefined-level",
        "max17061-8x10, FSET, VCC, resistor-range",
        "max17061-8x10, ISET, open, resistor-range"
    })
    void aConnectionThatTheDataSheetRulesOutWarns(String base, String pin, String drive, String code) {
        assertThat(rig(base, "").set(pin, drive).warnings()).containsExactly(code);
    }

    @ParameterizedTest
    @CsvSource({"max8595x, pins.CTRL=high, 40 V", "max1582, pins.EN1=high, 30 V"})
    void aBoostThatSwitchesWithItsDiodeOpenOverstressesLx(String board, String changes, String limit) {
        Rig rig = rig(board, changes).pass("50ms").inject("diode-open").pass("1ms");

        assertThat(messages(rig)).singleElement().asString().contains("LX", limit);
    }

    @Test
    void shortedLedsPutTheChargedOutputOnCs() {
        Rig rig = rig("max8595x", "pins.CTRL=high").pass("50ms");

        assertThat(messages(rig.inject("led-short string=1 leds=1").pass("5ms")))
                .isEmpty();
        assertThat(messages(rig.inject("led-short string=1 leds=4").pass("5ms")))
                .singleElement()
                .asString()
                .contains("CS", "1.2 V");
    }
}
