package dev.blemu.server.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.core.board.Boards;
import dev.blemu.core.warning.Mistake;
import dev.blemu.protocol.contract.Fields;
import dev.blemu.server.Server;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What {@code bench.describe} says is enough to build the page's controls, on every board. */
class FormsTest {
    @AutoClose
    private final Server server = Server.onLoopback();

    @AutoClose
    private final Page page = new Page(server.serveDashboard(0));

    FormsTest() throws IOException {}

    static List<String> boards() {
        return Boards.BUILT_IN;
    }

    @ParameterizedTest
    @MethodSource("boards")
    void everyFaultTakesItsExamplesAndNeedsJustItsRequiredKeys(String board) throws InterruptedException {
        page.result("bench.create", "board", board);
        for (Fields kind : page.result("bench.describe").objects("faults")) {
            List<Fields> keys = kind.objects("keys");
            assertThat(inject(kind, keys.stream())).containsKey("result");
            assertThat(inject(kind, keys.stream().filter(key -> key.flag("required"))))
                    .containsKey("result");
            for (Fields needed :
                    keys.stream().filter(key -> key.flag("required")).toList()) {
                assertThat(inject(kind, keys.stream().filter(key -> !key.equals(needed))))
                        .containsKey("error");
            }
        }
    }

    @ParameterizedTest
    @MethodSource("boards")
    void everyInputTakesBothEndsOfItsRangeWithinItsRatings(String board) throws InterruptedException {
        page.result("bench.create", "board", board);
        List<Fields> inputs = page.result("bench.describe").objects("signals").stream()
                .filter(signal -> signal.text("kind").equals("input")
                        && !signal.text("role").equals("open-drain"))
                .toList();
        assertThat(inputs).isNotEmpty();
        for (Fields input : inputs) {
            Fields range = input.object("range");
            assertThat(range.real("min")).isLessThan(range.real("max"));
            for (String end : List.of("min", "max")) {
                page.result("signal.set", "name", input.text("name"), "value", range.real(end) + range.text("unit"));
            }
            assertThat(page.result("bench.warnings").objects("warnings"))
                    .as(input.text("name"))
                    .extracting(warning -> warning.text("code"))
                    .doesNotContain(Mistake.ABSOLUTE_MAXIMUM.code(), Mistake.RESISTOR_RANGE.code());
            page.result("bench.reset");
        }
    }

    private Map<String, Object> inject(Fields kind, Stream<Fields> keys) throws InterruptedException {
        Stream<String> given = keys.flatMap(key -> Stream.of(key.text("name"), key.text("example")));
        return page.call(
                        "fault.inject",
                        Stream.concat(Stream.of("kind", kind.text("kind")), given)
                                .toArray())
                .members();
    }
}
