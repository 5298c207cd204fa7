package dev.blemu.core.bench;

import dev.blemu.core.bus.BusStatus;
import dev.blemu.core.bus.Register;
import dev.blemu.core.fault.Faults;
import dev.blemu.core.monitor.Condition;
import dev.blemu.core.monitor.Trace;
import dev.blemu.core.value.Codes;
import dev.blemu.core.value.Expected;
import dev.blemu.core.value.Format;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.Operator;
import dev.blemu.core.value.Unit;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a check, as scripts write it after {@code expect} or {@code always}, into a condition on one bench. */
record CheckParser(Signals signals, RegisterMap registers, Optional<Faults> busFaults) {
    private static final int MAX_LENGTH = 400;

    private static final Pattern CHECK = Pattern.compile(
            "(?i)(?<verb>get|read) (?<name>[^ =!<>&]+)(?: --address[ =](?<address>[^ =!<>&]+))?(?: ?& ?(?<mask>[^ =!<>]+))?"
                    + " ?(?<operator>[=!<>]+) ?(?<value>.+?)(?: ?(?:\\+/?-|±) ?(?<tolerance>.+))?");

    Condition parse(String text) {
        Matcher parts = CHECK.matcher(text.strip().replaceAll("\\s+", " "));
        if (text.length() > MAX_LENGTH || !parts.matches()) {
            throw new InputException(Names.quote(text)
                    + " is not a check; write it like 'get light < 20%' or 'read fault.BL_STAT == 1'");
        }
        Operator operator = Operator.of(parts.group("operator"));
        if (parts.group("tolerance") != null && !operator.isEquality()) {
            throw new InputException("a tolerance goes with == or !=");
        }
        return parts.group("verb").equalsIgnoreCase("get") ? onSignal(parts, operator) : onRegister(parts, operator);
    }

    private Condition onSignal(Matcher parts, Operator operator) {
        if (parts.group("address") != null || parts.group("mask") != null) {
            throw new InputException("an address or a mask works only with read");
        }
        Signal signal = signals.describe(parts.group("name"));
        Trace trace = signals.trace(signal.name());
        String value = parts.group("value");
        if (signal.unit().isEmpty()) {
            return onWord(trace, parts, operator, Names.pick(signal.name(), value, signal.values(), known -> known));
        }
        return new Condition.OnQuantity(
                trace, operator, tolerant(Expected.parse(value, signal.unit().get()), parts));
    }

    private Condition onRegister(Matcher parts, Operator operator) {
        String[] names = parts.group("name").split("\\.", 2);
        RegisterMap.Entry entry = register(names[0], Optional.ofNullable(parts.group("address")));
        Register register = entry.register();
        RegisterTrace trace = new RegisterTrace(entry, busFaults);
        String value = parts.group("value");
        if (Names.words(BusStatus.class).contains(Names.fold(value))) {
            if (busFaults.isEmpty()) {
                throw new InputException(
                        "this check makes no traffic, so it has no bus status; compare the register with a number");
            }
            return onWord(trace.status(), parts, operator, Names.fold(value));
        }
        Optional<Register.Field> field = Arrays.stream(names)
                .skip(1)
                .findFirst()
                .map(name -> Names.pick("field of " + entry.name(), name, register.fields(), Register.Field::name));
        int shift = field.map(Register.Field::lowBit).orElse(0);
        int full = field.map(only -> only.mask() >> shift).orElse(0xFF);
        int mask = parts.group("mask") == null ? full : Codes.of(parts.group("mask"), 1, full);
        int wanted = Codes.value(value, full, field.isPresent() || register.isLevel());
        if ((wanted & ~mask) != 0) {
            throw new InputException(Format.hex(wanted) + " has bits outside the mask " + Format.hex(mask));
        }
        Expected exact = Expected.of(wanted, Unit.COUNT);
        String tolerance = parts.group("tolerance");
        return new Condition.OnRegister(
                trace,
                mask << shift,
                shift,
                operator,
                tolerance == null ? exact : exact.withTolerance(tolerance, value, mask));
    }

    private RegisterMap.Entry register(String name, Optional<String> givenAddress) {
        if (givenAddress.isEmpty() && !Codes.looksLikeOne(name)) {
            return registers.named(name);
        }
        int number = registers.number(name);
        Optional<Integer> address = givenAddress.map(text -> Codes.of(text, 0, 0x7F));
        List<RegisterMap.Entry> matches = registers.entries().stream()
                .filter(entry -> entry.register().number() == number
                        && address.orElse(entry.file().address())
                                == entry.file().address())
                .toList();
        if (matches.size() != 1) {
            throw new InputException(
                    matches.isEmpty()
                            ? "the board has no register " + Format.hex(number)
                                    + address.map(at -> " at " + Format.hex(at)).orElse("") + " to watch"
                            : "the board has several chips on the bus; give --address, or write the register as chip:NAME");
        }
        return matches.get(0);
    }

    private static Condition onWord(Trace trace, Matcher parts, Operator operator, String word) {
        if (!operator.isEquality() || parts.group("tolerance") != null) {
            throw new InputException(
                    Names.quote(word) + " is not a number, so it takes only == or != and no tolerance");
        }
        return new Condition.OnWord(trace, operator, word);
    }

    private static Expected tolerant(Expected expected, Matcher parts) {
        return parts.group("tolerance") == null ? expected : expected.withTolerance(parts.group("tolerance"));
    }
}
