package dev.blemu.core.physics;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;

/** The converter's closed forms, held to what they are defined to solve, over many decades of each value. */
class ConverterTest {
    private static final double ROUNDING = 1e-6;

    record Case(Converter converter, double vin, double vout, double hertz, double load) {}

    private static double between(Random random, double min, double max) {
        return min * StrictMath.pow(max / min, random.nextDouble());
    }

    @Provide
    Arbitrary<Case> cases() {
        return Arbitraries.randomValue(random -> {
            boolean boost = random.nextBoolean();
            double vin = between(random, 2, 100);
            PowerSwitch power = new PowerSwitch(
                    between(random, 0.1, 2),
                    between(random, 0.3, 2),
                    0.75,
                    random.nextBoolean() ? 0 : 1,
                    0.95,
                    90e-9,
                    0,
                    8e-9,
                    45);
            Converter converter = new Converter(
                    boost ? Converter.Topology.BOOST : Converter.Topology.BUCK,
                    between(random, 1e-10, 1e-2),
                    between(random, 0.005, 100),
                    0.4,
                    power);
            double ratio = 1 + between(random, 1e-3, 20);
            return new Case(
                    converter,
                    vin,
                    boost ? vin * ratio : vin / ratio,
                    between(random, 2e5, 1e6),
                    between(random, 1e-4, 1));
        });
    }

    @Property(tries = 3000, seed = "1", shrinking = ShrinkingMode.OFF)
    void anyLoadWithinTheCapacityTakesMorePowerThanItGets(@ForAll("cases") Case c) {
        double amps = c.load * c.converter.capacity(c.vin, c.vout, c.hertz, 1).amps();
        OperatingPoint point = c.converter.delivering(c.vin, c.vout, c.hertz, amps);
        assertThat(c.vin * point.inputAmps()).isGreaterThan(c.vout * amps);
        assertThat(point.duty()).isBetween(0.0, 0.95 + ROUNDING);
        assertThat(point.rippleCoulombs()).isFinite().isNotNegative();
    }

    @Property(tries = 20_000, seed = "3", shrinking = ShrinkingMode.OFF)
    void aBoostBelowItsSupplyDrawsAtLeastWhatItDelivers(@ForAll("cases") Case c) {
        double vout = c.vin * (1 - c.load);
        double amps = c.converter.capacity(c.vin, vout, c.hertz, 1).amps();
        if (c.converter.topology() == Converter.Topology.BOOST && amps > c.converter.bypassAmps(c.vin, vout)) {
            assertThat(c.converter.delivering(c.vin, vout, c.hertz, amps).inputAmps())
                    .isGreaterThan(amps * (1 - ROUNDING));
        }
    }

    @Property(tries = 3000, seed = "2", shrinking = ShrinkingMode.OFF)
    void atItsCapacityAConverterMeetsItsCurrentLimitJustWhenItSaysSo(@ForAll("cases") Case c) {
        Converter.Capacity capacity = c.converter.capacity(c.vin, c.vout, c.hertz, 1);
        OperatingPoint point = c.converter.delivering(c.vin, c.vout, c.hertz, capacity.amps());
        if (point.mode() != OperatingPoint.Mode.SKIP) {
            double share = point.peakAmps() / c.converter.power().limitAt(point.duty());
            assertThat(share)
                    .isBetween(
                            capacity.currentLimited() ? 0.99 : 0,
                            capacity.currentLimited() ? 1 + ROUNDING : 1 - ROUNDING);
        }
    }
}
