package dev.blemu.core.value;

import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Bad input from a user. The message is complete, and whatever threw it has changed nothing. */
public final class InputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final @Nullable String field;

    public InputException(String message) {
        this(null, message);
    }

    public InputException(@Nullable String field, String message) {
        super(message, null, false, false);
        this.field = field;
    }

    /** Runs {@code reader}, and blames {@code field} for any bad input that is not yet blamed on one. */
    public static <T> T inField(String field, Supplier<T> reader) {
        try {
            return reader.get();
        } catch (InputException e) {
            throw e.field == null ? new InputException(field, e.reason()) : e;
        }
    }

    /** The request field or key that held the bad value. */
    public Optional<String> field() {
        return Optional.ofNullable(field);
    }

    /** The message without the field's name. */
    public String reason() {
        return String.valueOf(super.getMessage());
    }

    @Override
    public String getMessage() {
        return field == null ? reason() : field + ": " + reason();
    }
}
