package dev.blemu.server.bench;

import dev.blemu.core.chip.ChipConfig;
import dev.blemu.core.fault.FaultKey;
import dev.blemu.core.fault.FaultKind;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.Unit;
import dev.blemu.protocol.Json;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The keys of each kind of fault, described so that a client can build a form for it. */
final class FaultForms {
    /** {@code unit} is nothing for a key that takes a name. */
    private record Form(boolean required, Optional<Unit> unit, String example) {
        static Form required(Unit unit, Object example) {
            return new Form(true, Optional.of(unit), example.toString());
        }

        static Form optional(Unit unit, String example) {
            return new Form(false, Optional.of(unit), example);
        }
    }

    private FaultForms() {}

    static List<Map<String, Object>> keys(FaultKind kind, List<ChipConfig> chips) {
        return kind.keys().stream()
                .map(key -> {
                    Form form = form(kind, key, chips);
                    return Json.object(
                            "name", Names.word(key),
                            "description", key.description(),
                            "required", form.required(),
                            "unit", form.unit().map(Unit::symbol),
                            "example", form.example());
                })
                .toList();
    }

    private static Form form(FaultKind kind, FaultKey key, List<ChipConfig> chips) {
        return switch (key) {
            case CHIP ->
                new Form(chips.size() > 1, Optional.empty(), chips.get(0).name());
            case STRING ->
                Form.required(
                        Unit.COUNT,
                        1
                                + chips.get(0).strings().stream()
                                        .takeWhile(Optional::isEmpty)
                                        .count());
            case BY -> kind.isOnBus() ? Form.required(Unit.SECOND, "5ms") : Form.required(Unit.VOLT, "1.5V");
            case MASK -> Form.required(Unit.COUNT, "0x01");
            case LEDS, COUNT -> Form.optional(Unit.COUNT, "1");
            case BYTE, MESSAGE, SKIP -> Form.optional(Unit.COUNT, "0");
            case ADDRESS -> Form.optional(Unit.COUNT, "0x2C");
            case REGISTER -> Form.optional(Unit.COUNT, "0x01");
            case PROBABILITY -> Form.optional(Unit.RATIO, "50%");
            case AFTER, FOR -> Form.optional(Unit.SECOND, "10ms");
        };
    }
}
