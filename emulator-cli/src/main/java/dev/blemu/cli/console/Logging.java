package dev.blemu.cli.console;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.Configurator;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.ConsoleAppender;
import ch.qos.logback.core.LayoutBase;
import ch.qos.logback.core.encoder.LayoutWrappingEncoder;
import ch.qos.logback.core.spi.ContextAwareBase;
import dev.blemu.core.value.Names;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends the log to standard error. Logback finds this as a service, which spares it the time to parse XML. */
public final class Logging extends ContextAwareBase implements Configurator {
    /** Only {@code serve} logs more than bugs: the other commands report on the bench themselves. */
    public static void enable(boolean verbose) {
        ((LoggerContext) LoggerFactory.getILoggerFactory())
                .getLogger("dev.blemu")
                .setLevel(verbose ? Level.DEBUG : Level.INFO);
    }

    @Override
    public ExecutionStatus configure(LoggerContext loggers) {
        LayoutWrappingEncoder<ILoggingEvent> encoder = new LayoutWrappingEncoder<>();
        encoder.setCharset(StandardCharsets.UTF_8);
        encoder.setLayout(new LayoutBase<>() {
            @Override
            public String doLayout(ILoggingEvent event) {
                if (Shutdown.isUnderWay() && !event.getLoggerName().startsWith("dev.blemu")) {
                    // Netty complains of connections that come while it is being closed.
                    return "";
                }
                String trace =
                        event.getThrowableProxy() == null ? "" : ThrowableProxyUtil.asString(event.getThrowableProxy());
                return Instant.ofEpochMilli(event.getTimeStamp()) + " " + event.getLevel() + " "
                        + Names.printable(event.getFormattedMessage()) + "\n" + trace;
            }
        });
        ConsoleAppender<ILoggingEvent> appender = new ConsoleAppender<>();
        appender.setContext(loggers);
        appender.setTarget("System.err");
        appender.setEncoder(encoder);
        appender.start();
        loggers.getLogger(Logger.ROOT_LOGGER_NAME).addAppender(appender);
        loggers.getLogger(Logger.ROOT_LOGGER_NAME).setLevel(Level.ERROR);
        return ExecutionStatus.DO_NOT_INVOKE_NEXT_IF_ANY;
    }
}
