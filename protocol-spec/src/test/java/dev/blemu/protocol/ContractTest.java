package dev.blemu.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.blemu.protocol.codec.Binder;
import dev.blemu.protocol.codec.Json;
import dev.blemu.protocol.codec.Method;
import dev.blemu.protocol.codec.RecordType;
import dev.blemu.protocol.contract.Fields;
import dev.blemu.protocol.contract.Schemas;
import dev.blemu.protocol.contract.SpecText;
import dev.blemu.protocol.contract.Vectors;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** SPEC.md, the schemas, the vectors and the table of methods say the same. */
class ContractTest {
    private static final List<String> METHODS =
            Method.all().stream().map(Method::wireName).toList();

    @Test
    void theSpecListsEveryMethodWithItsParameters() {
        Map<String, List<String>> listed = new HashMap<>();
        SpecText.rows("Method")
                .forEach(row -> listed.put(SpecText.code(row.get(0)).get(0), SpecText.code(row.get(1))));
        assertThat(listed).containsOnlyKeys(METHODS);
        for (Method method : Method.all()) {
            assertThat(listed.get(method.wireName()))
                    .as(method.wireName())
                    .isEqualTo(named(method).stream()
                            .map(param -> param.name() + (param.isRequired() ? "" : "?"))
                            .toList());
        }
    }

    @Test
    void theSpecLaysOutEveryFrame() {
        List<List<String>> declared = Method.all().stream()
                .filter(Method::hasFrame)
                .map(method -> List.of(
                        String.format(Locale.ROOT, "0x%02X", method.operation()),
                        "`" + method.wireName() + "`",
                        layout(List.of(), method.params().parts()),
                        layout(
                                method.isTransfer() ? List.of("status") : List.of(),
                                RecordType.of(method.resultType()).parts())))
                .toList();
        assertThat(SpecText.rows("Operation")).containsExactlyInAnyOrderElementsOf(declared);
    }

    @Test
    void theSpecNumbersTheStatusesAsTheCodecDoes() {
        assertThat(SpecText.rows("`status`").stream().map(row -> row.subList(0, 2)))
                .containsExactlyElementsOf(Arrays.stream(TransferStatus.values())
                        .map(status -> List.of("`" + Binder.toJson(status) + "`", "" + status.code()))
                        .toList());
    }

    @Test
    void theSchemasHaveEveryMethodWithItsParameters() {
        Fields schemas = Schemas.methods();
        assertThat(schemas.members())
                .containsOnlyKeys(METHODS.stream()
                        .flatMap(name -> Stream.of(name + ".params", name + ".result"))
                        .toList());
        for (Method method : Method.all()) {
            Fields params = schemas.object(method.wireName() + ".params");
            assertThat(params.object("properties").members().keySet())
                    .as(method.wireName())
                    .containsExactlyInAnyOrderElementsOf(
                            named(method).stream().map(RecordType.Part::name).toList());
            assertThat(params.texts("required"))
                    .as(method.wireName())
                    .containsExactlyInAnyOrderElementsOf(named(method).stream()
                            .filter(RecordType.Part::isRequired)
                            .map(RecordType.Part::name)
                            .toList());
        }
    }

    @Test
    void theVectorsShowEveryMethodInEachOfItsEncodings() throws IOException {
        List<Fields> steps = Vectors.steps();
        assertThat(steps.stream().map(ContractTest::method)).containsAll(METHODS);
        assertThat(steps.stream().filter(step -> step.has("frames")).map(ContractTest::method))
                .containsAll(METHODS.stream()
                        .filter(name -> Method.named(name).hasFrame())
                        .toList());
        assertThat(steps.stream()
                        .flatMap(step -> step.object("reply").object("result").optionalText("status").stream()))
                .containsAll(Arrays.stream(TransferStatus.values())
                        .map(status -> Binder.toJson(status).toString())
                        .toList());
    }

    @Test
    void theVectorsFitTheSchemas() throws IOException {
        for (Fields step : Vectors.steps()) {
            if (step.object("reply").has("result")) {
                Schemas.assertRequest(step.object("request"));
            }
            Schemas.assertReply(method(step), step.object("reply"));
            step.objects("events").forEach(Schemas::assertEvent);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{}",
                "{'status':'ok'}",
                "{'status':'ok','value':256}",
                "{'status':'timeout'}",
                "{'status':'ok','value':1,'extra':1}",
                "{'status':'nack','message':0,'byte':0}"
            })
    void theSchemasRefuseAWrongResult(String result) {
        Fields reply = Fields.of("jsonrpc", "2.0", "id", 1, "result", Json.parse(result.replace('\'', '"')));
        assertThatThrownBy(() -> Schemas.assertReply("smbus.readByte", reply)).isInstanceOf(AssertionError.class);
    }

    private static String method(Fields step) {
        return step.object("request").text("method");
    }

    private static String layout(List<String> first, List<RecordType.Part> parts) {
        return Stream.concat(
                        first.stream(),
                        parts.stream()
                                .filter(part -> part.shape() != null && part.shape() != Shape.PEC)
                                .map(part ->
                                        part.isInline() ? part.name() : type(part.shape()) + " `" + part.name() + "`"))
                .collect(Collectors.joining(", "));
    }

    private static String type(Shape shape) {
        return switch (shape) {
            case BYTE, ADDRESS, REGISTER, FLAG -> "u8";
            case WORD -> "u16";
            case TIME, NANOS -> "u64";
            case VALUE -> "text";
            case BUFFERS -> "reads";
            case STATUS, BOOLEAN -> "u8";
            default -> shape.name().toLowerCase(Locale.ROOT);
        };
    }

    private static List<RecordType.Part> named(Method method) {
        return method.params().parts().stream().filter(part -> !part.isInline()).toList();
    }
}
