package dev.blemu.protocol.codec;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import dev.blemu.protocol.Protocol;
import dev.blemu.protocol.ProtocolException;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * JSON as plain objects: {@code Map}, {@code List}, {@code String}, {@code Boolean}, {@code Long}, {@code Double},
 * {@code BigInteger} and {@link Null#VALUE}. Jackson's streaming layer alone keeps a one-shot command quick to start.
 */
public final class Json {
    /** JSON's {@code null}. */
    public enum Null {
        VALUE
    }

    private static final int EXCERPT = 60;
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(Protocol.MAX_JSON_DEPTH)
                    .maxNumberLength(100)
                    .build())
            .build();

    private Json() {}

    /** Reads one UTF-8 document. */
    public static Object parse(byte[] bytes) {
        // This is much the quicker decoder, and marks the bytes that it cannot read; a user may send that mark too.
        String text = new String(bytes, StandardCharsets.UTF_8);
        if (text.indexOf('\uFFFD') < 0) {
            return parse(text);
        }
        try {
            return parse(StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString());
        } catch (CharacterCodingException e) {
            throw new ProtocolException(ProtocolException.PARSE_ERROR, "not valid JSON: the line is not UTF-8");
        }
    }

    public static Object parse(String text) {
        try (JsonParser parser = FACTORY.createParser(text.startsWith("\uFEFF") ? text.substring(1) : text)) {
            parser.nextToken();
            Object value = read(parser);
            if (parser.nextToken() != null) {
                throw new ProtocolException(
                        ProtocolException.PARSE_ERROR,
                        "not valid JSON at column "
                                + parser.currentTokenLocation().getColumnNr()
                                + ": more follows the message; send one a line");
            }
            return value;
        } catch (JsonProcessingException e) {
            String column = e.getLocation() == null
                    ? ""
                    : " at column " + e.getLocation().getColumnNr();
            String reason = e.getOriginalMessage()
                    .replaceFirst("(?s)(\n| \\(start marker|: enable `).*", "")
                    .replaceFirst(", from `.*`", "");
            throw new ProtocolException(ProtocolException.PARSE_ERROR, "not valid JSON" + column + ": " + reason);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The value on one line. */
    public static String write(Object value) {
        StringWriter text = new StringWriter();
        try (JsonGenerator out = FACTORY.createGenerator(text)) {
            write(out, value);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }

    /** An object with these keys and values, in this order; a value that is an empty {@code Optional} is left out. */
    public static Map<String, Object> object(Object... keysAndValues) {
        Map<String, Object> object = new LinkedHashMap<>();
        for (int i = 0; i < keysAndValues.length; i += 2) {
            String key = (String) keysAndValues[i];
            if (keysAndValues[i + 1] instanceof Optional<?> optional) {
                optional.ifPresent(value -> object.put(key, value));
            } else {
                object.put(key, keysAndValues[i + 1]);
            }
        }
        return object;
    }

    /** The members of a value that is known to be an object. */
    @SuppressWarnings("unchecked") // JSON objects have string keys.
    public static Map<String, Object> members(Object object) {
        return (Map<String, Object>) object;
    }

    /** The error for a parameter whose value is not what it has to be. */
    static ProtocolException badValue(String field, Object value, String allowed) {
        return ProtocolException.inField(field, excerpt(value) + " is not allowed; allowed: " + allowed);
    }

    /** The start of a value, for a message. */
    static String excerpt(Object value) {
        String text = write(value);
        return text.length() > EXCERPT ? text.substring(0, EXCERPT) + "..." : text;
    }

    private static Object read(JsonParser parser) throws IOException {
        JsonToken token = parser.currentToken();
        if (token == null) {
            throw new ProtocolException(ProtocolException.PARSE_ERROR, "not valid JSON: the line is empty");
        }
        return switch (token) {
            case START_OBJECT -> {
                Map<String, Object> object = new LinkedHashMap<>();
                while (parser.nextToken() == JsonToken.FIELD_NAME) {
                    String key = parser.currentName();
                    parser.nextToken();
                    object.put(key, read(parser));
                }
                yield object;
            }
            case START_ARRAY -> {
                List<Object> array = new ArrayList<>();
                while (parser.nextToken() != JsonToken.END_ARRAY) {
                    array.add(read(parser));
                }
                yield array;
            }
            case VALUE_NUMBER_INT ->
                parser.getNumberType() == JsonParser.NumberType.BIG_INTEGER
                        ? parser.getBigIntegerValue()
                        : Long.valueOf(parser.getLongValue());
            case VALUE_NUMBER_FLOAT -> parser.getDoubleValue();
            case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
            case VALUE_NULL -> Null.VALUE;
            default -> parser.getText();
        };
    }

    private static void write(JsonGenerator out, Object value) throws IOException {
        if (value instanceof Map<?, ?> object) {
            out.writeStartObject();
            for (Map.Entry<?, ?> member : object.entrySet()) {
                out.writeFieldName(member.getKey().toString());
                write(out, member.getValue());
            }
            out.writeEndObject();
        } else if (value instanceof List<?> array) {
            out.writeStartArray();
            for (Object item : array) {
                write(out, item);
            }
            out.writeEndArray();
        } else if (value == Null.VALUE) {
            out.writeNull();
        } else {
            // Without a codec, Jackson takes strings, numbers and flags here and refuses anything else.
            out.writeObject(value);
        }
    }
}
