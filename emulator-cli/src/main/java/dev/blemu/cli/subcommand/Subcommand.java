package dev.blemu.cli.subcommand;

import dev.blemu.cli.console.Console;
import java.io.IOException;
import picocli.CommandLine.Option;

/** A subcommand, whose fields picocli fills from the arguments. */
public abstract class Subcommand {
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            order = 1000,
            description = "Show this help.")
    boolean help;

    /** Gives the exit status. */
    public abstract int run(Console console) throws IOException;
}
