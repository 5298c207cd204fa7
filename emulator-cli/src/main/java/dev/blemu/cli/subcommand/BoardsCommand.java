package dev.blemu.cli.subcommand;

import dev.blemu.cli.console.Console;
import dev.blemu.cli.view.Table;
import dev.blemu.cli.view.YamlText;
import dev.blemu.protocol.BoardSource;
import dev.blemu.protocol.codec.Json;
import dev.blemu.server.Catalog;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code boards}: the built-in boards. It needs no server. */
final class BoardsCommand extends Subcommand {
    @Parameters(
            arity = "0..1",
            paramLabel = "NAME-OR-FILE",
            description =
                    "A built-in board to print, as a starting point for your own. A file is printed with all that it extends merged in.")
    private @Nullable String name;

    @Option(names = "--json", description = "Print JSON.")
    private boolean json;

    @Option(names = "--schema", description = "Print the JSON Schema of a board file, for editors.")
    private boolean schema;

    @Override
    public int run(Console console) {
        if (schema) {
            console.out().println(Json.write(Catalog.boardSchema()));
        } else if (name != null) {
            BoardSource board = Catalog.board(name, Path.of("-"), console::warn, file -> {});
            Map<String, Object> document =
                    board instanceof BoardSource.Document merged ? merged.content() : Catalog.document(name);
            console.out()
                    .print(
                            json
                                    ? Json.write(document) + "\n"
                                    : board instanceof BoardSource.Document
                                            ? YamlText.of(document)
                                            : Catalog.source(name));
        } else if (json) {
            console.out()
                    .println(Json.write(Json.object(
                            "boards",
                            Catalog.boards().entrySet().stream()
                                    .map(board -> Json.object("name", board.getKey(), "description", board.getValue()))
                                    .toList())));
        } else {
            Table table = new Table("");
            Catalog.boards().forEach((board, description) -> table.row(board, description));
            console.out().println(table);
        }
        return Console.DONE;
    }
}
