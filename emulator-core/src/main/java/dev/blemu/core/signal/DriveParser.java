package dev.blemu.core.signal;

import dev.blemu.core.time.Wave;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.Unit;
import dev.blemu.core.value.Values;
import java.util.ArrayList;
import java.util.List;

/** Reads what users set an input to: a value, {@code high}, {@code low}, {@code open}, a tie, a resistor, PWM or a ramp. */
public final class DriveParser {
    private static final double MIN_PWM_HERTZ = 1e-3;
    private static final double MAX_OHMS = 1e8;

    private final Pin pin;
    private final Pin.Kind kind;
    private final double logicVolts;

    public DriveParser(Pin pin, double logicVolts) {
        this.pin = pin;
        this.kind = pin.kind();
        this.logicVolts = logicVolts;
    }

    /** The drive that starts at {@code now}, when the input is at {@code present}. */
    public Drive parse(String text, long now, double present) {
        List<String> words = Values.words(text);
        String first = words.isEmpty() ? "" : Names.fold(words.get(0));
        if (first.equals("pwm") && kind.maxPwmHertz() > 0) {
            return pwm(words, now);
        }
        if (first.equals("ramp") && kind != Pin.Kind.CLOCK_RATE) {
            if (words.size() != 3) {
                throw new InputException(Names.quote(text) + " is not a ramp; write ramp TO TIME, like ramp "
                        + kind.unit().example() + " 20ms");
            }
            return new Drive.Ramp(present, level(words.get(1)), now, Values.nanos(words.get(2)));
        }
        if (words.size() != 1) {
            throw notADrive(text, first);
        }
        if (kind.unit() == Unit.VOLT && first.equals("open")) {
            return new Drive.Open();
        }
        for (Pin.Rail rail : pin.rails()) {
            if (rail.isCalled(first)) {
                return new Drive.Tied(rail.name());
            }
        }
        return kind == Pin.Kind.STRAP && isResistor(words.get(0))
                ? new Drive.Resistor(Values.quantity(words.get(0), Unit.OHM, 0, MAX_OHMS))
                : new Drive.Level(level(words.get(0)));
    }

    /** The forms that the input takes, for messages and for {@code bench.describe}. */
    public List<String> forms() {
        List<String> forms = new ArrayList<>(List.of(kind.unit().noun()));
        if (kind == Pin.Kind.STRAP) {
            forms.add(Unit.OHM.noun());
        }
        if (kind.unit() == Unit.VOLT) {
            forms.addAll(List.of("high", "low", "open"));
        }
        pin.rails().forEach(rail -> forms.add(rail.name()));
        if (kind.maxPwmHertz() > 0) {
            forms.add("pwm FREQUENCY DUTY [LEVEL]");
        }
        if (kind != Pin.Kind.CLOCK_RATE) {
            forms.add("ramp TO TIME");
        }
        return forms;
    }

    private Drive pwm(List<String> words, long now) {
        if (words.size() < 3 || words.size() > 4) {
            throw new InputException(Names.quote(String.join(" ", words))
                    + " is not PWM; write pwm FREQUENCY DUTY [LEVEL], like pwm 10kHz 50%");
        }
        double hertz = Values.quantity(words.get(1), Unit.HERTZ, MIN_PWM_HERTZ, kind.maxPwmHertz());
        double duty = Values.quantity(words.get(2), Unit.RATIO, 0, 1);
        return new Drive.Pwm(Wave.of(now, hertz, duty), 0, words.size() == 4 ? level(words.get(3)) : logicVolts);
    }

    /** A bare number is a voltage if a pin could have it. With a prefix, as in 2M2, it is a resistor. */
    private boolean isResistor(String word) {
        return Values.isQuantity(word, Unit.OHM)
                && !(Values.isQuantity(word, Unit.NUMBER) && Values.quantity(word, Unit.NUMBER) <= kind.max());
    }

    private double level(String word) {
        String name = Names.fold(word);
        if (kind.unit() == Unit.VOLT && List.of("high", "low", "gnd", "off").contains(name)) {
            return name.equals("high") ? logicVolts : 0;
        }
        if (kind.unit() == Unit.VOLT && name.equals("on")) {
            if (kind == Pin.Kind.SUPPLY) {
                throw new InputException(
                        "'on' does not say how many volts the supply " + pin.name() + " has; write it like 12V");
            }
            return logicVolts;
        }
        if (!Values.looksNumeric(word) && word.chars().noneMatch(Names::isCurlyQuote)) {
            throw notADrive(word, name);
        }
        return Values.quantity(word, kind.unit(), kind.min(), kind.max());
    }

    private InputException notADrive(String text, String first) {
        List<String> keywords = forms().stream()
                .map(form -> form.split(" ", 2)[0])
                .filter(word -> word.length() > 1)
                .toList();
        String hint = Names.nearest(first, keywords)
                .filter(near -> !near.equalsIgnoreCase(first))
                .map(near -> " (did you mean '" + near + "'?)")
                .orElse("");
        return new InputException(
                pin.name() + " cannot be " + Names.quote(text) + hint + "; allowed: " + String.join(", ", forms()));
    }
}
