package dev.blemu.cli.subcommand;

import dev.blemu.cli.console.Console;
import dev.blemu.cli.view.Table;
import dev.blemu.protocol.codec.Json;
import dev.blemu.server.Catalog;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code boards}: the built-in boards. It needs no server. */
final class BoardsCommand extends Subcommand {
    @Parameters(
            arity = "0..1",
            paramLabel = "NAME",
            description = "The board to print, as a starting point for your own.")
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
            console.out().print(json ? Json.write(Catalog.document(name)) + "\n" : Catalog.source(name));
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
