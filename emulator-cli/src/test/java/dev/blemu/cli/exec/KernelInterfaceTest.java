package dev.blemu.cli.exec;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the C tests of clients/linux, which use the devices and the clocks as any program would. */
class KernelInterfaceTest {
    @RegisterExtension
    static final Stage STAGE = new Stage();

    /** By one way in, to save time. CI runs them by both, under the sanitizers. */
    @TestFactory
    Stream<DynamicTest> eachCallBehavesAsOnLinux() throws IOException {
        List<Object> arguments = new ArrayList<>(List.of("-D_GNU_SOURCE", Stage.CLIENT.resolve("blemu.c")));
        try (Stream<Path> files = Files.list(Stage.TESTS.resolve("c"))) {
            files.filter(file -> file.toString().endsWith(".c")).forEach(arguments::add);
        }
        String tests = STAGE.compile("tests", arguments.toArray());
        List<String> listed =
                Stage.finish(new ProcessBuilder(tests).start()).out().lines().toList();
        assertThat(listed).isNotEmpty();
        return listed.stream()
                .map(line -> line.split(" ", -1))
                .map(test -> DynamicTest.dynamicTest(
                        test[1],
                        () -> assertThat(STAGE.shell("./tests " + test[1], "--board", test[0])
                                        .out())
                                .isEqualTo("ok " + test[1] + "\n")));
    }

    @ParameterizedTest
    @MethodSource("dev.blemu.cli.exec.Stage#ways")
    void randomTimeCallsEndAsTheyDoOnLinux(String way) throws IOException {
        String program = STAGE.compile("time_calls", "-D_GNU_SOURCE", Stage.TESTS.resolve("compare/time_calls.c"));
        String linux =
                Stage.finish(new ProcessBuilder(program, "15", "400").start()).out();
        assertThat(linux).hasLineCount(400).contains("Interrupted", "timed out", "Invalid argument", "in the order");
        assertThat(STAGE.shell("./time_calls 15 400", "--intercept", way).out()).isEqualTo(linux);
    }
}
