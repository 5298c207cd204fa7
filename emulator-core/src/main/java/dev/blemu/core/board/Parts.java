package dev.blemu.core.board;

import dev.blemu.core.chip.ChipType;
import dev.blemu.core.chip.max17061.Max17061Type;
import dev.blemu.core.spec.Reading;
import java.util.List;

/** The chips that a board can hold. */
public final class Parts {
    public static final List<ChipType> ALL = List.of(Max17061Type.TYPE);

    private Parts() {}

    /** The open points of all their data sheets. */
    public static List<Reading> readings() {
        return ALL.stream().flatMap(type -> type.readings().stream()).distinct().toList();
    }
}
