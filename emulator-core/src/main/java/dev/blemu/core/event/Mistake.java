package dev.blemu.core.event;

/**
 * A kind of driver warning.
 *
 * @param code a stable name that tools may match on
 * @param advice what to do instead
 */
public record Mistake(String code, String advice) {
    /** One occurrence of a mistake; {@code message} says what happened. */
    public record Made(Mistake mistake, String message) {}

    public Made made(String message) {
        return new Made(this, message);
    }
}
