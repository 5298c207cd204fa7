package dev.blemu.core.board;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.blemu.core.bench.Rig;
import dev.blemu.core.bench.Settings;
import dev.blemu.core.conformance.Lab;
import dev.blemu.core.event.Event;
import dev.blemu.core.value.InputException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A board can describe the connections that the data sheets draw. */
class CircuitsTest {
    private static final String BUCK =
            "{part: LT3596, supply: VBUS, inductor: 100uH, output-capacitor: 4.7uF, fb-top: 100k,"
                    + " fb-bottom: 3.93k, strings: {leds: 8, forward-voltage: 3.2V, rated-current: 100mA}}";
    private static final String SMALL = "{part: MAX8595X, supply: 3.6V, inductor: 22uH, output-capacitor: 100nF,"
            + " sense-resistor: 13, comp-capacitor: 100nF, strings: {leds: 4, forward-voltage: 3.2V}}";
    private static final String THREE_CHIPS =
            "format: 1\nsupplies: {VBUS: 48V}\nchips: {a: " + BUCK + ", b: " + BUCK + ", c: " + SMALL + "}\n";

    private static Board board(String yaml) {
        return Boards.of(DocumentParser.parse(yaml, "board.yaml"));
    }

    private static Rig rig(String yaml) {
        return new Rig(Settings.of(board(yaml)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            max8595x | chips: {max8595x: {pins: {CTRL: in}}} | CTRL | 3V
            max1582  | wires: [[V+, EN1, EN2]]               | EN2  | 2.8V
            lt3596   | wires: [[VIN, EN]]                    | EN   | 40V
            lt3596   | chips: {lt3596: {pins: {EN: IN}}}     | EN   | 40V
            """)
    void aPinThatIsTiedToItsSupplyFollowsIt(String base, String tie, String pin, String supply) {
        Rig rig = rig("extends: " + base + "\n" + tie).pass("30ms");
        assertThat(rig.word("state")).isEqualTo("running");

        rig.set("IN", "ramp " + supply + " 1ms").pass("500us");

        assertThat(rig.get(pin)).isEqualTo(rig.get("IN"));
        assertThat(rig.pass("10ms").warnings()).isEmpty();
    }

    @Test
    void aPinThatIsWiredToItsSupplyCannotBeSetAndKeepsItsLine() {
        Board board = board("extends: lt3596\nwires: [[VIN, EN]]");

        assertThat(board.host()).isEqualTo(Boards.builtIn("lt3596").host());
        assertThat(board.isDriven(board.host().gpio().get(0))).isTrue();
        assertThatThrownBy(() -> new Rig(Settings.of(board)).set("EN", "low"))
                .hasMessageContaining("EN cannot be set")
                .hasMessageContaining("VIN");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "chips: {max17061: {supply: 5V, pins: {VCC: IN}}}",
                "chips: {max17061: {supply: 5V}}\nwires: [[IN, VCC]]"
            })
    void vccThatIsTiedToInIsTheSupplyAndMovesTheShortThreshold(String tie) {
        Rig rig = rig("extends: max17061-4x10\n" + tie).set("IN", "5.5V");
        assertThat(rig.get("VCC")).as("in shutdown").isEqualTo(5.5);

        // 5.9 V on FB1 is over 1.12 x 5 V, and under 1.12 x 5.5 V.
        assertThat(rig.start().inject("vf-shift string=1 by=-5.3V").pass("10ms").read("fault"))
                .isEqualTo(0x08);
        assertThat(rig.set("IN", "5V").pass("10ms").read("fault")).isEqualTo(0x18);
    }

    @Test
    void openCollectorOutputsShareAWireAndEachReadsIt() {
        Rig rig = rig(THREE_CHIPS + "wires: [[a:FAULT, b:FAULT, c:CTRL], [VBUS, a:EN, b:EN]]")
                .pass("20ms");
        assertThat(rig.word("c:state")).isEqualTo("running");

        rig.inject("led-open chip=b string=1").pass("20ms");

        assertThat(Stream.of("a:FAULT", "b:FAULT", "c:CTRL").map(rig::get)).containsOnly(0.1);
        assertThat(rig.events)
                .anyMatch(
                        event -> event instanceof Event.Pin pin && pin.signal().equals("a:FAULT"));
        assertThat(rig.inject("led-open chip=a string=1 for=5ms").pass("10ms").get("c:CTRL"))
                .isEqualTo(0.1);
        assertThat(rig.clear().pass("1ms").get("a:FAULT")).isEqualTo(3.3);
    }

    @Test
    void aSupplyCanDriveAPinOfAChipThatItDoesNotFeed() {
        Rig rig = rig(THREE_CHIPS + "wires: [[c:IN, a:EN]]").pass("5ms");
        assertThat(rig.word("a:state")).isEqualTo("running");

        assertThat(rig.set("c:IN", "0V").pass("2us").word("a:state")).isEqualTo("off");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            [[a:VREF, b:FAULT]] | only open-collector
            [[a:VIN, c:IN]]     | joins two supplies
            [[a:VIN, a:FAULT]]  | joins the output FAULT to a supply
            """)
    void aWireThatWouldBeAShortIsRefused(String wires, String message) {
        assertThatThrownBy(() -> board(THREE_CHIPS + "wires: " + wires))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("board.yaml:4")
                .hasMessageContaining(message);
    }

    /** At 85 °C an NTC of 100 kΩ with B = 3950 K has 10.87 kΩ. CTRLM is 2 V x R / (R + 20 kΩ). */
    @ParameterizedTest
    @CsvSource({
        "ctrlm-ntc=100k, 0.704",
        "ctrlm-ntc=100k ctrlm-series=5k, 0.885",
        "ctrlm-ntc=100k ctrlm-parallel=20k, 0.521",
        "ctrlm-ntc=100k ctrlm-parallel=20k ctrlm-series=5k, 0.752",
        "ctrlm-ntc=100k ctrlm-series=5k ctrlm-bottom=20k, 0.613",
        "ctrlm-bottom=5k, 0.4"
    })
    void anNtcNetworkSetsCtrlm(String network, double volts) {
        Rig rig = new Rig(Settings.of(Lab.board("lt3596", "pins.EN=high pins.CTRLM=open ctrlm-top=20k " + network)))
                .set("ambient", "85C")
                .pass("5ms");

        assertThat(rig.get("CTRLM")).isCloseTo(volts, within(0.001));
        assertThat(rig.get("light")).isCloseTo(volts, within(0.001));
    }

    @Test
    void biasFromTheOutputTakesTheChipsCurrentOffTheSupplyOnceTheOutputIsUp() {
        Rig rig = new Rig(
                Settings.of(Lab.board("lt3596", "pins.BIAS=VOUT strings.leds=4 fb-top=50k pins.EN=1V pins.CTRLM=0V")));
        assertThat(rig.get("input-current")).isEqualTo(3e-3);

        rig.set("EN", "high").pass("1s");

        assertThat(rig.get("BIAS")).isEqualTo(rig.get("vout")).isGreaterThan(3);
        assertThat(rig.get("input-current")).isBetween(1.3e-3 + 1.4e-3 * rig.get("vout") / 48, 2.5e-3);
    }

    @Test
    void theOutputCapacitorsResistanceAddsToTheRippleOfARun() {
        Rig plain = Rig.running();
        Rig lossy = new Rig(Settings.of(Lab.board(Boards.DEFAULT, "output-esr=0.1"))).start();

        assertThat(lossy.get("ripple") - plain.get("ripple")).isCloseTo(0.1 * plain.get("inductor-peak"), within(1e-6));
    }

    @ParameterizedTest
    @CsvSource({
        "max8595x, comp-resistor=10k",
        "max1582, input-capacitor=2.2uF",
        "max17061-8x10, ccv-capacitor=22nF",
        "max17061-8x10, ccv-resistor=5.1k",
        "lt3596, ctrlm-series=1k",
        "lt3596, ctrlm-parallel=1k",
        "lt3596, ctrlm-ntc-beta=4000"
    })
    void aPartThatHasNoEffectSaysSo(String base, String part) {
        assertThat(Lab.board(base, part).warnings())
                .singleElement()
                .asString()
                .contains(part.split("=", 2)[0], "has no effect, because");
    }
}
