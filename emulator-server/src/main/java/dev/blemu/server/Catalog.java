package dev.blemu.server;

import dev.blemu.core.bench.Bench;
import dev.blemu.core.bench.Settings;
import dev.blemu.core.board.Board;
import dev.blemu.core.board.BoardSchema;
import dev.blemu.core.board.Boards;
import dev.blemu.core.board.Node;
import dev.blemu.core.board.Parts;
import dev.blemu.core.spec.Corner;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.TextFiles;
import dev.blemu.protocol.BoardSource;
import dev.blemu.protocol.codec.Json;
import dev.blemu.server.bench.Benches;
import dev.blemu.server.bench.Version;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** What a client can know without a running server: the boards, its own board files, and the settings of a bench. */
public final class Catalog {
    public static final String RANDOM_CORNER = Names.word(Corner.RANDOM);
    public static final List<String> CLOCKS = Benches.CLOCKS;

    private Catalog() {}

    /** Loads the classes of a bench on another core, while the caller gets on with starting a server. */
    public static void warmUp() {
        Thread loader =
                new Thread(() -> new Bench(Settings.of(Boards.builtIn(Boards.DEFAULT))).advance(0), "blemu-warm-up");
        loader.setDaemon(true);
        loader.start();
    }

    public static String version() {
        return Version.text();
    }

    public static List<String> corners() {
        return Arrays.stream(Corner.values()).map(Names::word).toList();
    }

    /** The corners that take one column of every table: all but {@link #RANDOM_CORNER}. */
    public static List<String> columnCorners() {
        return Corner.COLUMNS.stream().map(Names::word).toList();
    }

    /** Each reading's values, the default first, by its name. */
    public static Map<String, List<String>> readings() {
        Map<String, List<String>> readings = new LinkedHashMap<>();
        Parts.readings().forEach(reading -> readings.put(reading.name(), reading.values()));
        return readings;
    }

    /** The JSON Schema of a board file. */
    public static Object boardSchema() {
        return BoardSchema.document();
    }

    /** A built-in board as plain maps, lists and strings. */
    public static Map<String, Object> document(String name) {
        return Json.members(Boards.builtInDocument(name).plain());
    }

    /** Any board in that form. */
    public static BoardSource.Document documentOf(BoardSource board) {
        return board instanceof BoardSource.Document document
                ? document
                : new BoardSource.Document(document(nameOf(board)));
    }

    /** Each built-in board's description, by its name. */
    public static Map<String, String> boards() {
        Map<String, String> boards = new LinkedHashMap<>();
        Boards.BUILT_IN.forEach(name -> boards.put(name, Boards.builtIn(name).description()));
        return boards;
    }

    /** Carries out the design procedures on a built-in board or a file; {@code warnings} hears what loading it finds unwise. */
    public static DesignReport check(String nameOrFile, Consumer<String> warnings) {
        Board board = Boards.isFile(nameOrFile)
                ? Boards.of(Boards.document(TextFiles.beside(Path.of("-"), nameOrFile), file -> {}))
                : Boards.builtIn(nameOrFile);
        board.warnings().forEach(warnings);
        return new DesignReport(board);
    }

    /** A built-in board's file. */
    public static String source(String name) {
        return Boards.source(name);
    }

    /**
     * Checks a board, and gives it as {@code bench.create} takes it: a built-in one by name, and a file's inline.
     *
     * @param from the file that names it, against which a relative path is resolved
     * @param warnings hears what is unwise about it
     * @param opened hears of each file that is read
     */
    public static BoardSource board(String nameOrFile, Path from, Consumer<String> warnings, Consumer<Path> opened) {
        if (!Boards.isFile(nameOrFile)) {
            return new BoardSource.BuiltIn(Boards.builtIn(nameOrFile).name());
        }
        Node document = Boards.document(TextFiles.beside(from, nameOrFile), opened);
        Boards.of(document).warnings().forEach(warnings);
        return new BoardSource.Document(Json.members(document.plain()));
    }

    /** The name that a bench with this board reports. */
    public static String nameOf(BoardSource board) {
        return board instanceof BoardSource.Document document
                ? Boards.of(Node.of(document.content())).name()
                : ((BoardSource.BuiltIn) board).name();
    }

    /** The address of the default board's chip. On a board with no chip on the bus, a transfer to it shows the NACK. */
    public static int defaultAddress() {
        return Boards.builtIn(Boards.DEFAULT).chips().get(0).type().address().orElseThrow();
    }
}
