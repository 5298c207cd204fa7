package dev.blemu.cli.stress;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxy;
import ch.qos.logback.core.AppenderBase;
import java.util.concurrent.atomic.AtomicReference;
import org.slf4j.LoggerFactory;

/** The server survives its own bugs and logs them as errors, as Netty does a leak. This turns them into failures. */
final class ErrorLog extends AppenderBase<ILoggingEvent> {
    private final AtomicReference<ILoggingEvent> first = new AtomicReference<>();

    /** Takes the place of all other logging. */
    static ErrorLog install() {
        ErrorLog log = new ErrorLog();
        log.start();
        Logger root = (Logger) LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME);
        root.detachAndStopAllAppenders();
        root.addAppender(log);
        return log;
    }

    void check() {
        ILoggingEvent error = first.getAndSet(null);
        if (error != null) {
            throw new AssertionError(
                    error.getFormattedMessage(),
                    error.getThrowableProxy() instanceof ThrowableProxy proxy ? proxy.getThrowable() : null);
        }
    }

    @Override
    protected void append(ILoggingEvent event) {
        if (event.getLevel().isGreaterOrEqual(Level.ERROR)) {
            first.compareAndSet(null, event);
        }
    }
}
