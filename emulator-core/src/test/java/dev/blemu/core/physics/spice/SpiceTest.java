package dev.blemu.core.physics.spice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds the model to ngspice's stored results. examples/spice/compare runs the tests that need ngspice itself. */
class SpiceTest {
    static List<Point> points() throws IOException {
        return Point.all();
    }

    /** The first point of each stage in each conduction mode. */
    static Collection<Point> aFewPoints() throws IOException {
        Map<String, Point> first = new LinkedHashMap<>();
        points().forEach(point ->
                first.putIfAbsent(point.inputs().get(0) + point.stored().mode(), point));
        return first.values();
    }

    static void assertAgree(Outcome outcome, Outcome spice, double shareOfTarget) {
        assertThat(outcome.mode()).isEqualTo(spice.mode());
        for (Quantity quantity : Quantity.values()) {
            assertThat(quantity.error(outcome, spice))
                    .as("%s, error in %s", quantity.title, quantity.errorUnit())
                    .isCloseTo(0, within(shareOfTarget * quantity.target));
        }
    }

    @ParameterizedTest
    @MethodSource("points")
    void theModelIsWithinItsTargetsAtEachOperatingPoint(Point point) {
        assertAgree(point.model(), point.stored(), 1);
    }

    @ParameterizedTest
    @EnumSource
    void theModelFollowsStartUpAndLoadSteps(Transient run) throws IOException {
        Transient.Errors errors = run.errors();
        assertThat(errors.finalVolts()).isLessThan(Quantity.VOUT.target);
        // Single intervals miss the target, for the reasons in docs/spice.md. This keeps them from getting worse.
        assertThat(errors.worstVolts()).isLessThan(run == Transient.MAX17061_LOAD_STEP ? 3.5 : 2);
    }

    @ParameterizedTest
    @EnumSource(names = {"MAX17061_START_UP", "LT3596_START_UP", "LT3596_LOAD_STEP"})
    void overAWholeRunTheModelIsWithinItsTargets(Transient run) throws IOException {
        Transient.Errors errors = run.errors();
        assertThat(errors.rmsVolts()).isLessThan(Quantity.VOUT.target);
        assertThat(errors.charge()).isLessThan(Quantity.INPUT.target);
    }
}
