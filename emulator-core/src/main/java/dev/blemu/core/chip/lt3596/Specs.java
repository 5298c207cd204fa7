package dev.blemu.core.chip.lt3596;

import static dev.blemu.core.spec.Curve.when;
import static dev.blemu.core.spec.Spec.assumed;
import static dev.blemu.core.spec.Spec.row;
import static dev.blemu.core.value.Unit.AMPERE;
import static dev.blemu.core.value.Unit.CELSIUS;
import static dev.blemu.core.value.Unit.FARAD;
import static dev.blemu.core.value.Unit.HERTZ;
import static dev.blemu.core.value.Unit.NUMBER;
import static dev.blemu.core.value.Unit.OHM;
import static dev.blemu.core.value.Unit.RATIO;
import static dev.blemu.core.value.Unit.SECOND;
import static dev.blemu.core.value.Unit.VOLT;

import dev.blemu.core.spec.Curve;
import dev.blemu.core.spec.Spec;

/** The LT3596's parameters, by row of its Electrical Characteristics or by section. */
final class Specs {
    static final Spec SUPPLY = row("VIN Operating Voltage", VOLT, 6, 24, 55);
    static final Spec JUNCTION = row("Absolute Maximum Ratings, operating range", CELSIUS, -40, 25, 125);
    static final Spec SUPPLY_RATING = row("Absolute Maximum Ratings, VIN and EN/UVLO", VOLT, 60);
    static final Spec PIN_RATING = row("Absolute Maximum Ratings, LED1-3 and VOUT", VOLT, 42);

    static final Spec LEAST_SUPPLY =
            assumed("no lockout on VIN is stated; just under its 6 V operating minimum", VOLT, 5.5);
    static final Spec SHUTDOWN_CURRENT =
            row("Quiescent Current from VIN, EN/UVLO = 0.4 V (typical assumed)", AMPERE, 1e-6, 1e-6, 2e-6);
    static final Spec BIASED_CURRENT = row("Quiescent Current from VIN, BIAS = 5 V", AMPERE, 1.3e-3, 1.3e-3, 4e-3);
    static final Spec UNBIASED_CURRENT = row("Quiescent Current from VIN, BIAS = 0 V", AMPERE, 3e-3, 3e-3, 5e-3);
    static final Spec BIAS_CURRENT = row("Quiescent Current from BIAS, BIAS = 5 V", AMPERE, 1.4e-3, 1.4e-3, 3e-3);
    static final Spec LEAST_BIAS = row("Minimum BIAS Voltage", VOLT, 3, 3, 3.1);
    static final Spec EN_THRESHOLD =
            row("Undervoltage Lockout; as the maximum, EN Threshold's typical", VOLT, 0.4, 0.4, 0.7);
    static final Spec UVLO = row("UVLO Threshold (Falling)", VOLT, 1.47, 1.51, 1.53);
    static final Spec UVLO_CURRENT = row("EN/UVLO Pin Current (Hysteresis)", AMPERE, 4.25e-6, 5.1e-6, 5.75e-6);
    static final Spec VREF = row("VREF Voltage", VOLT, 1.96, 2.0, 2.04);

    static final Spec VREF_CURRENT = row("Maximum VREF Current", AMPERE, 200e-6);
    static final Spec FB_VOLTAGE = row("FB Regulation Voltage", VOLT, 1.15, 1.21, 1.25);
    static final Spec MAX_DUTY = row("Maximum Duty Cycle, 200 kHz", RATIO, 0.90, 0.99, 0.99);
    static final Spec MAX_DUTY_AT_1MHZ = row("Maximum Duty Cycle, 1 MHz", RATIO, 0.80, 0.90, 0.90);
    static final Spec MIN_ON_TIME = row("Operating Frequency Trade-Offs", SECOND, 150e-9);
    static final Spec SWITCH_OHMS = row("Switch Saturation Voltage, 330 mV at 300 mA", OHM, 0.33 / 0.3);
    static final Spec CURRENT_LIMIT = row("Switch Current Limit", AMPERE, 0.8, 1.0, 1.25);
    static final Spec EDGE_TIME = assumed("not stated; usual for a 60 V bipolar switch", SECOND, 15e-9);
    static final Spec LOOP_TIME = assumed("not stated; a crossover near 8 kHz", SECOND, 20e-6);
    static final Spec SOFT_START = row("Soft-Start Time", SECOND, 2.2e-3);
    static final Spec ADAPTIVE_START = row("Start-Up", RATIO, 0.9);
    static final Spec ADAPTIVE_MARGIN = row("Adaptive Loop Control", NUMBER, 1.15);
    static final Spec FEW_LEDS = row("Table 3", NUMBER, 3);
    static final Curve CAPACITOR_FEW_LEDS = Curve.of(
            when(200e3, row("Table 3", FARAD, 22e-6)),
            when(500e3, row("Table 3", FARAD, 10e-6)),
            when(1e6, row("Table 3", FARAD, 6.8e-6)));
    static final Curve CAPACITOR = Curve.of(
            when(200e3, row("Table 3", FARAD, 10e-6)),
            when(500e3, row("Table 3", FARAD, 6.8e-6)),
            when(1e6, row("Table 3", FARAD, 4.7e-6)));
    static final Curve INDUCTOR_OHMS = Curve.of(
            when(100e-6, row("Table 1, the most for 100 µH", OHM, 0.383)),
            when(220e-6, row("Table 1, the most for 220 µH", OHM, 0.76)),
            when(470e-6, row("Table 1, the most for 470 µH", OHM, 0.935)));
    static final Spec RT_OHMS = row("Table 8", OHM, 33.2e3, 33.2e3, 220e3);
    /** The period is all but linear in RT, so it is what gets interpolated. */
    static final Curve PERIOD = Curve.of(
            when(33.2e3, row("Table 8, 33.2 kΩ", SECOND, 1e-6)),
            when(80.6e3, row("Table 8, 80.6 kΩ", SECOND, 2e-6)),
            when(220e3, row("Table 8, 220 kΩ", SECOND, 5e-6)));

    static final Curve FREQUENCY = Curve.of(
            when(33.2e3, row("Switching Frequency, 33.2 kΩ", HERTZ, 900e3, 1000e3, 1100e3)),
            when(220e3, row("Switching Frequency, 220 kΩ", HERTZ, 170e3, 200e3, 230e3)));
    static final Spec SYNC_FREQUENCY = row("SYNC Frequency Range", HERTZ, 240e3, 240e3, 1e6);
    static final Spec SYNC_DUTY = row("Switching Frequency Synchronization", RATIO, 0.2, 0.5, 0.8);
    static final Spec SYNC_MARGIN = row("SYNC Frequency Range: 240 kHz over RT's 200 kHz", NUMBER, 1.2);

    static final Spec LOGIC_LOW = row("PWM1-3 Input Low Voltage; SYNC Input Low", VOLT, 0.4);
    static final Spec LOGIC_HIGH = row("PWM1-3 Input High Voltage; SYNC Input High", VOLT, 1.6);
    static final Spec ISET_VOLTAGE = row("ISET1-3 Pin Voltage", VOLT, 1.0);
    static final Spec ISET_OHMS = row("Programming Maximum LED Current", OHM, 20e3, 20e3, 100e3);
    static final Spec ISET_PRODUCT =
            row("ILED1-3 LED Current, times 20 kΩ", VOLT, 0.098 * 20e3, 0.100 * 20e3, 0.102 * 20e3);
    static final Spec MOST_CURRENT = assumed("a sink saturates somewhere above its 100 mA rating", AMPERE, 0.15);
    static final Spec MATCHING = row("LED String Current Matching", RATIO, 0, 0, 0.015);
    static final Spec CTRL_FULL =
            row("LED Current Dimming; CTRL1-3 and CTRLM Voltage for Full LED Current", VOLT, 1.0, 1.0, 1.2);
    static final Spec HEADROOM = row("LED Pin Voltage", VOLT, 1.07);
    static final Spec SINK_OHMS =
            assumed("not stated; a sink holds its current down to the open threshold, which then reports it", OHM, 2.8);
    static final Spec OPEN_THRESHOLD = row("LED1-3 Open Detection Threshold", VOLT, 0.29);
    static final Spec OPEN_DELAY =
            assumed("not stated; long enough for the output to follow a step in current", SECOND, 100e-6);
    static final Spec SHORT_THRESHOLD = row("LED1-3 Short Protection Threshold (from GND)", VOLT, 10, 12, 15);
    static final Spec SHORT_MARGIN = row("LED1-3 Short Protection Threshold (from VOUT)", VOLT, 1, 1.2, 1.6);
    static final Spec FAULT_LOW = row("FAULT Output Voltage Low", VOLT, 0.10);

    /** The junction temperature at which derating begins, by the voltage at TSET. */
    static final Curve DERATING_START = Curve.of(
            when(0.540, row("TSET Voltage for LED Current Derating", CELSIUS, 25)),
            when(2 * 49.9 / (49.9 + 97.6), row("Table 6, 97.6 kΩ", CELSIUS, 85)),
            when(2 * 49.9 / (49.9 + 90.9), row("Table 6, 90.9 kΩ", CELSIUS, 100)),
            when(2 * 49.9 / (49.9 + 84.5), row("Table 6, 84.5 kΩ", CELSIUS, 115)));

    static final Spec DERATING_BAND =
            assumed("not stated; narrow, since the loop holds the set temperature", CELSIUS, 1);
    static final Spec DERATING_HYSTERESIS =
            assumed("not stated; keeps FAULT steady while PWM ripples the die's temperature", CELSIUS, 0.5);
    static final Spec DERATING_FLOOR = assumed("stated only as less than 10 %", RATIO, 0.05);
    static final Spec THETA_JA = row("High Temperature Considerations", NUMBER, 32);

    private Specs() {}
}
