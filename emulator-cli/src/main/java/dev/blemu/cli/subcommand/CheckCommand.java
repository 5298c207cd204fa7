package dev.blemu.cli.subcommand;

import dev.blemu.cli.console.Console;
import dev.blemu.cli.view.Table;
import dev.blemu.protocol.codec.Json;
import dev.blemu.server.Catalog;
import dev.blemu.server.DesignReport;
import java.util.StringJoiner;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code check}: a board against its chips' design procedures. It needs no server. */
final class CheckCommand extends Subcommand {
    @Parameters(paramLabel = "BOARD", description = "A built-in board or a board file.")
    private String board = "";

    @Option(names = "--json", description = "Print JSON.")
    private boolean json;

    @Option(names = "--strict", description = "Exit with 1 for a warning too, so that the worst case must pass.")
    private boolean strict;

    @Override
    public int run(Console console) {
        DesignReport report = Catalog.check(board, console::warn);
        console.out().println(json ? Json.write(report.document()) : table(report));
        return report.count("fail") > 0 || (strict && report.count("warn") > 0) ? Console.FAILED : Console.DONE;
    }

    private static String table(DesignReport report) {
        StringJoiner text = new StringJoiner("\n\n");
        for (DesignReport.Section section : report.sections()) {
            Table table = new Table("  ");
            table.row("rule", "value", "limit", "verdict", "when", "what");
            section.rows().forEach(table::row);
            text.add(section.heading() + "\n" + table);
        }
        return text.add(report.summary()).toString();
    }
}
