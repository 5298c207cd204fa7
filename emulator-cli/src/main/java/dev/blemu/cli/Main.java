package dev.blemu.cli;

import dev.blemu.cli.command.CommandException;
import dev.blemu.cli.console.Console;
import dev.blemu.cli.console.Shutdown;
import dev.blemu.cli.exec.Program;
import dev.blemu.cli.options.ClientOptions;
import dev.blemu.cli.subcommand.Subcommand;
import dev.blemu.cli.subcommand.Subcommands;
import dev.blemu.client.link.LinkException;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.protocol.ProtocolException;
import dev.blemu.server.Catalog;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine;

/** Picks the subcommand, and turns whatever goes wrong into one line and an exit status. */
public final class Main {
    private Main() {}

    @SuppressWarnings("SystemConsoleNull") // The launcher keeps System.console() null off a terminal, as on Java 17.
    public static void main(String[] args) {
        // Threads may log while another sets the log up. SLF4J then replays their lines, and need not say so.
        System.setProperty("slf4j.internal.verbosity", "ERROR");
        PrintWriter out = new PrintWriter(new FileOutputStream(FileDescriptor.out), true, StandardCharsets.UTF_8);
        PrintWriter err = new PrintWriter(System.err, true, StandardCharsets.UTF_8);
        System.exit(run(List.of(args), new Console(System.in, out, err, System.getenv(), System.console() != null)));
    }

    public static int run(List<String> args, Console console) {
        int status = attempt(args, console);
        if (console.out().checkError() && status != Console.READER_GONE) {
            console.fail(Console.BAD_INPUT, "cannot write to standard output, so its results are lost");
            status = status == Console.DONE ? Console.BAD_INPUT : status;
        }
        console.err().flush();
        return status == Console.READER_GONE ? Console.DONE : status;
    }

    private static int attempt(List<String> args, Console console) {
        try {
            return dispatch(args, console);
        } catch (InputException | CommandException | ProtocolException e) {
            return console.fail(Console.BAD_INPUT, String.valueOf(e.getMessage()));
        } catch (Program.NotRunnable e) {
            return console.fail(e.status(), String.valueOf(e.getMessage()));
        } catch (LinkException e) {
            String hint = e.neverConnected() ? "; start one with 'blemu serve', or name one with --connect" : "";
            return console.fail(Console.NO_SERVER, e.getMessage() + hint);
        } catch (IOException e) {
            return console.fail(Console.BAD_INPUT, String.valueOf(e.getMessage()));
        } catch (OutOfMemoryError e) {
            return console.fail(Console.BUG, "Java has run out of memory; give it more with BLEMU_JAVA_OPTS=-Xmx2g");
        } catch (RuntimeException | Error e) {
            // Left to itself, the JVM would exit with 1, which says that a test has failed.
            console.fail(Console.BUG, "this is a bug in blemu; please report it with what follows");
            if (!Shutdown.isUnderWay()) {
                e.printStackTrace(console.err());
            }
            return Console.BUG;
        }
    }

    private static int dispatch(List<String> args, Console console) throws IOException {
        int at = commandIndex(args);
        if (at == args.size()) {
            if (args.contains("--version") || args.contains("-V")) {
                console.out().println("blemu " + Catalog.version());
                return Console.DONE;
            }
            boolean asked = args.contains("--help") || args.contains("-h");
            (asked ? console.out() : console.err()).println(Subcommands.overview());
            return asked ? Console.DONE : Console.BAD_INPUT;
        }
        List<String> rest = new ArrayList<>(args);
        String name = rest.remove(at);
        if (name.equalsIgnoreCase("help")) {
            return dispatch(
                    Stream.concat(rest.stream().limit(1), Stream.of("--help")).toList(), console);
        }
        if (Subcommands.makesBenches(name)) {
            Catalog.warmUp();
        }
        CommandLine line = Subcommands.named(name);
        try {
            line.parseArgs(rest.toArray(String[]::new));
        } catch (CommandLine.ParameterException e) {
            List<String> near =
                    e instanceof CommandLine.UnmatchedArgumentException unmatched && unmatched.isUnknownOption()
                            ? Names.nearest(
                                            unmatched.getUnmatched().get(0),
                                            line.getCommandSpec().optionsMap().keySet())
                                    .stream()
                                    .toList()
                            : List.of();
            String hint = near.isEmpty()
                    ? "; see '" + line.getCommandName() + " --help'"
                    : "; did you mean '" + near.get(0) + "'?";
            return console.fail(Console.BAD_INPUT, Names.printable(String.valueOf(e.getMessage())) + hint);
        }
        if (line.isUsageHelpRequested()) {
            line.usage(console.out(), CommandLine.Help.Ansi.OFF);
            return Console.DONE;
        }

        return line.<Subcommand>getCommand().run(console);
    }

    /** Client options may come before the subcommand as well as after it. */
    private static int commandIndex(List<String> args) {
        int at = 0;
        while (at < args.size() && args.get(at).startsWith("-")) {
            at += ClientOptions.WITH_VALUE.contains(args.get(at)) ? 2 : 1;
        }
        return Math.min(at, args.size());
    }
}
