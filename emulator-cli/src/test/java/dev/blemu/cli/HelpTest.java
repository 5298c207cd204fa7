package dev.blemu.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.cli.command.Remote;
import dev.blemu.cli.command.Verb;
import dev.blemu.cli.script.ScriptReader;
import dev.blemu.cli.shell.Completions;
import dev.blemu.cli.subcommand.Subcommands;
import dev.blemu.client.link.Link;
import dev.blemu.core.value.Values;
import dev.blemu.core.warning.Mistake;
import dev.blemu.protocol.Description;
import dev.blemu.protocol.contract.Messages;
import dev.blemu.server.Server;
import dev.blemu.testing.Tools;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds the help, the completion and the manual to what the command really takes. */
class HelpTest {
    private static Description bench;

    @BeforeAll
    static void describe() throws IOException {
        try (Server server = Server.onLoopback();
                Remote remote = new Remote(new Link(
                        server.address().getHostString(), server.address().getPort(), Duration.ofSeconds(10)))) {
            remote.create(Messages.bench());
            bench = remote.description();
        }
    }

    static List<String> commands() {
        return Subcommands.names();
    }

    @ParameterizedTest
    @MethodSource("commands")
    void eachCommandHasHelpWhoseExamplesParse(String command) {
        Run help = Run.of(command, "--help");
        assertThat(help).isEqualTo(Run.of("help", command));
        assertThat(Run.of("--help").out()).containsPattern("\n  " + command + " ");
        List<String> examples = help.out()
                .lines()
                .filter(line -> line.startsWith("  blemu " + command))
                .toList();
        assertThat(examples).isNotEmpty().allSatisfy(example -> {
            String[] words = example.replaceFirst(" [>|#] .*", "").strip().split(" +", -1);
            Subcommands.named(command).parseArgs(Arrays.copyOfRange(words, 2, words.length));
        });
    }

    @Test
    void noCommandIsBadUsageAndTheVersionIsNot() {
        assertThat(Run.of()).isEqualTo(new Run(2, "", Run.of("--help").out()));
        assertThat(Run.of("--version").out()).matches("blemu \\d+\\.\\d+\\.\\d+\n");
    }

    @Test
    void theHelpAndTheManualNameEveryFaultAndKey() throws IOException {
        List<String> words = Messages.fields(bench).objects("faults").stream()
                .flatMap(fault -> Stream.concat(
                        Stream.of(fault.text("kind")),
                        fault.objects("keys").stream().map(key -> key.text("name") + "=")))
                .toList();
        assertThat(Run.of("inject", "--help").out()).contains(words);
        assertThat(page("faults")).contains(words);
    }

    @Test
    void theManualNamesEveryWarningCommandAndScriptWord() throws IOException {
        assertThat(page("faults"))
                .contains(Arrays.stream(Mistake.values())
                        .map(mistake -> "`" + mistake.code() + "`")
                        .toList());
        assertThat(page("commands"))
                .contains(Verb.words().stream().map(verb -> "| `" + verb).toList());
        assertThat(page("scripts"))
                .contains(ScriptReader.KEYWORDS.stream().map(word -> "`" + word).toList());
    }

    @Test
    void theManualsScriptsPass(@TempDir Path folder) throws IOException {
        Pattern script = Pattern.compile("(?s)```blemu\n(.*?)```");
        try (DirectoryStream<Path> pages = Files.newDirectoryStream(Run.ROOT.resolve("docs"), "*.md")) {
            for (Path page : pages) {
                for (MatchResult block :
                        script.matcher(Files.readString(page)).results().toList()) {
                    Files.writeString(
                            folder.resolve(page.getFileName() + "-" + block.start() + ".blemu"), block.group(1));
                }
            }
        }
        Run run = Run.of("test", folder.toString());
        assertThat(run.status()).as(run.out() + run.err()).isZero();
    }

    @ParameterizedTest
    @CsvSource({
        "'', expect",
        "read, fault.BL_STAT",
        "expect get, vout",
        "set, PWMI",
        "set pwmi, pwm",
        "inject, sda-stuck",
        "inject led-short string=1, leds=",
        "watch, warning",
        "reading, restart=rewrite"
    })
    void theShellCompletesFromTheBench(String before, String candidate) {
        assertThat(Completions.after(Values.words(before), bench)).contains(candidate);
    }

    @Test
    void bashCompletesCommandsOptionsAndNames(@TempDir Path folder) throws Exception {
        Path script = Files.writeString(
                folder.resolve("try.sh"), Run.of("completion", "bash").out() + """
                try() { COMP_WORDS=(blemu "$@"); COMP_CWORD=$#; _blemu; echo "${COMPREPLY[*]}"; }
                try inj; try test --ju; try read con; try serve --corner m; try inject led-short le; try test som
                try test --corner r
                """);
        Process bash = new ProcessBuilder(Tools.need("bash"), script.toString())
                .redirectErrorStream(true)
                .start();
        assertThat(bash.inputReader(StandardCharsets.UTF_8).lines())
                .containsExactly(
                        "inject",
                        "--junit",
                        "control control.PWM_MD control.PWM_SEL control.BL_CTL",
                        "min max",
                        "leds=",
                        "",
                        "random");
    }

    private static String page(String name) throws IOException {
        return Files.readString(Run.ROOT.resolve("docs/" + name + ".md"));
    }
}
