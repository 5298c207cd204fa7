package dev.blemu.core.value;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ValuesTest {
    @ParameterizedTest
    @CsvSource({
        "10ms, SECOND, 0.01", "10 ms, SECOND, 0.01", "10MS, SECOND, 0.01", "24us, SECOND, 24e-6", "24µs, SECOND, 24e-6",
        "24μs, SECOND, 24e-6", "2min, SECOND, 120", "1h, SECOND, 3600", "3.3V, VOLT, 3.3", "3V3, VOLT, 3.3",
        "330mV, VOLT, 0.33", "−10V, VOLT, -10", ".5, VOLT, 0.5", "1e-3A, AMPERE, 0.001", "464k, OHM, 464000",
        "464kΩ, OHM, 464000", "4k7, OHM, 4700", "2.21M, OHM, 2210000", "80mohm, OHM, 0.08", "13R3, OHM, 13.3",
        "10uH, HENRY, 10e-6", "22nF, FARAD, 22e-9", "1MHZ, HERTZ, 1e6", "85C, CELSIUS, 85", "85°C, CELSIUS, 85",
        "-40 °C, CELSIUS, -40", "50%, RATIO, 0.5", "0.5, RATIO, 0.5"
    })
    void readsWhatEngineersWrite(String text, Unit unit, double expected) {
        assertThat(Values.quantity(text, unit)).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "3A | VOLT | is a current, not a voltage", "10ms | VOLT | is a time, not a voltage",
                        "1m | SECOND | is not a time",
                "3,3V | VOLT | has a comma", "85mC | CELSIUS | is not a temperature", "NaN | VOLT | is not a voltage",
                "1e999 | VOLT | is too large", "1.2.3 | VOLT | is not a voltage"
            })
    void refusesAWrongUnitOrFormAndSaysWhy(String text, Unit unit, String reason) {
        assertThatThrownBy(() -> Values.quantity(text, unit))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(text, reason);
    }

    @ParameterizedTest
    @ValueSource(strings = {"44", "0x2C", "0X2c", "0b101100", "044", " 44 ", "44.0"})
    void wholeNumbersComeInThreeBases(String text) {
        assertThat(Values.whole(text, 0, 255)).isEqualTo(44);
    }

    @ParameterizedTest
    @ValueSource(strings = {"256", "-1", "0x100", "18446744073709551660", "4.5", "0x", "0b2", ""})
    void aBadWholeNumberIsRefusedWithItsRange(String text) {
        assertThatThrownBy(() -> Values.whole(text, 0, 255)).hasMessageContaining("allowed: 0 to 255");
    }

    @ParameterizedTest
    @ValueSource(strings = {"-1ns", "36526d", "1e300s"})
    void aTimeLiesBetweenZeroAndACentury(String text) {
        assertThatThrownBy(() -> Values.nanos(text)).hasMessageContaining("allowed: 0 s to 100 years");
    }

    @Test
    void splittingKeepsANumberWithItsUnit() {
        assertThat(Values.words("pwm\t10 kHz\u00a050 %  by=5 ms open"))
                .containsExactly("pwm", "10kHz", "50%", "by=5ms", "open");
    }

    @Test
    void printsFourDigitsWithAnEngineeringPrefix() {
        assertThat(Format.quantity(0.025, Unit.AMPERE)).isEqualTo("25 mA");
        assertThat(Format.quantity(0.99996, Unit.VOLT)).isEqualTo("1 V");
        assertThat(Format.quantity(2.21e6, Unit.OHM)).isEqualTo("2.21 MΩ");
        assertThat(Format.quantity(0.875, Unit.RATIO)).isEqualTo("87.5 %");
    }

    @Property(tries = 300, seed = "1")
    void aPrintedTimeReadsBackExactly(@ForAll @LongRange(max = Values.MAX_NANOS) long nanos) {
        assertThat(Values.nanos(Format.nanos(nanos))).isEqualTo(nanos);
    }

    @Property(tries = 500, seed = "2")
    void aPrintedQuantityReadsBackToFourDigits(
            @ForAll @IntRange(min = -99_999, max = 99_999) int digits,
            @ForAll @IntRange(min = -2, max = 3) int exponent,
            @ForAll Unit unit) {
        double value = digits * Math.pow(10, unit.takesPrefix() ? 3 * exponent - 4 : -2);
        assertThat(Values.quantity(Format.quantity(value, unit), unit))
                .isCloseTo(value, within(Math.abs(value) * 5.001e-4));
    }

    @Property(tries = 300, seed = "3")
    void everyBaseGivesTheSameNumber(@ForAll @LongRange(max = Long.MAX_VALUE) long number) {
        assertThat(List.of(Long.toString(number), "0x" + Long.toHexString(number), "0b" + Long.toBinaryString(number)))
                .allSatisfy(text ->
                        assertThat(Values.whole(text, 0, Long.MAX_VALUE)).isEqualTo(number));
    }

    @Property(tries = 1000, seed = "4")
    void anyTextGivesANumberOrOneLineOfError(
            @ForAll
                    @Chars({'0', '1', '9', '.', 'e', '-', 'k', 'm', 'V', 's', ' ', '%', ',', '\n'})
                    @StringLength(max = 8)
                    String text,
            @ForAll Unit unit) {
        try {
            assertThat(Values.quantity(text, unit)).isFinite();
        } catch (InputException e) {
            assertThat(e.getMessage()).hasLineCount(1);
        }
    }

    @Test
    void namesIgnoreCaseAndASlipGetsASuggestion() {
        List<String> known = List.of("id", "light", "vout");
        assertThat(Names.pick("signal", "LIGHT", known, name -> name)).isEqualTo("light");
        assertThat(Names.nearest("vuot", known)).contains("vout");
        assertThat(Names.nearest("banana", known)).isEmpty();
    }
}
