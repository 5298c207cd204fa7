package dev.blemu.core.value;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Notations that could be taken for one another. */
class NotationsTest {
    private static final List<String> TIME_UNITS = List.of("d", "h", "m", "s", "ms", "us", "ns");
    private static final List<Duration> LENGTHS = List.of(
            Duration.ofDays(1),
            Duration.ofHours(1),
            Duration.ofMinutes(1),
            Duration.ofSeconds(1),
            Duration.ofMillis(1),
            Duration.ofNanos(1000),
            Duration.ofNanos(1));

    /** IEC 60062's letters in the place of the point, and SPICE's mega. */
    private static final Map<String, Double> PREFIXES =
            Map.of("p", 1e-12, "n", 1e-9, "u", 1e-6, "m", 1e-3, "k", 1e3, "Meg", 1e6, "R", 1.0, "V", 1.0);

    @Property(tries = 300, seed = "14")
    void aCompoundTimeIsTheSumOfItsParts(@ForAll long seed) {
        Random random = new Random(seed);
        List<String> parts = new ArrayList<>();
        Duration sum = Duration.ZERO;
        for (int unit : random.ints(0, TIME_UNITS.size())
                .distinct()
                .limit(2 + random.nextInt(3))
                .sorted()
                .toArray()) {
            int count = random.nextInt(1000);
            parts.add(count + TIME_UNITS.get(unit));
            sum = sum.plus(LENGTHS.get(unit).multipliedBy(count));
        }
        String text = String.join("", parts);
        assertThat(Values.nanos(text))
                .isEqualTo(Values.nanos(text.toUpperCase(Locale.ROOT)))
                .isEqualTo(sum.toNanos());
        assertThat(Values.words(String.join(" ", parts).replaceAll("m\\b", "min")))
                .map(Values::nanos)
                .containsExactly(sum.toNanos());
    }

    /** Every text of the form digits, letters, digits, letters: what is accepted has the one meaning that its notation gives it. */
    @Property(tries = 40, seed = "14")
    void noUnitReadsATextInAWayThatAnotherNotationContradicts(
            @ForAll @IntRange(min = 1, max = 99) int whole, @ForAll @IntRange(min = 1, max = 99) int rest) {
        List<String> letters = Stream.of(
                        PREFIXES.keySet(),
                        TIME_UNITS,
                        List.of("", "min", "A", "H", "F", "Hz", "C", "%", "ohm", "x", "b"))
                .flatMap(Collection::stream)
                .distinct()
                .toList();
        for (Unit unit : Unit.values()) {
            for (String middle :
                    letters.stream().filter(each -> !each.isEmpty()).toList()) {
                for (String end : letters) {
                    String text = whole + middle + rest + end;
                    if (Values.isQuantity(text, unit)) {
                        double expected = meaning(whole, middle, rest, end, unit);
                        assertThat(Values.quantity(text, unit))
                                .as(text + " as " + unit)
                                .isCloseTo(expected, within(expected * 1e-12));
                    }
                }
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "1Meg, OHM, 1e6",
        "2.2megohm, OHM, 2.2e6",
        "2Meg2, OHM, 2.2e6",
        "1MEG, HERTZ, 1e6",
        "4p7, FARAD, 4.7e-12",
        "1.5, RATIO, 1.5",
        "200%, RATIO, 2",
        "1u5s, SECOND, 1.5e-6"
    })
    void readsIt(String text, Unit unit, double expected) {
        assertThat(Values.quantity(text, unit)).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            50      | RATIO   | did you mean 50%?
            2       | RATIO   | did you mean 2%?
            77F     | CELSIUS | is in Fahrenheit, and temperatures are in Celsius; write 25C
            77 °F   | CELSIUS | write 25C
            298.15K | CELSIUS | is in kelvin
            3p3V    | VOLT    | a decimal point or pico
            1m30    | SECOND  | is not a time
            30s1m   | SECOND  | is not a time
            1Meg    | VOLT    | is not a voltage
            “3V”    | VOLT    | curly quotes
            """)
    void refusesItAndNamesTheCause(String text, Unit unit, String reason) {
        assertThatThrownBy(() -> Values.quantity(text, unit))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(reason);
    }

    @ParameterizedTest
    @CsvSource({
        "2Ch, 255, 44",
        "FFh, 255, 255",
        "10H, 255, 16",
        "50%, 255, 128",
        "100%, 255, 255",
        "on, 1, 1",
        "OFF, 1, 0"
    })
    void readsTheValueOfARegisterOrAField(String text, int max, int expected) {
        assertThat(Codes.value(text, max, true)).isEqualTo(expected);
    }

    @Test
    void aCountIsNeverHexadecimalWithAnH() {
        assertThatThrownBy(() -> Values.whole("10h", 0, 1000)).hasMessageContaining("not a whole number");
    }

    private static double meaning(int whole, String middle, int rest, String end, Unit unit) {
        int first = TIME_UNITS.indexOf(Names.fold(middle).replace("min", "m"));
        int second = TIME_UNITS.indexOf(Names.fold(end).replace("min", "m"));
        if (unit == Unit.SECOND && first >= 0 && second >= 0) {
            return LENGTHS.get(first)
                            .multipliedBy(whole)
                            .plus(LENGTHS.get(second).multipliedBy(rest))
                            .toNanos()
                    / 1e9;
        }
        assertThat(PREFIXES).as("the letters that may stand for the point").containsKey(middle);
        assertThat(middle.equals("p") && unit != Unit.FARAD)
                .as("3p3 is also a rail of 3.3 V")
                .isFalse();
        // The manual says that a lone m is mega for hertz, unless it is written mHz.
        double scale =
                unit == Unit.HERTZ && middle.equals("m") && end.isEmpty() ? 1e6 : requireNonNull(PREFIXES.get(middle));
        return Double.parseDouble(whole + "." + rest) * scale;
    }
}
