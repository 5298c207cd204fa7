package dev.blemu.core.fault;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.blemu.core.bench.Bench;
import dev.blemu.core.bench.Rig;
import dev.blemu.core.board.Boards;
import dev.blemu.core.spec.Corner;
import dev.blemu.core.value.InputException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FaultsTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "led-open string=9 | string: '9' is out of range; allowed: 1 to 8",
                "led-open string=0 | allowed: 1 to 8",
                "led-open | string: is missing",
                "led-short string=1 leds=11 | leds: '11' is out of range; allowed: 1 to 10",
                "led-opne string=1 | did you mean 'led-open'?",
                "led-open string=1 count=2 | unknown led-open key 'count'",
                "led-open string=1 STRING=2 | is given twice",
                "vf-shift string=1 by=-40V | by: '-40V' is out of range; allowed: ",
                "vf-shift string=1 by=1ms | is a time, not a voltage",
                "diode-open for=0s | allowed: 1 ns or more",
                "diode-open after=-1s | allowed: 0 s to 100 years",
                "diode-open chip=u2 | allowed: max17061",
                "clock-stretch | by: is missing",
                "read-corrupt mask=0 | allowed: 1 to 255",
                "address-nack count=0 | count: '0' is out of range",
                "address-nack probability=30 | did you mean 30%?",
                "address-nack address=0x80 | allowed: 0 to 127",
                "address-nack register=status | allowed: brightness, control, fault, id"
            })
    void aFaultThatCannotApplyIsRefusedAndChangesNothing(String fault, String reason) {
        Rig rig = Rig.off();
        assertThatThrownBy(() -> rig.inject(fault))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(reason);
        assertThat(rig.bench.faults()).isEmpty();
        assertThat(rig.events).isEmpty();
    }

    @Test
    void theRangeOfStringsIsTheBoardsOwn() {
        assertThatThrownBy(() -> new Rig(Rig.settings("max17061-4x10")).inject("led-open string=5"))
                .hasMessageEndingWith("allowed: 1 to 4");
        assertThatThrownBy(() -> Rig.custom(Map.of("strings", Map.of("unused", List.of(2, 7))))
                        .inject("led-open string=2"))
                .hasMessageEndingWith("allowed: 1, 3, 4, 5, 6, 8");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "led-open string=1",
                "led-short string=1",
                "string-to-ground string=1",
                "vf-shift string=1 by=1V",
                "diode-open",
                "output-short",
                "inductor-short"
            })
    void aDelayedCircuitFaultActsAsIfInjectedAndClearedAtThoseTimes(String fault) {
        Rig timed = Rig.running().inject(fault + " after=3ms for=100us").pass("3.05ms");
        Rig direct = Rig.running().pass("3ms").inject(fault).pass("50us");
        assertThat(timed.everything())
                .isEqualTo(direct.everything())
                .isNotEqualTo(Rig.running().pass("3.05ms").everything());
        assertThat(timed.pass("150us").everything())
                .isEqualTo(direct.pass("50us").clear().pass("100us").everything());
    }

    @Test
    void clearTakesAKindOrAnId() {
        Bench bench = Rig.off()
                .inject("led-open string=1")
                .inject("led-open string=2")
                .inject("sda-stuck")
                .inject("write-lost")
                .bench;
        assertThat(bench.clear(Optional.empty(), Optional.of("led-open"))).isEqualTo(2);
        assertThat(bench.clear(Optional.of("4"), Optional.empty())).isEqualTo(1);
        assertThat(bench.faults()).extracting(Faults.Entry::id).containsExactly(3);
    }

    @ParameterizedTest
    @CsvSource({"MIN, 0.0245, 1700000", "TYP, 0.025, 2000000", "MAX, 0.0255, 2300000"})
    void aCornerTakesItsColumnOfTheDataSheet(Corner corner, double amperes, long shortTimer) {
        Rig rig = new Rig(Rig.settings(Boards.DEFAULT).withCorner(corner)).start();
        long injected = rig.bench.now();
        assertThat(rig.inject("led-short string=3 leds=2").pass("5ms").when("string3.state", "short") - injected)
                .isEqualTo(shortTimer);
        assertThat(rig.get("string1.current")).isCloseTo(amperes, within(1e-9));
    }

    @Property(tries = 25, seed = "6")
    void aSeedSpreadsTheStringsRepeatablyWithoutFaultingThem(@ForAll @LongRange(min = 1) long seed) {
        assertThat(pinVolts(seed))
                .doesNotHaveDuplicates()
                .isEqualTo(pinVolts(seed))
                .isNotEqualTo(pinVolts(-seed));
        assertThat(Collections.min(pinVolts(seed))).isCloseTo(0.625, within(0.001));
    }

    @Test
    void withoutASeedTheStringsAreAlike() {
        assertThat(Set.copyOf(pinVolts(0))).hasSize(1);
    }

    private static List<Double> pinVolts(long seed) {
        Rig rig = new Rig(Rig.settings(Boards.DEFAULT).withSeed(seed)).start().pass("10ms");
        assertThat(rig.read("fault")).isEqualTo(0x08);
        return IntStream.rangeClosed(1, 8)
                .mapToObj(string -> rig.get("string" + string + ".voltage"))
                .toList();
    }
}
