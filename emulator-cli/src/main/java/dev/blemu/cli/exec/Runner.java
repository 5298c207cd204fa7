package dev.blemu.cli.exec;

import java.io.IOException;
import java.util.List;

/** What runs a program, and speaks to {@link Supervisor} for it. */
public sealed interface Runner permits Natives, AvrRunner {
    /** Puts its files into the folder, and gives the command that starts it. */
    List<String> install(SessionFolder folder, Program program) throws IOException;
}
