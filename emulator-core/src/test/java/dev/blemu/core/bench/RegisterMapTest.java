package dev.blemu.core.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.blemu.core.bus.RegisterFile;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class RegisterMapTest {
    private final Rig left = Rig.off().write("brightness", 0x10);
    private final Rig right = Rig.off().write("brightness", 0x20);

    @Test
    void theRegistersOfTwoChipsKeepApart() {
        RegisterMap both = new RegisterMap(Map.of("left", file(left), "right", file(right)), chip -> true);

        assertThat(both.values())
                .hasSize(8)
                .containsEntry("left:brightness", 0x10)
                .containsEntry("right:brightness", 0x20);
        assertThat(both.number("Right:Control")).isEqualTo(1);
        assertThatThrownBy(() -> both.number("control")).hasMessageContaining("left:control");
    }

    @Test
    void oneChipsRegistersHaveBareNamesAndAnswerToFullOnes() {
        RegisterMap one = left.bench.registers();

        assertThat(one.values()).containsOnlyKeys("brightness", "control", "fault", "id");
        assertThat(List.of(one.number("id"), one.number("max17061:id"), one.number("0x03")))
                .containsOnly(3);
    }

    private static RegisterFile file(Rig rig) {
        return rig.bench.registers().entries().get(0).file();
    }
}
