package dev.blemu.client.link;

import dev.blemu.protocol.Notification;
import dev.blemu.protocol.ProtocolException;
import dev.blemu.protocol.Request;
import dev.blemu.protocol.Result;
import java.time.Duration;
import java.util.Optional;

/** The client's end of a connection to a server. A refusal is a {@link ProtocolException}, and any other trouble a {@link LinkException}. */
public interface Endpoint extends AutoCloseable {
    /** Sends a request whose numbers may be text. {@code extra} is how long it may rightly take, on top of the timeout. */
    <R extends Result> R call(Request<R> request, Duration extra);

    default <R extends Result> R call(Request<R> request) {
        return call(request, Duration.ZERO);
    }

    /** The same in the faster encoding, for a request that has a binary frame. */
    <R extends Result> R callAsFrame(Request<R> request, Duration extra);

    /** The oldest event not yet taken, waiting up to {@code wait} for one. */
    Optional<Notification> nextEvent(Duration wait);

    @Override
    void close();
}
