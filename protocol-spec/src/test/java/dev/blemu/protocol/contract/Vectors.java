package dev.blemu.protocol.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.blemu.protocol.codec.FrameHeader;
import dev.blemu.protocol.codec.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The golden vectors. */
public final class Vectors {
    private static final Path FOLDER = SpecText.FOLDER.resolve("vectors");

    public record Conversation(String name, List<Fields> steps) {
        @Override
        public String toString() {
            return name;
        }
    }

    private Vectors() {}

    public static List<Conversation> conversations() throws IOException {
        try (Stream<Path> files = Files.list(FOLDER.resolve("conversations"))) {
            return files.sorted()
                    .map(file -> new Conversation(
                            file.getFileName().toString(), open(file).objects("steps")))
                    .toList();
        }
    }

    public static List<Fields> steps() throws IOException {
        return conversations().stream()
                .flatMap(conversation -> conversation.steps().stream())
                .toList();
    }

    public static List<Fields> malformed() {
        return open(FOLDER.resolve("malformed.json")).objects("cases");
    }

    public static byte[] hex(String text) {
        return HexFormat.of().parseHex(text.replace(" ", ""));
    }

    public static byte[] payload(byte[] frame) {
        return Arrays.copyOfRange(frame, FrameHeader.SIZE, frame.length);
    }

    /** Compares as SPEC.md says to: {@code actual} may have more members, and other values where they vary. */
    public static void assertMatches(String name, String pointer, Object actual, Object expected, List<String> varies) {
        String place = name + ", at " + pointer;
        if (varies.contains(pointer)) {
            assertThat(actual).as(place).isNotNull();
        } else if (expected instanceof Map<?, ?> object && actual instanceof Map<?, ?> given) {
            object.forEach((key, value) -> assertMatches(
                    name, pointer + "/" + key, given.containsKey(key) ? given.get(key) : null, value, varies));
        } else if (expected instanceof List<?> array && actual instanceof List<?> given) {
            assertThat(given).as(place).hasSameSizeAs(array);
            for (int i = 0; i < array.size(); i++) {
                assertMatches(name, pointer + "/" + i, given.get(i), array.get(i), varies);
            }
        } else if (expected instanceof Double real && actual instanceof Number given) {
            assertThat(given.doubleValue()).as(place).isCloseTo(real, within(1e-9));
        } else {
            assertThat(actual).as("%s", place).isEqualTo(expected);
        }
    }

    private static Fields open(Path file) {
        Fields document = Fields.from(Json.parse(SpecText.read(file)));
        assertThat(document.integer("format")).as("the format of %s", file).isEqualTo(1);
        return document;
    }
}
