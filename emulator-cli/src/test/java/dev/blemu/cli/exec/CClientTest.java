package dev.blemu.cli.exec;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.cli.Run;
import dev.blemu.protocol.codec.Json;
import dev.blemu.protocol.codec.Method;
import dev.blemu.protocol.contract.Fields;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class CClientTest {
    @RegisterExtension
    static final Stage STAGE = new Stage();

    /** A call of the client, and what must hold of its results if it has succeeded. */
    private record Call(String code, String results) {}

    @Test
    void everyGoldenFrameIsWrittenAndReadAsPlainC99() throws IOException {
        List<Fields> steps = new ArrayList<>();
        try (Stream<Path> files = Files.list(Run.ROOT.resolve("protocol-spec/vectors/conversations"))) {
            for (Path file : files.toList()) {
                Fields.from(Json.parse(Files.readAllBytes(file))).objects("steps").stream()
                        .filter(step -> step.has("frames"))
                        .forEach(steps::add);
            }
        }
        assertThat(steps.stream()
                        .map(step -> Method.named(step.object("request").text("method"))))
                .containsAll(Method.all().stream().filter(Method::hasFrame).toList());
        StringBuilder functions = new StringBuilder();
        StringBuilder main = new StringBuilder("int main(void) {\n");
        for (int index = 0; index < steps.size(); index++) {
            Fields step = steps.get(index);
            Call call = call(step.object("request"), step.object("reply").object("result"));
            functions.append("static blemu_status call_" + index + "(blemu *c) { " + call.code + "; }\n");
            functions.append("static int check_" + index + "(blemu *c, blemu_status status) { return c && "
                    + expected(step.object("reply"), call) + "; }\n");
            main.append("step("
                    + String.join(
                            ", ",
                            text(step.text("name")),
                            step.object("request").text("id") + "u",
                            text(step.object("frames").text("request")),
                            text(step.object("frames").text("reply")),
                            "call_" + index,
                            "check_" + index)
                    + ");\n");
        }
        STAGE.write("steps.inc", functions + main.toString() + "}\n");
        // The sanitizers' libraries may be missing where the tools are not required.
        String sanitizers = System.getenv("BLEMU_REQUIRE_TOOLS") == null ? "-O0" : "-fsanitize=address,undefined";
        String harness = STAGE.compile(
                "harness",
                "-std=c99",
                "-pedantic",
                "-Wconversion",
                "-DBLEMU_NO_SOCKETS",
                sanitizers,
                "-fno-sanitize-recover=all",
                "-I",
                STAGE.file(""),
                Run.ROOT.resolve("clients/c/src/test/vectors/harness.c"),
                Stage.CLIENT.resolve("blemu.c"));

        assertThat(Stage.finish(new ProcessBuilder(harness).start()))
                .isEqualTo(new Run(0, "ok\n".repeat(steps.size()), ""));
    }

    @Test
    void theFirmwareExampleFindsItsBenchAndSaysWhatIsWrongWithAnAddress() throws IOException {
        STAGE.compile(
                "firmware",
                "-std=c99",
                "-pedantic",
                Run.ROOT.resolve("examples/c/firmware.c"),
                Stage.CLIENT.resolve("blemu.c"));

        Run run = STAGE.shell("""
                ./firmware
                BLEMU_CONNECT=localhost:${BLEMU_CONNECT#*:} ./firmware
                BLEMU_CONNECT=${BLEMU_CONNECT#*:} BLEMU_BENCH=nosuch ./firmware | cut -c 1-20
                BLEMU_CONNECT=127.0.0.1:70000 ./firmware
                """);

        assertThat(run.out())
                .startsWith("status 0x08, light 100%\n".repeat(2))
                .contains("unknown bench 'nosuch'", "'127.0.0.1:70000' is not HOST:PORT");
    }

    private static String expected(Fields reply, Call call) {
        Fields result = reply.object("result");
        if (reply.has("error")) {
            return "status == BLEMU_REFUSED && !strcmp(c->error, "
                    + text(reply.object("error").text("message")) + ")";
        }
        return result.has("byte")
                ? "!strcmp(blemu_status_name(status), " + text(result.text("status")) + ") && c->failed_message == "
                        + result.text("message") + " && c->failed_byte == " + result.text("byte")
                : "!strcmp(blemu_status_name(status), "
                        + text(result.optionalText("status").orElse("ok")) + ") && " + call.results;
    }

    private static Call call(Fields request, Fields result) {
        Fields params = request.object("params");
        String address = params.optionalText("address").orElse("") + (params.flag("pec") ? " | BLEMU_PEC" : "");
        String register = address + ", " + params.optionalText("register").orElse("");
        String value = params.optionalText("value").orElse("");
        String block = bytes(params.list("data")) + ", " + params.list("data").size();
        String number = " == "
                + result.optionalText("value")
                        .or(() -> result.optionalText("nanos"))
                        .orElse("");
        String by = params.optionalText("by").orElse("").replace("ns", "");
        String method = request.text("method");
        String gotBlock = method.equals("i2c.transfer") ? "" : holds("data[0]", result.list("data"));
        String gotCounted = gotBlock + " && length == " + result.list("data").size();
        return switch (method) {
            case "hello" -> of("hello", "1", text(params.optionalText("token").orElse("")));
            case "bench.use" -> of("use_bench", "1", text(params.text("bench")));
            case "bench.reset" -> of("reset", "1");
            case "smbus.quick" -> of("quick", "1", address, params.flag("read") ? "1" : "0");
            case "smbus.readByte" -> of("read_byte", "byte" + number, address, "&byte");
            case "smbus.writeByte" -> of("write_byte", "1", address, value);
            case "smbus.readByteData" -> of("read_byte_data", "byte" + number, register, "&byte");
            case "smbus.writeByteData" -> of("write_byte_data", "1", register, value);
            case "smbus.readWordData" -> of("read_word_data", "word" + number, register, "&word");
            case "smbus.writeWordData" -> of("write_word_data", "1", register, value);
            case "smbus.processCall" -> of("process_call", "word" + number, register, value, "&word");
            case "smbus.readBlockData" -> of("read_block_data", gotCounted, register, "data[0], &length");
            case "smbus.writeBlockData" -> of("write_block_data", "1", register, block);
            case "smbus.blockProcessCall" -> of("block_process_call", gotCounted, register, block, "data[0], &length");
            case "smbus.readI2CBlockData" ->
                of("read_i2c_block_data", gotBlock, register, "data[0]", params.text("length"));
            case "smbus.writeI2CBlockData" -> of("write_i2c_block_data", "1", register, block);
            case "i2c.transfer" -> transfer(params.objects("messages"), result.list("data"));
            case "signal.set" -> of("set", "1", text(params.text("name")), text(value));
            case "signal.get" -> get(params.texts("names"), result);
            case "clock.advance" -> of("advance", "nanos" + number, by, "&nanos");
            case "clock.advanceToPin" -> of("advance_to_pin", "nanos" + number, by, "&nanos");
            case "bus.start", "bus.stop" -> step(method, params, result, "");
            case "bus.write" -> step(method, params, result, value + ", ");
            case "bus.read" -> step(method, params, result, (params.flag("ack") ? "1" : "0") + ", &byte, ");
            case "clock.now" -> of("now", "nanos" + number, "&nanos");
            default -> throw new AssertionError("the C client has no call for " + method);
        };
    }

    private static Call step(String method, Fields params, Fields result, String arguments) {
        return new Call(
                "nanos = " + params.optionalText("at").orElse("0").replace("ns", "") + "; return blemu_"
                        + method.replace('.', '_') + "(c, " + arguments + "&nanos)",
                "nanos == " + result.optionalText("nanos").orElse("")
                        + result.optionalText("value")
                                .map(value -> " && byte == " + value)
                                .orElse(""));
    }

    private static Call of(String function, String results, String... arguments) {
        return new Call(
                "return blemu_" + function
                        + Stream.concat(Stream.of("c"), Stream.of(arguments))
                                .collect(Collectors.joining(", ", "(", ")")),
                results);
    }

    private static Call transfer(List<Fields> messages, List<?> reads) {
        StringBuilder code = new StringBuilder();
        StringBuilder results = new StringBuilder("1");
        Iterator<?> read = reads.iterator();
        for (int index = 0; index < messages.size(); index++) {
            Fields message = messages.get(index);
            String rest = message.has("read")
                    ? "BLEMU_READ" + (message.flag("block") ? " | BLEMU_BLOCK, " : ", ") + message.text("read")
                            + ", data[" + index + "]"
                    : "0, " + message.list("write").size() + ", " + bytes(message.list("write"));
            code.append("messages[" + index + "] = (blemu_message){" + message.text("address") + ", " + rest + "}; ");
            if (message.has("read") && read.hasNext()) {
                List<?> bytes = (List<?>) read.next();
                results.append(" && messages[" + index + "].length == " + bytes.size() + " && "
                        + holds("data[" + index + "]", bytes));
            }
        }
        return new Call(code + "return blemu_transfer(c, messages, " + messages.size() + ")", results.toString());
    }

    private static Call get(List<String> names, Fields result) {
        String results = IntStream.range(0, result.members().size())
                .mapToObj(index -> result.get(names.get(index)) instanceof Number number
                        ? "values[" + index + "].number == " + number
                        : "!strcmp(values[" + index + "].word, " + text(result.text(names.get(index))) + ")")
                .collect(Collectors.joining(" && "));
        return of(
                "get_values",
                results,
                names.stream().map(CClientTest::text).collect(Collectors.joining(", ", "(const char *[]){", "}")),
                "values",
                String.valueOf(names.size()));
    }

    private static String holds(String buffer, List<?> bytes) {
        return bytes.isEmpty() ? "1" : "!memcmp(" + buffer + ", " + bytes(bytes) + ", " + bytes.size() + ")";
    }

    private static String bytes(List<?> bytes) {
        return bytes.stream().map(each -> each + ", ").collect(Collectors.joining("", "((uint8_t[]){", "0})"));
    }

    private static String text(String text) {
        return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    }
}
