package dev.blemu.server.record;

import dev.blemu.core.bench.Bench;
import dev.blemu.core.bus.RegisterFile;
import dev.blemu.core.value.Names;
import dev.blemu.protocol.Fields;
import dev.blemu.protocol.Json;
import dev.blemu.protocol.Method;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A line of a recording after the first: an input, and what came of it.
 *
 * @param nanos the bench time at which it began
 * @param error why it was refused, in which case the result is empty
 */
record Entry(
        long nanos, String method, Map<String, Object> params, Map<String, Object> result, Optional<String> error) {
    /** The method of the last line, whose result is the state in which the bench was left. */
    static final String END = "end";

    static Entry done(long nanos, String method, Map<String, Object> params, Map<String, Object> result) {
        return new Entry(nanos, method, params, essence(method, result), Optional.empty());
    }

    static Entry refused(long nanos, String method, Map<String, Object> params, String reason) {
        return new Entry(nanos, method, params, Map.of(), Optional.of(reason));
    }

    /** The last line. It has no analog value, since a run that never read one should not depend on it. */
    static Entry end(Bench bench) {
        Map<String, Object> registers = new LinkedHashMap<>();
        bench.registers().values().stream()
                .filter(RegisterFile::isAwake)
                .forEach(
                        file -> file.layout().forEach(register -> registers.put(register.name(), file.read(register))));
        Map<String, Object> words = new LinkedHashMap<>();
        bench.signals().list().stream()
                .filter(signal -> signal.unit().isEmpty())
                .forEach(signal -> words.put(signal.name(), bench.signals().get(signal.name())));
        return done(bench.now(), END, Map.of(), Json.object("registers", registers, "signals", words));
    }

    static Entry read(Members line) {
        boolean refused = line.all().containsKey("error");
        return new Entry(
                line.whole("nanos"),
                line.text("method"),
                line.object("params"),
                refused ? Map.of() : line.object("result"),
                refused ? Optional.of(line.text("error")) : Optional.empty());
    }

    Map<String, Object> line() {
        Map<String, Object> line = Json.object("nanos", nanos, "method", method, "params", params);
        error.ifPresentOrElse(reason -> line.put("error", reason), () -> line.put("result", result));
        return line;
    }

    /** What came of it, for people. */
    String outcome() {
        return Names.printable(error.map(reason -> "refused: " + reason).orElseGet(() -> Json.write(result)));
    }

    /** A result without what says nothing of the bench's behaviour: its name, its clock, and advice in prose. */
    private static Map<String, Object> essence(String method, Map<String, Object> result) {
        if (method.equals(Method.BENCH_STATUS.wireName())) {
            return only(new Fields(result), "registers", "signals", "faults");
        }
        if (method.equals(Method.BENCH_WARNINGS.wireName())) {
            return Json.object(
                    "warnings",
                    new Fields(result)
                            .objects("warnings").stream()
                                    .map(warning -> only(warning, "code", "count"))
                                    .toList());
        }
        return result;
    }

    private static Map<String, Object> only(Fields fields, String... names) {
        Map<String, Object> kept = new LinkedHashMap<>(fields.members());
        kept.keySet().retainAll(List.of(names));
        return kept;
    }
}
