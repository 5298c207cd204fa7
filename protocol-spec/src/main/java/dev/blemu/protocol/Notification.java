package dev.blemu.protocol;

import java.util.Optional;

/** An event as it is sent, with its line of text if the subscriber has asked for that. */
public record Notification(@Inline Event event, Optional<String> text) {}
