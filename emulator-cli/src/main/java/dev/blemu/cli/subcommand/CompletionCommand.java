package dev.blemu.cli.subcommand;

import dev.blemu.cli.command.Remote;
import dev.blemu.cli.command.Verb;
import dev.blemu.cli.console.Console;
import dev.blemu.cli.script.BenchSetup;
import dev.blemu.cli.shell.Completions;
import dev.blemu.client.link.Link;
import dev.blemu.core.value.Names;
import dev.blemu.server.Catalog;
import dev.blemu.server.Server;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import picocli.CommandLine.Parameters;

/** {@code completion}: a script for bash or zsh, made from the same tables as the commands themselves. */
final class CompletionCommand extends Subcommand {
    private static final String TEMPLATE = """
            # Completion for blemu. Load it with: source <(blemu completion %s)
            %s_blemu() {
              local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} words=
              if [ "$COMP_CWORD" -eq 1 ]; then
                words='%s'
              elif [[ $current == -* ]]; then
                case ${COMP_WORDS[1]} in
            %s
                esac
              else
                case $previous in
            %s
                esac
              fi
              # shellcheck disable=SC2207 # The words have no blanks in them.
              COMPREPLY=($(compgen -W "$words" -- "$current"))
              if [[ ${COMPREPLY[0]-} == *= ]]; then compopt -o nospace 2>/dev/null || true; fi
            }
            complete -o default -F _blemu blemu ./blemu
            """;

    @Parameters(arity = "0..1", paramLabel = "bash|zsh", description = "The shell. Default: bash.")
    private String shell = "bash";

    @Override
    public int run(Console console) throws IOException {
        String name = Names.pick("shell", shell, List.of("bash", "zsh"), known -> known);
        Map<String, Set<String>> options = new LinkedHashMap<>();
        for (String command : Subcommands.names()) {
            Set<String> own = new TreeSet<>(
                    Subcommands.named(command).getCommandSpec().optionsMap().keySet());
            Verb.named(command).ifPresent(verb -> own.addAll(verb.options()));
            options.put(command, own);
        }
        String prologue =
                name.equals("zsh") ? "autoload -U +X compinit bashcompinit && compinit && bashcompinit\n" : "";
        console.out()
                .print(TEMPLATE.formatted(
                        name, prologue, String.join(" ", Subcommands.names()), cases(options), cases(arguments())));
        return Console.DONE;
    }

    /** What can follow a word, on any of the built-in boards. */
    private static Map<String, Set<String>> arguments() throws IOException {
        Map<String, Set<String>> arguments = new LinkedHashMap<>();
        arguments.put("boards | check | --board", Catalog.boards().keySet());
        arguments.put("--corner", new LinkedHashSet<>(Catalog.corners()));
        arguments.put("--clock", new LinkedHashSet<>(Catalog.CLOCKS));
        arguments.put("--reading", new LinkedHashSet<>(Completions.readings()));
        arguments.put("help", new LinkedHashSet<>(Subcommands.names()));
        try (Server server = Server.onLoopback();
                Remote remote = new Remote(Link.to(Server.hostAndPort(server.address()), Duration.ofSeconds(10)))) {
            for (String board : Catalog.boards().keySet()) {
                remote.create(BenchSetup.NONE
                        .withBoard(board, Path.of("-"), warning -> {})
                        .request());
                for (String kind : Completions.faultKinds(remote.description())) {
                    arguments.putIfAbsent(
                            kind,
                            new LinkedHashSet<>(Completions.after(List.of("inject", kind), remote.description())));
                }
                for (String verb : Verb.words()) {
                    arguments
                            .computeIfAbsent(verb, none -> new LinkedHashSet<>())
                            .addAll(Completions.after(List.of(verb), remote.description()));
                }
            }
        }
        return arguments;
    }

    private static String cases(Map<String, Set<String>> wordsByPattern) {
        return wordsByPattern.entrySet().stream()
                .filter(entry -> !entry.getValue().isEmpty())
                .map(entry -> "      " + entry.getKey() + ") words='" + String.join(" ", entry.getValue()) + "' ;;")
                .collect(Collectors.joining("\n"));
    }
}
