package dev.blemu.core.chip.lt3596;

import dev.blemu.core.chip.ChipConfig;
import dev.blemu.core.chip.Component;
import dev.blemu.core.value.Unit;

/**
 * The lower leg of the divider on CTRLM: an NTC, with optional fixed resistors that flatten its curve.
 *
 * <pre>
 * CTRLM --+-- series --+-- NTC -------+-- ground
 *         |            +-- parallel --+
 *         +-- bottom -----------------+
 * </pre>
 */
final class NtcNetwork {
    static final Component NTC = optional("ctrlm-ntc", "An NTC from CTRLM to ground, at 25 °C");
    static final Component BETA = Component.of(
                    "ctrlm-ntc-beta", Unit.NUMBER, 1000, 8000, "The NTC's B constant, in kelvin")
            .orElse(3950)
            .needing(NTC);
    static final Component SERIES = Component.of("ctrlm-series", Unit.OHM, 0, 1e8, "A resistor in series with the NTC")
            .orElse(0)
            .needing(NTC);
    static final Component PARALLEL =
            optional("ctrlm-parallel", "A resistor across the NTC alone").needing(NTC);
    static final Component BOTTOM =
            optional("ctrlm-bottom", "A resistor from CTRLM to ground, across the rest of the NTC's network");

    private static final double KELVIN = 273.15;
    private static final double NTC_CELSIUS = 25;

    private NtcNetwork() {}

    static boolean isFitted(ChipConfig config) {
        return config.value(NTC) > 0 || config.value(BOTTOM) > 0;
    }

    /** The NTC sits with the LEDs, at the ambient temperature. */
    static double ohms(ChipConfig config, double celsius) {
        double exponent = config.value(BETA) * (1 / (celsius + KELVIN) - 1 / (NTC_CELSIUS + KELVIN));
        double ntc = config.value(NTC) * StrictMath.exp(exponent);
        return across(ntc > 0 ? across(ntc, config.value(PARALLEL)) + config.value(SERIES) : 0, config.value(BOTTOM));
    }

    /** Two resistors in parallel, where 0 stands for one that is not fitted. */
    private static double across(double one, double other) {
        return one == 0 || other == 0 ? one + other : one * other / (one + other);
    }

    private static Component optional(String key, String description) {
        return Component.of(key, Unit.OHM, 100, 1e8, description).orElse(0);
    }
}
