package dev.blemu.server.request;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Optional;

/** The secret that clients must know, if the server has one. It cannot be printed. */
public final class Token {
    private final Optional<byte[]> secret;

    public Token(Optional<String> secret) {
        this.secret = secret.map(text -> text.getBytes(StandardCharsets.UTF_8));
    }

    public boolean isSet() {
        return secret.isPresent();
    }

    /** Takes a time that depends only on the length of {@code given}. */
    public boolean matches(String given) {
        return secret.filter(bytes -> MessageDigest.isEqual(given.getBytes(StandardCharsets.UTF_8), bytes))
                .isPresent();
    }
}
