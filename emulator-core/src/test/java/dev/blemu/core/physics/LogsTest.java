package dev.blemu.core.physics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LogsTest {
    private static void assertClose(double actual, double expected) {
        assertThat(actual).isCloseTo(expected, within(8 * Math.ulp(expected)));
    }

    @Provide
    Arbitrary<Double> magnitudes() {
        return Arbitraries.randomValue(random -> Math.scalb(1 + random.nextDouble(), random.nextInt(-70, 9)));
    }

    @Property(tries = 2000, seed = "3")
    void theyAgreeWithStrictMathToAFewBits(@ForAll("magnitudes") double x) {
        assertClose(Logs.log(x), StrictMath.log(x));
        assertClose(Logs.log(1 / x), StrictMath.log(1 / x));
        assertClose(Logs.log1p(x), StrictMath.log1p(x));
        assertClose(Logs.expm1(x), StrictMath.expm1(x));
        assertClose(Logs.expm1(-x), StrictMath.expm1(-x));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 1, Double.MIN_VALUE, Double.POSITIVE_INFINITY})
    void theEndsOfTheRangeAreExact(double x) {
        assertThat(Logs.log(x)).isEqualTo(StrictMath.log(x));
    }
}
