package dev.blemu.core.board;

import dev.blemu.core.chip.ChipType;
import dev.blemu.core.chip.lt3596.Lt3596Type;
import dev.blemu.core.chip.max17061.Max17061Type;
import dev.blemu.core.chip.maxim.Max157x;
import dev.blemu.core.chip.maxim.Max1582;
import dev.blemu.core.chip.maxim.Max859x;
import dev.blemu.core.spec.Reading;
import java.util.List;

/** The chips that a board can hold. */
public final class Parts {
    public static final List<ChipType> ALL = List.of(
            Max17061Type.TYPE,
            Max859x.MAX8595X,
            Max859x.MAX8596X,
            Max1582.MAX1582,
            Max1582.MAX1582Y,
            Max157x.MAX1578,
            Max157x.MAX1579,
            Lt3596Type.TYPE);

    private Parts() {}

    /** The open points of all their data sheets. */
    public static List<Reading> readings() {
        return ALL.stream().flatMap(type -> type.readings().stream()).distinct().toList();
    }
}
