package dev.blemu.core.chip.max17061;

import static dev.blemu.core.spec.Curve.when;
import static dev.blemu.core.spec.Spec.assumed;
import static dev.blemu.core.spec.Spec.row;
import static dev.blemu.core.value.Unit.AMPERE;
import static dev.blemu.core.value.Unit.CELSIUS;
import static dev.blemu.core.value.Unit.HERTZ;
import static dev.blemu.core.value.Unit.NUMBER;
import static dev.blemu.core.value.Unit.OHM;
import static dev.blemu.core.value.Unit.RATIO;
import static dev.blemu.core.value.Unit.SECOND;
import static dev.blemu.core.value.Unit.VOLT;

import dev.blemu.core.bus.BusTiming;
import dev.blemu.core.spec.Curve;
import dev.blemu.core.spec.Spec;

/** The MAX17061's parameters. Rows are those of the data sheet's 0 °C to 85 °C table; other names are its sections. */
final class Specs {
    static final Spec SUPPLY = row("IN Input Voltage Range", VOLT, 4.5, 12, 26);
    static final Spec SUPPLY_TIED = row("IN Input Voltage Range, VIN = VCC", VOLT, 4.5, 5, 5.5);
    static final Spec VCC_RATING = row("Absolute Maximum Ratings, VCC and PWMI", VOLT, 6);
    static final Spec AMBIENT = row("Absolute Maximum Ratings, operating range", CELSIUS, -40, 25, 85);
    static final Spec JUNCTION = row("Absolute Maximum Ratings, junction", CELSIUS, 150);
    static final Spec PIN_RATING = row("Absolute Maximum Ratings, FB_ and LX_", VOLT, 45);
    static final Spec EXAMPLE_DIVIDER =
            row("Overvoltage Protection Determination: 1 + R1 / R2", NUMBER, 1 + 2.21e6 / 61.9e3);
    static final Spec INDUCTOR_OHMS = row("Inductor Selection", OHM, 0.1);
    static final Spec TOLERATED_MISMATCH =
            row("Open-Current Source Protection: the lower of two stated limits", VOLT, 4.4);
    static final Spec RIPPLE = row("Output Capacitor Selection", VOLT, 0.2);
    static final Spec NOMINAL_EFFICIENCY = row("Step-Up Converter Current Calculation", RATIO, 0.85);

    static final Spec ACTIVE_CURRENT = row("IN Quiescent Current, enabled", AMPERE, 1.24e-3, 1.24e-3, 2e-3);
    static final Spec SHUTDOWN_CURRENT =
            row("IN Quiescent Current, disabled (typical assumed)", AMPERE, 3e-6, 3e-6, 10e-6);
    static final Spec VCC_ACTIVE = row("VCC Output Voltage, enabled", VOLT, 4.7, 5.0, 5.3);
    static final Spec VCC_SHUTDOWN = row("VCC Output Voltage, disabled", VOLT, 3.90, 4.35, 4.80);
    static final Spec UVLO = row("VCC UVLO Threshold", VOLT, 4.00, 4.25, 4.45);
    static final Spec UVLO_HYSTERESIS = row("VCC UVLO Threshold, hysteresis", VOLT, 0.085);
    static final Spec POWER_ON_RESET = row("Internal 5V Linear Regulator VCC and UVLO", VOLT, 2.8);

    static final Spec SWITCH_OHMS = row("LX On-Resistance", OHM, 0.15, 0.15, 0.3);
    static final Spec OSC_HIGH = row("Operating Frequency, OSC to VCC", HERTZ, 0.9e6, 1.0e6, 1.1e6);
    static final Spec OSC_OPEN = row("Operating Frequency, OSC open", HERTZ, 675e3, 750e3, 825e3);
    static final Spec OSC_LOW = row("Operating Frequency, OSC to GND", HERTZ, 450e3, 500e3, 550e3);
    static final Spec STRAP_MARGIN =
            row("OSC and ISET High-Level Threshold, below VCC; OSC Low-Level Threshold", VOLT, 0.4);
    static final Spec OSC_MID_BOTTOM = row("OSC Midlevel Threshold, minimum", VOLT, 1.5);
    static final Spec OSC_MID_TOP = row("OSC Midlevel Threshold, maximum, below VCC", VOLT, 2.0);
    static final Spec MAX_DUTY = row("Maximum Duty Cycle", RATIO, 0.94, 0.955, 0.97);
    static final Spec MIN_ON_TIME = row("Fixed-Frequency Step-Up Controller", SECOND, 90e-9);
    static final Spec CURRENT_LIMIT =
            row("LX Current Limit; Step-Up Converter Current Calculation", AMPERE, 1.6, 1.9, 1.9);
    static final Spec CURRENT_LIMIT_DUTY = row("LX Current Limit, condition", RATIO, 0.75);
    static final Spec CURRENT_LIMIT_SLOPE =
            row("Step-Up Converter Current Calculation, 24.7 mV / 12 mΩ", AMPERE, 0.0247 / 0.012);
    static final Spec EDGE_TIME = assumed("not stated; usual for a 45 V integrated switch", SECOND, 8e-9);
    static final Spec LOOP_TIME = assumed("not stated; a crossover near 5 kHz", SECOND, 30e-6);

    static final Spec LOGIC_HIGH = row("PWMI Logic Input-High Level", VOLT, 2.1);
    static final Spec LOGIC_LOW = row("PWMI Logic Input-Low Level", VOLT, 0.8);

    static final Spec PRESET_CURRENT =
            row("Full-Scale FB_ Output Current, ISET to VCC", AMPERE, 24.5e-3, 25e-3, 25.5e-3);
    static final Spec ISET_PRODUCT = row("Pin Description, ISET: 20 mA x 200 kΩ", VOLT, 20e-3 * 200e3);
    static final Spec ISET_OHMS = row("Pin Description, ISET", OHM, 133e3, 200e3, 266e3);

    /** The typical values are the formula's rather than the table's round ones, so that the corners land on the limits. */
    static final Curve ISET_CURRENT = Curve.of(
            when(
                    133e3,
                    row("Full-Scale FB_ Output Current, 133 kΩ", AMPERE, 28.8e-3, ISET_PRODUCT.typ() / 133e3, 31.2e-3)),
            when(200e3, row("Full-Scale FB_ Output Current, 200 kΩ", AMPERE, 19.3e-3, 20e-3, 20.7e-3)),
            when(
                    266e3,
                    row(
                            "Full-Scale FB_ Output Current, 266 kΩ",
                            AMPERE,
                            14.4e-3,
                            ISET_PRODUCT.typ() / 266e3,
                            15.6e-3)));

    static final Spec MATCHING = row("Current Regulation Between Strings", RATIO, 0, 0, 0.015);
    static final Spec MOST_CURRENT = assumed("a sink saturates somewhere above its 30 mA rating", AMPERE, 40e-3);
    static final Spec ISET_VOLTAGE = row("ISET Output Voltage", VOLT, 1.166, 1.236, 1.306);
    static final Curve HEADROOM = Curve.of(
            when(15e-3, row("Minimum FB_ Regulation Voltage, 15 mA", VOLT, 0.285, 0.375, 0.560)),
            when(20e-3, row("Minimum FB_ Regulation Voltage, 20 mA", VOLT, 0.380, 0.500, 0.740)),
            when(25e-3, row("Minimum FB_ Regulation Voltage, 25 mA", VOLT, 0.475, 0.625, 0.910)),
            when(30e-3, row("Minimum FB_ Regulation Voltage, 30 mA", VOLT, 0.575, 0.750, 1.100)));
    static final Spec SINK_OHMS = row("FB_ On-Resistance", OHM, 17.5, 17.5, 28.4);

    static final Spec OV_THRESHOLD = row("OV Threshold Voltage", VOLT, 1.166, 1.236, 1.306);
    static final Spec OV_HYSTERESIS = row("OV Threshold Voltage, hysteresis", VOLT, 0.060);
    static final Spec SHORT_THRESHOLD = row("FB_ Overvoltage Threshold", VOLT, 5.2, 5.6, 6.0);
    static final Spec OPEN_THRESHOLD = row("FB_ Undervoltage Threshold", VOLT, 0.130, 0.175, 0.220);
    static final Spec OV_UNDERVOLTAGE = row("OV Undervoltage Threshold", VOLT, 0.048, 0.084, 0.120);
    static final Spec THERMAL_SHUTDOWN = row("Thermal-Shutdown Threshold", CELSIUS, 160);
    static final Spec THERMAL_HYSTERESIS = row("Thermal Shutdown", CELSIUS, 15);
    static final Spec THETA_JA = assumed("from the package's derating of 16.9 mW/°C", NUMBER, 59);
    static final Spec OVERCURRENT_TIMER = row("Overcurrent FAULT Shutdown Timer", SECOND, 88e-6, 128e-6, 168e-6);
    static final Spec SHORT_TIMER = row("FB_ Overvoltage Fault Timer", SECOND, 1.7e-3, 2e-3, 2.3e-3);
    static final Spec SHORT_BLANKING = row("Open-Current Source Protection", SECOND, 24e-6);
    static final Spec OPEN_TIMER =
            assumed("not stated; between the overcurrent timer and the short timer", SECOND, 500e-6);

    static final Spec UNWIND_TIME = assumed(
            "not stated; an open has had all of soft-start to drive CCV up, and takes as long to undo as to register",
            SECOND,
            OPEN_TIMER.typ());
    static final Spec GLOBAL_FAIL_TIMER = assumed(
            "not stated; longer than the overcurrent timer, so that a shorted output reports overcurrent",
            SECOND,
            500e-6);
    static final Spec DIAGNOSTIC_PHASE = row("Startup", SECOND, 1.024e-3);
    static final Spec TEST_CURRENT = row("Startup", AMPERE, 800e-6);
    static final Spec UNUSED_THRESHOLD = row("Startup", VOLT, 3);
    static final Spec SOFT_START = row("Startup", SECOND, 4.2e-3);

    static final Spec FILTER_OHMS = row("PWM Output Impedance", OHM, 20e3, 40e3, 60e3);
    static final Spec FSET_ALPHA = row("DPWM Frequency Setting", NUMBER, 10.638);
    static final Spec FSET_GAMMA = row("DPWM Frequency Setting", NUMBER, 58509);
    static final Spec FSET_OHMS = row("DPWM Frequency Setting", OHM, 42e3, 464e3, 464e3);
    static final Curve DPWM_FREQUENCY = Curve.of(
            when(65e3, row("DPWM Oscillator Frequency, 65 kΩ", HERTZ, 1270, dpwmHertz(65e3), 1400)),
            when(113e3, row("DPWM Oscillator Frequency, 113 kΩ", HERTZ, 750, dpwmHertz(113e3), 820)),
            when(464e3, row("DPWM Oscillator Frequency, 464 kΩ", HERTZ, 197, dpwmHertz(464e3), 203)));
    static final Spec PWMI_FREQUENCY = row("PWMI Input-Frequency Range", HERTZ, 5e3, 10e3, 100e3);
    static final Spec PWMI_ERROR = row("PWMI Full-Range Accuracy, in steps", NUMBER, -5, 0, 5);
    static final Spec DUTY_FLOOR = row("PWMI Brightness Setting, 0 %", RATIO, 0.026, 0.027, 0.028);
    static final Spec BUS_FREQUENCY = row("SMBus Frequency", HERTZ, 10e3, 100e3, 100e3);
    static final BusTiming BUS_TIMING = new BusTiming(
            BUS_FREQUENCY,
            row("Bus Free Time", SECOND, 4.7e-6),
            row("START Condition Hold Time from SCL", SECOND, 4e-6),
            row("START Condition Setup Time from SCL", SECOND, 4.7e-6),
            row("STOP Condition Setup Time from SCL", SECOND, 4e-6),
            row("SDA Hold Time from SCL", SECOND, 300e-9),
            row("SDA Setup Time from SCL", SECOND, 250e-9),
            row("SCL Low Period", SECOND, 4.7e-6),
            row("SCL High Period", SECOND, 4e-6));

    private Specs() {}

    static double dpwmHertz(double fsetOhms) {
        return 1e9 / (FSET_ALPHA.typ() * fsetOhms + FSET_GAMMA.typ());
    }
}
