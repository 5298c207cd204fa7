package dev.blemu.cli;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.cli.console.Console;
import dev.blemu.cli.subcommand.Subcommands;
import dev.blemu.testing.Tools;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** No output replaces an input, a script, a board or an executable, and none is opened for a run that cannot start. */
class OutputsTest {
    /** Each command with all that it can read. The names tell nothing of the content, so only the rule for inputs protects most. */
    private static final Map<String, String> COMMANDS = Map.of(
            "serve",
            "--port 0 --board @board.yaml --token-file @token",
            "shell",
            "--board @board.yaml --token-file @token",
            "test",
            "@script.txt --board @board.yaml --token-file @token",
            "exec",
            "--script @script.txt --board @board.yaml --token-file @token -- @program @argument",
            "sweep",
            "--script @script.txt --board @board.yaml --token-file @token -- @program --config=@argument",
            "replay",
            "@recording",
            "compare",
            "@trace --board @board.yaml");

    private static final Map<String, List<String>> INDIRECT =
            Map.of("board.yaml", List.of("base.yaml"), "script.txt", List.of("included", "own.yaml", "own-base.yaml"));
    private static final List<String> BYSTANDERS = List.of(
            "other.blemu",
            "other-script",
            "other-board",
            "other-board.json",
            "other-program",
            "other-elf",
            "other-capture");
    private static final List<String> INPUT_OPTIONS = List.of("--script", "--token-file");

    @TempDir
    Path folder;

    @BeforeEach
    void files() throws IOException {
        write("board.yaml", "extends: base.yaml\n");
        write("base.yaml", "extends: max17061-4x10\n");
        write("own.yaml", "extends: own-base.yaml\n");
        write("own-base.yaml", "extends: max17061-4x10\n");
        write("token", "secret\n");
        write("trace", "# tracer: nop\n");
        write("other-capture", "$date today $end\n");
        write("script.txt", "board own.yaml\ninclude included\nexpect read id == 0x80\n");
        write("included", "# nothing\n");
        write("argument", "level = 3\n");
        assertThat(write("program", "#!/bin/sh\n").toFile().setExecutable(true)).isTrue();
        write("other.blemu", "# to be written\n");
        Files.writeString(folder.resolve("other-script"), "# a test\r\nWRITE control 5\r\n", StandardCharsets.UTF_16);
        write("other-board", "format: 1\nchips:\n");
        write("other-board.json", "{\"format\": 1, \"extends\": \"lt3596\"}");
        assertThat(write("other-program", "true\n").toFile().setExecutable(true))
                .isTrue();
        write("other-elf", "\u007fELF");
        assertThat(run("shell --record @recording").status()).isZero();
    }

    /** The options come from the commands themselves, so a new one is tried too. */
    static Stream<Arguments> outputOptions() {
        return Subcommands.names().stream()
                .flatMap(command -> Subcommands.named(command).getCommandSpec().options().stream()
                        .filter(option -> option.type() == Path.class && !INPUT_OPTIONS.contains(option.longestName()))
                        .map(option -> Arguments.of(command, option.longestName())));
    }

    @ParameterizedTest
    @MethodSource("outputOptions")
    void noOutputReplacesAnythingOfTheUsers(String command, String option) throws IOException {
        if (command.equals("exec") || command.equals("sweep")) {
            Tools.need("cc");
        }
        String arguments = requireNonNull(COMMANDS.get(command), command);
        List<String> inputs = Pattern.compile("@(\\S+)")
                .matcher(arguments)
                .results()
                .map(found -> found.group(1))
                .flatMap(name -> Stream.concat(Stream.of(name), INDIRECT.getOrDefault(name, List.of()).stream()))
                .toList();
        for (String name : Stream.concat(inputs.stream(), BYSTANDERS.stream()).toList()) {
            Files.createSymbolicLink(folder.resolve("link-" + name), folder.resolve(name));
            Files.createLink(folder.resolve("twin-" + name), folder.resolve(name));
            Map<Path, String> before = contents();
            for (String path : name.endsWith(".blemu")
                    ? List.of(name, "link-" + name)
                    : List.of(name, "./" + name, "link-" + name, "twin-" + name)) {

                Run run = run(command + " " + option + " @" + path + " " + arguments);
                assertThat(run.err())
                        .as(path)
                        .hasLineCount(1)
                        .contains(option, path)
                        .containsAnyOf("is an input", "never overwrites");
                assertThat(run.status()).isEqualTo(2);
                assertThat(contents()).isEqualTo(before);
            }
        }
    }

    @Test
    void twoOutputsCannotShareAFileAndEachReplacesItsOwnKind() {
        assertThat(run("test @script.txt --junit @out --vcd @./out").err()).contains("name the same file");
        for (int round = 0; round < 2; round++) {
            assertThat(run("test @script.txt --junit @a.xml --vcd @a.vcd --record @a.json")
                            .status())
                    .isZero();
            assertThat(run("replay @a.json --to-script @made.blemu").status()).isZero();
        }
    }

    @Test
    void aRunThatCannotStartLeavesTheLastOnesFiles() throws IOException {
        Tools.need("cc");
        write("bad.txt", "inject led-open string=99\n");
        Map<Path, String> before = contents();
        try (ServerSocket busy = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            String port = String.valueOf(busy.getLocalPort());
            for (String command : List.of(
                    "serve --port " + port,
                    "serve --port 0 --web-port " + port,
                    "serve --port 0 --usbip-port " + port,
                    "exec --script @bad.txt -- @program",
                    "exec --inject nonsense -- @program",
                    "exec -- @missing",
                    "sweep --script @bad.txt -- @program",
                    "test @bad.txt")) {
                assertThat(run(command.replaceFirst(" ", " --record @recording --vcd @new.vcd "))
                                .status())
                        .as(command)
                        .isIn(2, 127);
                assertThat(contents()).as(command).isEqualTo(before);
            }
        }
    }

    @Test
    void aFailedWriteToStandardOutputIsAFailure() throws IOException {
        Writer full = Writer.nullWriter();
        full.close();
        StringWriter err = new StringWriter();
        assertThat(Main.run(
                        List.of("boards"),
                        new Console(
                                InputStream.nullInputStream(),
                                new PrintWriter(full),
                                new PrintWriter(err),
                                Map.of(),
                                false)))
                .isEqualTo(2);
        assertThat(err.toString()).contains("cannot write to standard output");
    }

    @Test
    void onlyRecordReplacesARecordingAndAnEditedScriptIsKept() throws IOException {
        Files.copy(folder.resolve("recording"), folder.resolve("earlier"));
        assertThat(run("replay --vcd @earlier @recording").err()).contains("is a recording");
        assertThat(run("shell --record @earlier").status()).isZero();
        assertThat(run("replay @recording --to-script @made.blemu").status()).isZero();
        String edited = Files.readString(folder.resolve("made.blemu")) + "expect read id == 0x80\n";
        write("made.blemu", edited);
        assertThat(run("replay @recording --to-script @made.blemu").status()).isZero();
        assertThat(folder.resolve("made.blemu~")).hasContent(edited);
    }

    private Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private Run run(String line) {
        return Run.with(
                Map.of("PATH", "/usr/bin:/bin"),
                "",
                line.replace("@", folder + "/").split(" ", -1));
    }

    private Map<Path, String> contents() throws IOException {
        Map<Path, String> contents = new HashMap<>();
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.toList()) {
                contents.put(file, Files.readString(file, StandardCharsets.ISO_8859_1));
            }
        }
        return contents;
    }
}
