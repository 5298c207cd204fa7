package dev.blemu.core.chip;

import static dev.blemu.core.chip.Criterion.Grade.ADVICE;
import static dev.blemu.core.chip.Criterion.Grade.FUNCTION;
import static dev.blemu.core.chip.Criterion.Grade.RATING;

import dev.blemu.core.physics.Converter;
import dev.blemu.core.physics.Damage;
import dev.blemu.core.physics.Die;
import dev.blemu.core.physics.LedChannel;
import dev.blemu.core.physics.LedString;
import dev.blemu.core.physics.OperatingPoint;
import dev.blemu.core.signal.Pin;
import dev.blemu.core.spec.Spec;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.Unit;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoublePredicate;

/** A converter in its steady state with every LED at full current, and the design rules that all chips put on that. */
public final class FullLoad {
    private static final int HALVINGS = 40;
    private static final int STEPS = 32;

    private final Conditions at;
    private final Converter converter;
    private final double hertz;
    private final List<LedChannel> channels;
    private final double bleedOhms;
    private final double vout;
    private final OperatingPoint point;

    /**
     * Settles the stage. A converter that cannot hold {@code wantedVolts} lets its output sag, which harms nothing down
     * to {@code leastVolts}. If it cannot hold that either, it is judged by what {@code wantedVolts} would take.
     *
     * @param bleedOhms what loads the output apart from the LEDs
     */
    public FullLoad(
            Conditions at,
            Converter converter,
            double hertz,
            List<LedChannel> channels,
            double bleedOhms,
            double leastVolts,
            double wantedVolts) {
        this.at = at;
        this.converter = converter;
        this.hertz = hertz;
        this.channels = channels;
        this.bleedOhms = bleedOhms;
        double rest = converter.restVolts(at.supplyVolts());
        double wanted = Math.max(rest, wantedVolts);
        vout = settle(rest, Math.min(leastVolts, wanted), wanted);
        Converter.Capacity capacity = capacity(vout);
        // Where the maximum duty stops the converter, its current never gets to what the load would take.
        double amps = capacity.currentLimited() ? amps(vout) : Math.min(amps(vout), capacity.amps());
        point = vout > rest ? converter.delivering(at.supplyVolts(), vout, hertz, amps) : converter.idle(amps(vout));
    }

    /** An undamaged string on a sink. */
    public static LedChannel sink(LedString leds, double amps, double onOhms) {
        LedChannel channel = new LedChannel();
        channel.connect(leds, Damage.StringDamage.NONE);
        channel.sink(amps, onOhms, 1);
        return channel;
    }

    /** The value nearest to {@code fails} at which {@code test} still holds, as it does at {@code holds}. */
    public static double lastWhere(DoublePredicate test, double holds, double fails) {
        for (int round = 0; round < HALVINGS; round++) {
            double middle = (holds + fails) / 2;
            if (test.test(middle)) {
                holds = middle;
            } else {
                fails = middle;
            }
        }
        return holds;
    }

    /** The rules on the supply and the ambient, which need no working converter. */
    public static List<Criterion> surroundings(Conditions at, Spec supply, Spec ambient) {
        return List.of(
                RATING.between("supply", "Operating range", Unit.VOLT, at.supplyVolts(), range(supply)),
                RATING.between("ambient", "Operating range", Unit.CELSIUS, at.ambientCelsius(), range(ambient)));
    }

    /** That a component is within its usual range. */
    public static Criterion usual(Conditions at, Component component) {
        return ADVICE.between(
                component.key(), "Usual range", component.unit(), at.config().value(component), component.wise());
    }

    /** That the resistor on a strap pin is within its range. */
    public static Criterion resistor(Conditions at, Pin pin, double pinVolts, Spec ohms) {
        return FUNCTION.between(
                Names.fold(pin.name()) + "-resistor",
                "Resistor range",
                Unit.OHM,
                at.input(pin).strapOhms(0, pinVolts),
                range(ohms));
    }

    public double vout() {
        return vout;
    }

    public double amps() {
        return amps(vout);
    }

    public OperatingPoint point() {
        return point;
    }

    /** Conduction mode, the peak current against the switch, and the output current. */
    public List<Criterion> converterRules() {
        // Among skipped cycles the mean duty says nothing of one pulse, which is as short as can be.
        boolean skips = point.mode() == OperatingPoint.Mode.SKIP && isServed(vout);

        return List.of(
                new Criterion.Choice(
                        "conduction-mode", ADVICE, "At full load", Names.word(point.mode()), List.of("ccm", "dcm")),
                FUNCTION.atMost(
                        "peak-current",
                        "Against the switch's limit",
                        Unit.AMPERE,
                        point.peakAmps(),
                        converter.power().limitAt(skips ? 0 : point.duty())),
                FUNCTION.atMost(
                        "output-current", "Against what the converter can give", Unit.AMPERE, amps(), available(vout)));
    }

    /** Peak to peak, from the capacitor's charge and its series resistance. */
    public double rippleVolts() {
        return at.config().capacitor().rippleVolts(topology(), point, amps());
    }

    Converter.Topology topology() {
        return converter.topology();
    }

    public DoubleSummaryStatistics pinVolts() {
        return channels.stream().mapToDouble(channel -> channel.pinVolts(vout)).summaryStatistics();
    }

    /** By how much the strings differ. */
    public double mismatchVolts() {
        DoubleSummaryStatistics pins = pinVolts();
        return pins.getMax() - pins.getMin();
    }

    /** That the strings differ by too little for one to pass for shorted while the lowest pin has its headroom. */
    public Criterion mismatch(double headroomVolts, double shortVolts) {
        return FUNCTION.atMost(
                "string-mismatch",
                "Against the short threshold, less the headroom",
                Unit.VOLT,
                mismatchVolts(),
                shortVolts - Math.min(pinVolts().getMin(), headroomVolts));
    }

    /** The heat in the chip's current sinks. */
    public double sinkWatts() {
        return channels.stream()
                .mapToDouble(channel -> channel.pinVolts(vout) * channel.amps(vout))
                .sum();
    }

    /** Once warm, with the chip itself drawing {@code chipAmps}. */
    public double dieCelsius(double chipAmps, double sinkWatts) {
        Die die = new Die(at.config().value(Component.THERMAL_RESISTANCE));
        die.heat(0, point.switchWatts() + sinkWatts + at.supplyVolts() * chipAmps);
        return at.ambientCelsius() + die.finalRise();
    }

    private static Component.Range range(Spec spec) {
        return new Component.Range(spec.min(), spec.max());
    }

    /** Climbs from rest, since a buck's peak current is highest half-way up and can stop it there. */
    private double settle(double rest, double least, double wanted) {
        double step = (wanted - rest) / STEPS;
        for (int left = STEPS - 1; left >= 0; left--) {
            double volts = wanted - left * step;
            if (!isServed(volts)) {
                double reached = lastWhere(this::isServed, volts - step, volts);
                return reached >= least
                        ? reached
                        : isServed(wanted) || !capacity(wanted).currentLimited() ? volts : wanted;
            }
        }
        return wanted;
    }

    private double amps(double volts) {
        return volts / bleedOhms
                + channels.stream().mapToDouble(channel -> channel.amps(volts)).sum();
    }

    private Converter.Capacity capacity(double volts) {
        return converter.capacity(at.supplyVolts(), volts, hertz, 1);
    }

    /** At rest, a boost's load is fed through its diode, whatever the switch can do. */
    private double available(double volts) {
        return Math.max(capacity(volts).amps(), volts <= converter.restVolts(at.supplyVolts()) ? amps(volts) : 0);
    }

    private boolean isServed(double volts) {
        return available(volts) >= amps(volts);
    }
}
