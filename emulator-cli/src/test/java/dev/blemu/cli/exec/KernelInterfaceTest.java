package dev.blemu.cli.exec;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.cli.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Runs the C tests of clients/c, which use the devices and the clocks as any program would. */
class KernelInterfaceTest {
    @RegisterExtension
    static final Stage STAGE = new Stage();

    @TestFactory
    Stream<DynamicTest> theLibraryBehavesAsLinuxDoes() throws IOException {
        List<Object> arguments = new ArrayList<>(List.of("-D_GNU_SOURCE", Stage.CLIENT.resolve("blemu.c")));
        try (Stream<Path> files = Files.list(Run.ROOT.resolve("clients/c/src/test/c"))) {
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
}
