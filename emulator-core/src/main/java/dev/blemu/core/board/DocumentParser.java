package dev.blemu.core.board;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.dataformat.yaml.YAMLFactory;
import com.fasterxml.jackson.dataformat.yaml.YAMLParser;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.error.MarkedYAMLException;

/** Turns the text of a YAML or JSON file into {@link Node}s. */
final class DocumentParser {
    private static final Pattern INDENT = Pattern.compile("(?m)^[ \t]+");
    private static final String BLANKS_AND_COMMENTS = "(?:\\s++|//.*+|/\\*(?s:.*?)\\*/)*+";
    private static final Pattern JSON_START =
            Pattern.compile(BLANKS_AND_COMMENTS + "\\{" + BLANKS_AND_COMMENTS + "[\"\\u201c\\u201d]");
    private static final int TAB_STOP = 8;

    private final JsonParser parser;
    private final String file;

    private DocumentParser(JsonParser parser, String file) {
        this.parser = parser;
        this.file = file;
    }

    static Node parse(String text, String file) {
        boolean json = JSON_START.matcher(text).lookingAt();
        try (JsonParser parser = json
                ? JsonFactory.builder()
                        .enable(
                                JsonReadFeature.ALLOW_JAVA_COMMENTS,
                                JsonReadFeature.ALLOW_YAML_COMMENTS,
                                JsonReadFeature.ALLOW_TRAILING_COMMA)
                        .build()
                        .createParser(text)
                : new YAMLFactory().createParser(withoutTabs(text))) {
            DocumentParser reader = new DocumentParser(parser, file);
            if (parser.nextToken() == null) {
                throw new InputException(file + ": is empty; 'blemu boards NAME' prints a board to start from");
            }
            Node root = reader.node(reader.place(), "", 0);
            if (parser.nextToken() != null && !parser.getText().isEmpty()) {
                throw new InputException(reader.place() + ": more follows the board; a file holds one");
            }
            return root;
        } catch (JsonProcessingException e) {
            throw curlyQuotes(e, text, file).orElseGet(() -> syntaxError(e, file, json));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Node node(String place, String path, int depth) throws IOException {
        Node here = new Node(place, path, "");
        if (depth > Node.MAX_DEPTH) {
            throw here.error("nested more than " + Node.MAX_DEPTH + " deep");
        }
        if (parser instanceof YAMLParser yaml && yaml.isCurrentAlias()) {
            throw here.error("YAML aliases (*name) are not read; write the value out, or use 'extends'");
        }
        if (parser.currentToken() == JsonToken.START_OBJECT) {
            Map<String, Node> entries = new LinkedHashMap<>();
            while (parser.nextToken() == JsonToken.FIELD_NAME) {
                String key = parser.currentName();
                String keyPlace = place();
                parser.nextToken();
                Node.put(entries, key, node(keyPlace, Node.child(path, key), depth + 1));
            }
            return new Node(place, path, entries);
        }
        if (parser.currentToken() == JsonToken.START_ARRAY) {
            List<Node> items = new ArrayList<>();
            while (parser.nextToken() != JsonToken.END_ARRAY) {
                items.add(node(place(), path, depth + 1));
            }
            return new Node(place, path, items);
        }
        return parser.currentToken() == JsonToken.VALUE_NULL ? here : new Node(place, path, parser.getText());
    }

    private String place() {
        JsonLocation at = parser.currentTokenLocation();
        return file + ":" + at.getLineNr() + ":" + at.getColumnNr();
    }

    /** YAML forbids tabs, which editors insert all the same. */
    private static String withoutTabs(String text) {
        return INDENT.matcher(text)
                .replaceAll(indent -> {
                    int width = 0;
                    for (int i = indent.start(); i < indent.end(); i++) {
                        width += text.charAt(i) == '\t' ? TAB_STOP - width % TAB_STOP : 1;
                    }
                    return " ".repeat(width);
                })
                .replace('\t', ' ')
                .replace('\u00a0', ' ');
    }

    /** The error for a line that does not parse and has curly quotes. */
    private static Optional<InputException> curlyQuotes(JsonProcessingException e, String text, String file) {
        int number = e.getLocation() == null ? 0 : e.getLocation().getLineNr();
        return text.lines()
                .skip(Math.max(0, number - 1))
                .limit(1)
                .filter(line -> line.chars().anyMatch(Names::isCurlyQuote))
                .map(line -> new InputException(file + ":" + number + ": the line" + Names.CURLY_QUOTES))
                .findFirst();
    }

    private static InputException syntaxError(JsonProcessingException e, String file, boolean json) {
        String what = ": not valid " + (json ? "JSON" : "YAML") + ": ";
        if (e.getCause() instanceof MarkedYAMLException yaml && yaml.getProblemMark() != null) {
            return new InputException(file + ":" + (yaml.getProblemMark().getLine() + 1) + ":"
                    + (yaml.getProblemMark().getColumn() + 1) + what + Names.printable(yaml.getProblem())
                    + "; check the indentation, and that a space follows each colon");
        }
        JsonLocation at = e.getLocation();
        String place = at == null ? file : file + ":" + at.getLineNr() + ":" + at.getColumnNr();
        return new InputException(
                place + what + Names.printable(e.getOriginalMessage().split("\n| \\(start marker", 2)[0]));
    }
}
