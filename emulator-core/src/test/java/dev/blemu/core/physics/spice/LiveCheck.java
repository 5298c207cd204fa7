package dev.blemu.core.physics.spice;

import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs ngspice on a few points. Its name keeps it out of the usual build; {@code examples/spice/compare --check} runs it. */
class LiveCheck {
    @ParameterizedTest
    @MethodSource("dev.blemu.core.physics.spice.SpiceTest#aFewPoints")
    @Timeout(600)
    void aLiveRunAgreesWithTheModelAndWithItsStoredResult(Point point) throws Exception {
        Outcome live = point.simulate();
        SpiceTest.assertAgree(point.model(), live, 1);
        SpiceTest.assertAgree(point.stored(), live, 0.25);
    }
}
