package dev.blemu.core.physics;

/**
 * LEDs in series. Each is an exponential junction plus a resistance, and drops {@code forwardVolts} at {@code ratedAmps}.
 */
public record LedString(int count, double forwardVolts, double ratedAmps) {
    /** Assumed: ideality factor times kT/q, which is 3.5 x 26 mV for a white LED. */
    public static final double JUNCTION_VOLTS = 0.09;
    /** Assumed: the drop across an LED's resistance at its rated current, so 8 Ω for a 20 mA part. */
    public static final double RESISTIVE_VOLTS = 0.16;
    /** The least forward voltage that is still an LED's. */
    public static final double MIN_FORWARD_VOLTS = 1;

    public static final LedString NONE = new LedString(0, MIN_FORWARD_VOLTS, 1);

    public LedString {
        forwardVolts = Math.max(MIN_FORWARD_VOLTS, forwardVolts);
    }

    /** The string with {@code leds} of its LEDs bridged. */
    public LedString without(int leds) {
        return new LedString(Math.max(0, count - leds), forwardVolts, ratedAmps);
    }

    /** The string with {@code volts} more across it, shared among its LEDs. */
    public LedString shifted(double volts) {
        return count == 0 ? this : new LedString(count, forwardVolts + volts / count, ratedAmps);
    }

    /** This string and another in series, as one string of like LEDs that is exact at this one's rated current. */
    public LedString followedBy(LedString other) {
        if (count == 0 || other.count == 0) {
            return count == 0 ? other : this;
        }
        return new LedString(
                count + other.count,
                (count * forwardVolts + other.volts(ratedAmps)) / (count + other.count),
                ratedAmps);
    }

    /** The voltage across the string at a current. */
    public double volts(double amps) {
        return count * (JUNCTION_VOLTS * StrictMath.log1p(amps / saturationAmps()) + amps * ohmsEach());
    }

    /** The current when {@code volts} lies across the string and {@code seriesOhms} together. */
    public double amps(double volts, double seriesOhms) {
        if (volts <= 0) {
            return 0;
        }
        if (count == 0) {
            return volts / seriesOhms;
        }
        double junctions = count * JUNCTION_VOLTS;
        double scale = junctions / (count * ohmsEach() + seriesOhms);
        double leak = saturationAmps() / scale;
        return Math.max(0, scale * (wrightOmega(volts / junctions + StrictMath.log(leak) + leak) - leak));
    }

    private double ohmsEach() {
        return RESISTIVE_VOLTS / ratedAmps;
    }

    private double saturationAmps() {
        return ratedAmps * StrictMath.exp((RESISTIVE_VOLTS - forwardVolts) / JUNCTION_VOLTS);
    }

    /** The y for which y + ln y = z. */
    private static double wrightOmega(double z) {
        double y = z > 1 ? z - StrictMath.log(z) : 1 / (1 + StrictMath.exp(-z));
        for (int round = 0; round < 4 && y > 1e-9; round++) {
            double step = (z - y - StrictMath.log(y)) / (1 + y);
            y += y * step;
            if (Math.abs(step) < 1e-8) {
                break;
            }
        }
        return y;
    }
}
