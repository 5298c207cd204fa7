package dev.blemu.core.chip.lt3596;

import dev.blemu.core.chip.ChipConfig;
import dev.blemu.core.chip.ChipContext;
import dev.blemu.core.chip.Component;
import dev.blemu.core.signal.Pin;
import dev.blemu.core.value.Names;
import java.util.Optional;
import java.util.function.DoubleSupplier;

/** Two resistors that a board may put on a pin, and that set it while nothing drives it. One that is not fitted is 0. */
record Divider(Pin pin, Component top, Component bottom) {
    boolean isFitted(ChipConfig config) {
        return config.value(top) > 0;
    }

    /** The pin's voltage, given the voltage at the top, the bottom resistor's present value and what the pin draws. */
    double volts(ChipConfig config, double topVolts, double bottomOhms, double pinAmps) {
        double topOhms = config.value(top);
        return Math.max(0, (topVolts - pinAmps * topOhms) * bottomOhms / (topOhms + bottomOhms));
    }

    /** Hangs the divider from VREF. Without one, the undriven pin is at VREF itself. */
    void wire(ChipConfig config, ChipContext context, DoubleSupplier vref, DoubleSupplier bottomOhms) {
        context.input(pin)
                .whenUndriven(now -> isFitted(config)
                        ? volts(config, vref.getAsDouble(), bottomOhms.getAsDouble(), 0)
                        : vref.getAsDouble());
    }

    /** What the divider draws from the voltage at its top. */
    double amps(ChipConfig config, double topVolts, double bottomOhms) {
        return isFitted(config) ? topVolts / (config.value(top) + bottomOhms) : 0;
    }

    Optional<String> problem(ChipConfig config) {
        return problem(config, config.value(bottom) > 0);
    }

    Optional<String> problem(ChipConfig config, boolean hasBottom) {
        if (isFitted(config) != hasBottom) {
            return Optional.of("'" + top.key() + "' and '" + bottom.key() + "' make a divider; give both or neither");
        }
        String drive = config.pins().getOrDefault(pin.name(), "open");
        return isFitted(config) && !drive.equalsIgnoreCase("open")
                ? Optional.of("the divider on " + pin.name() + " can do nothing while the pin is driven to "
                        + Names.quote(drive) + "; under 'pins', write '" + pin.name() + ": open'")
                : Optional.empty();
    }
}
