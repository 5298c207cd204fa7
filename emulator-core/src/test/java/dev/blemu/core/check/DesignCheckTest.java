package dev.blemu.core.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.blemu.core.bench.Rig;
import dev.blemu.core.bench.Settings;
import dev.blemu.core.board.Board;
import dev.blemu.core.board.Boards;
import dev.blemu.core.board.Node;
import dev.blemu.core.chip.Criterion;
import dev.blemu.core.conformance.Lab;
import dev.blemu.core.spec.Corner;
import dev.blemu.core.time.Nanos;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DesignCheckTest {
    @Test
    void theBuiltInBoardsPassButForTheDataSheetsOwnDivider() {
        List<String> remarks = Boards.BUILT_IN.stream()
                .flatMap(name -> DesignCheck.of(Boards.builtIn(name)).stream()
                        .filter(finding ->
                                finding.verdict() == Finding.Verdict.WARN || finding.verdict() == Finding.Verdict.FAIL)
                        .map(finding -> name + " " + finding.criterion().rule() + " " + finding.verdict()))
                .toList();
        assertThat(remarks).containsExactly("max17061-8x10 output-rating WARN", "max17061-4x10 output-rating WARN");
        assertThat(bounded(Boards.builtIn(Boards.DEFAULT), "output-rating").value())
                .isCloseTo(45.4, within(0.05));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            max17061-8x10 | supply=27V                                      | supply              | FAIL |
            max17061-8x10 | supply=0V                                       | supply              | FAIL |
            max17061-8x10 | supply-max=27V                                  | supply              | FAIL | 27 V
            max17061-8x10 | pins.ISET=100k                                  | iset-resistor       | FAIL |
            max17061-8x10 | pins.FSET=open                                  | fset-resistor       | FAIL |
            max17061-8x10 | strings.leds=3                                  | led-voltage         | FAIL |
            max17061-8x10 | supply=26V strings.leds=8                       | start-up-test       | FAIL |
            max17061-4x10 | supply=4.5V                                     | start-up-ov         | WARN | max corner
            max17061-8x10 | supply=7V inductor=3.9uH                        | inductor            | FAIL |
            max17061-8x10 | supply=4.5V                                     | peak-current        | FAIL |
            max17061-8x10 | supply=5.3V                                     | peak-current        | WARN | min corner
            max17061-8x10 | supply-min=4.5V                                 | peak-current        | WARN | 4.5 V
            max17061-8x10 | inductor-rating=0.8A                            | inductor-rating     | FAIL |
            max17061-8x10 | inductor-rating=1.2A supply-min=7V              | inductor-rating     | FAIL | 7 V
            max17061-8x10 | supply=4.5V inductor-resistance=2               | output-current      | FAIL |
            max17061-8x10 | output-capacitor=220uF                          | soft-start          | FAIL |
            max17061-8x10 | output-capacitor=470nF                          | output-ripple       | FAIL |
            max17061-8x10 | output-esr=0.3                                  | output-ripple       | FAIL |
            max17061-8x10 | strings.leds=14                                 | over-voltage        | FAIL |
            max17061-8x10 | ov-top=1.67M                                    | over-voltage        | WARN | min corner
            max17061-8x10 | strings.leds=14 ov-top=2.7M                     | output-rating       | FAIL |
            max17061-8x10 | strings.differences.3.leds=8                    | string-mismatch     | FAIL |
            max17061-8x10 | strings.spread=10%                              | string-mismatch     | WARN | max corner, LEDs apart
            max17061-8x10 | thermal-resistance=400                          | die-temperature     | FAIL |
            max8595x      | supply=2.5V                                     | supply              | FAIL |
            max8595x      | sense-resistor=200                              | sense-resistor      | WARN |
            max8595x      | sense-resistor=1k                               | conduction-mode     | WARN |
            max8595x      | output-capacitor=2.2uF                          | comp-capacitor      | FAIL |
            max1578       | output-capacitor=2.2uF                          | comp-capacitor      | WARN |
            max8596x      | inductor=4.7uH                                  | inductor            | WARN |
            max8596x      | inductor=1uH                                    | peak-current        | FAIL |
            max8595x      | strings.leds=12                                 | over-voltage        | FAIL |
            max8595x      | strings.leds=9 output-capacitor=1nF             | output-ripple       | WARN |
            max1579       | strings.leds=10                                 | output-rating       | WARN |
            max1579       | strings.leds=1                                  | led-voltage         | FAIL |
            max1582       | strings.leds=2 strings.differences.2.leds=5     | subdisplay-voltage  | FAIL |
            max1582y      | strings.leds=4                                  | over-voltage        | FAIL |
            max1582       | thermal-resistance=500 sense-resistor=2.5       | die-temperature     | FAIL |
            lt3596        | supply=58V                                      | supply              | FAIL |
            lt3596        | pins.ISET2=15k                                  | iset2-resistor      | FAIL |
            lt3596        | pins.RT=300k                                    | rt-resistor         | FAIL |
            lt3596        | strings.count=2                                 | pwm3-unused         | FAIL |
            lt3596        | pins.SYNC=pwm_1MHz_50%                          | sync-frequency      | FAIL |
            lt3596        | pins.SYNC=pwm_1MHz_50% pins.RT=47k              | sync-frequency      | PASS |
            lt3596        | pins.SYNC=pwm_1MHz_90% pins.RT=47k              | sync-duty           | FAIL |
            lt3596        | pins.EN=open en-top=400k en-bottom=10k          | enable-divider      | FAIL |
            lt3596        | pins.RT=220k                                    | output-capacitor    | WARN |
            lt3596        | inductor=3.3uH                                  | peak-current        | FAIL |
            lt3596        | strings.leds=1                                  | on-time             | FAIL |
            lt3596        | strings.leds=10                                 | over-voltage        | FAIL |
            lt3596        | strings.leds=9                                  | adaptive-margin     | WARN |
            lt3596        | fb-top=150k                                     | output-rating       | FAIL |
            lt3596        | supply=24V                                      | led-voltage         | FAIL |
            lt3596        | supply=34V                                      | minimum-input       | WARN |
            lt3596        | strings.differences.2.leds=4                    | string-mismatch     | FAIL |
            lt3596        | strings.leds=6                                  | dimming-short       | WARN |
            lt3596        | strings.leds=1 strings.forward-voltage=1.1V     | shortest-string     | FAIL |
            lt3596        | thermal-resistance=200                          | die-temperature     | FAIL |
            lt3596        | pins.TSET=560mV                                 | die-temperature     | FAIL |
            lt3596        | thermal-resistance=60                           | dimming-temperature | WARN |
            max17061-8x10 | ov-bottom=55k                                   | output-rating       | FAIL |
            max17061-8x10 | strings.differences.2.forward-voltage=2.74V     | string-mismatch     | WARN |
            max17061-4x10 | supply=7V inductor=5.6uH                        | inductor            | PASS |
            max17061-4x10 | supply=7V inductor=5.1uH                        | inductor            | FAIL |
            max17061-8x10 | inductor-resistance=0.15                        | inductor-resistance | WARN |
            max17061-8x10 | diode-rating=150mA                              | diode-rating        | FAIL |
            max17061-8x10 | diode-peak-rating=0.7A                          | diode-peak-rating   | FAIL |
            max17061-8x10 | diode-voltage-rating=40V                        | diode-voltage-rating | FAIL |
            max17061-8x10 | output-capacitor-rating=35V                     | output-capacitor-rating | FAIL |
            max17061-4x10 | supply=5V                                       | vcc-regulator       | WARN |
            max17061-4x10 | pins.VCC=IN                                     | supply              | FAIL |
            max17061-8x10 | pins.PWMI=IN                                    | pin-rating          | FAIL |
            max17061-8x10 | pins.OSC=5V                                     | pin-rating          | FAIL |
            max17061-8x10 | pins.OV=low                                     | start-up-ov         | FAIL |
            max17061-8x10 | pins.OV=0.5V                                    | output-rating       | FAIL |
            max17061-8x10 | pins.OV=2V                                      | over-voltage        | FAIL |
            max17061-8x10 | pins.OSC=5.6V                                   | pin-rating          | FAIL |
            max8595x      | supply=6V strings.leds=2                        | shutdown-current    | FAIL |
            max8595x      | supply=5V strings.leds=2                        | shutdown-current    | WARN |
            max8595x      | supply-max=6V strings.leds=2                    | shutdown-current    | FAIL | 6 V
            max8595x      | inductor-rating=170mA                           | inductor-rating     | FAIL |
            max1582       | supply=2.8V                                     | pin-rating          | WARN |
            max1582       | pins.EN1=5V                                     | pin-rating          | FAIL |
            lt3596        | pins.BIAS=VOUT                                  | pin-rating          | FAIL |
            lt3596        | pins.PWM1=VIN                                   | pin-rating          | FAIL |
            lt3596        | pins.EN=VIN                                     | pin-rating          | PASS |
            lt3596        | inductor-resistance=0.5                         | inductor-resistance | WARN |
            lt3596        | diode-voltage-rating=40V                        | diode-voltage-rating | FAIL |
            lt3596        | pins.TSET=open tset-top=3k tset-bottom=2k       | vref-load           | FAIL |
            """)
    void aRuleGivesItsVerdictAndNamesWhatItTakes(
            String base, String changes, String rule, Finding.Verdict verdict, @Nullable String when) {
        Finding finding = Lab.finding(Lab.board(base, changes), rule);
        assertThat(finding.verdict()).as(finding.toString()).isEqualTo(verdict);
        if (verdict != Finding.Verdict.PASS) {
            assertThat(finding.when()).isEqualTo(when == null ? "" : when);
        }
    }

    /** Table 4 of the MAX17061, and the typical circuits of the others, each over its stated supplies. */
    @ParameterizedTest
    @CsvSource({
        "max17061-4x10, supply-min=7V supply-max=21V strings.forward-voltage=3.5V inductor-rating=1.2A diode-rating=0.7A diode-voltage-rating=60V output-capacitor-rating=50V",
        "max17061-8x10, supply-min=7V supply-max=21V strings.forward-voltage=3.5V inductor-rating=2.5A diode-rating=3A diode-voltage-rating=60V output-capacitor-rating=50V",
        "max17061-4x10, supply=5V supply-min=4.5V supply-max=5.5V pins.VCC=IN",
        "max8595x, supply-min=2.6V supply-max=6V",
        "max8596x, strings.leds=2 supply-min=2.6V supply-max=5.5V",
        "max1582, supply-min=2.6V supply-max=5.5V pins.EN1=V+ pins.EN2=V+",
        "max1578, supply-min=2.7V supply-max=5.5V",
        "lt3596, inductor-rating=1.46A diode-rating=1A diode-voltage-rating=60V pins.EN=VIN"
    })
    void theDataSheetsOwnCircuitsFailNoRule(String base, String changes) {
        assertThat(DesignCheck.of(Lab.board(base, changes)))
                .noneMatch(finding -> finding.verdict() == Finding.Verdict.FAIL);
    }

    @Test
    void theSoftStartRuleShowsTheTimeThatARunTakesToLightItsStrings() {
        for (String farads : List.of("4uF", "22uF")) {
            Board board = Lab.board(Boards.DEFAULT, "strings.spread=0 output-capacitor=" + farads);
            Finding finding = Lab.finding(board, "soft-start");
            long nanos = Nanos.of(bounded(board, "soft-start").value());
            Rig rig = new Rig(Settings.of(board).withCorner(finding.situation().corner())).write("control", 0x05);
            Lab.time(rig, each -> each.word("state").equals("soft-start"));

            assertThat(rig.pass((nanos - 20_000) + "ns").get("light")).isLessThan(1);
            assertThat(rig.pass("40us").get("light")).isCloseTo(1, within(1e-9));
        }
    }

    @Test
    void anOutputThatIsWiredToAPinIsHeldToThatPinsRating() {
        Board board = Boards.of(Node.of(Map.of(
                "extends",
                "max1578",
                "wires",
                List.of(List.of("POS", "CTRL")),
                "host",
                Map.of("gpio", List.of(), "pwm", List.of()))));

        assertThat(Lab.finding(board, "pin-rating").verdict()).isEqualTo(Finding.Verdict.FAIL);
        assertThat(bounded(board, "pin-rating").value()).isEqualTo(15);
    }

    @Test
    void aWarningThatNamesACornerShowsInARunAtThatCorner() {
        Settings settings = Settings.of(Lab.board(Boards.DEFAULT, "supply=5.3V"));
        assertThat(new Rig(settings).start().read("fault")).isEqualTo(0x08);
        assertThat(new Rig(settings.withCorner(Corner.MIN)).start().read("fault"))
                .isEqualTo(0x05);
    }

    @ParameterizedTest
    @CsvSource({
        "max17061-8x10, supply=7V, ''",
        "max8595x, '', pins.CTRL=3V",
        "max1582, pins.CTRL=3V, pins.EN1=high pins.EN2=high",
        "lt3596, inductor=22uH, pins.EN=high"
    })
    void itsFiguresAreThoseOfAWarmBenchInTheSameSituation(String base, String changes, String lit) {
        Board board = Lab.board(base, changes + " strings.spread=0 " + lit);
        Map.of("peak-current", "inductor-peak", "output-ripple", "ripple", "die-temperature", "die-temperature")
                .forEach((rule, probe) -> {
                    Rig rig = new Rig(Settings.of(board)
                            .withCorner(Lab.finding(board, rule).situation().corner()));
                    assertThat((lit.isEmpty() ? rig.start() : rig).pass("20s").get(probe))
                            .as(rule)
                            .isCloseTo(bounded(board, rule).value(), withinPercentage(0.5));
                });
    }

    @Test
    void theHighestAmbientWarmsTheDieAndIsHeldToTheOperatingRange() {
        Board hot = Boards.of(Node.of(Map.of("extends", Boards.DEFAULT, "ambient-max", "95C")));
        assertThat(Lab.finding(hot, "ambient").verdict()).isEqualTo(Finding.Verdict.FAIL);
        assertThat(bounded(hot, "die-temperature").value()
                        - bounded(Boards.builtIn(Boards.DEFAULT), "die-temperature")
                                .value())
                .isCloseTo(70, within(1e-6));
    }

    @Test
    void aSupplyOutsideItsOwnRangeWidensTheRangeWithAWarning() {
        Board board = Lab.board(Boards.DEFAULT, "supply=4.5V supply-min=7V supply-max=21V");
        assertThat(board.warnings()).singleElement().asString().contains("supply-min", "4.5 V");
        assertThat(Lab.finding(board, "peak-current").verdict()).isEqualTo(Finding.Verdict.FAIL);
    }

    private static Criterion.Bounded bounded(Board board, String rule) {
        return (Criterion.Bounded) Lab.finding(board, rule).criterion();
    }
}
