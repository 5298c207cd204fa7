package dev.blemu.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** Outside tools that tests need. A test without its tool is skipped, unless BLEMU_REQUIRE_TOOLS is set: then it fails. */
public final class Tools {
    private Tools() {}

    /** The path of a program on the PATH or in an sbin folder. */
    public static String need(String program) {
        Optional<Path> found = Stream.of((System.getenv("PATH") + ":/usr/sbin:/sbin").split(":", -1))
                .map(folder -> Path.of(folder, program))
                .filter(Files::isExecutable)
                .findFirst();
        need(found.isPresent(), program);
        return found.orElseThrow().toString();
    }

    public static void need(boolean present, String what) {
        if (System.getenv("BLEMU_REQUIRE_TOOLS") != null) {
            assertThat(present).as(what + " is required").isTrue();
        }
        assumeTrue(present, what + " is not installed");
    }
}
