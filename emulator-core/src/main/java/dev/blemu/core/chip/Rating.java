package dev.blemu.core.chip;

import dev.blemu.core.physics.Die;
import dev.blemu.core.physics.PowerStage;
import dev.blemu.core.value.Unit;
import java.util.function.BooleanSupplier;
import java.util.function.LongToDoubleFunction;

/**
 * The absolute maximum of a node that the chip itself drives, or of its die. The ratings of input pins are among their
 * rules.
 *
 * @param value what the node is at; the chip schedules an update for when it passes {@code tolerated}
 * @param tolerated where the warning begins: the limit, unless the data sheet's own circuit goes past that
 */
public record Rating(String node, Unit unit, double limit, double tolerated, LongToDoubleFunction value) {
    public Rating(String node, Unit unit, double limit, LongToDoubleFunction value) {
        this(node, unit, limit, limit, value);
    }

    /** A boost's switch, which has to absorb the inductor's energy while it runs with its diode open. */
    public static Rating ofSwitch(PowerStage stage, double limitVolts) {
        return new Rating(
                "LX", Unit.VOLT, limitVolts, now -> stage.isSwitchInBreakdown() ? Double.POSITIVE_INFINITY : 0);
    }

    /** A die is held to its rating only while its chip is on: a chip in thermal shutdown has already told of its heat. */
    public static Rating ofDie(Die die, double limitCelsius, BooleanSupplier isOn) {
        return new Rating(
                "The die",
                Unit.CELSIUS,
                limitCelsius,
                now -> isOn.getAsBoolean() ? die.celsius(now) : Double.NEGATIVE_INFINITY);
    }
}
