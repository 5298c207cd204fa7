package dev.blemu.junit;

import dev.blemu.server.Server;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.slf4j.LoggerFactory;

/** The one server of a test run, which JUnit closes when the run ends. */
@SuppressWarnings("deprecation") // Before 5.13, JUnit closes only a CloseableResource.
final class EmbeddedServer implements AutoCloseable, ExtensionContext.Store.CloseableResource {
    private static final String SLF4J_VERBOSITY = "slf4j.internal.verbosity";

    private final Server server;

    private EmbeddedServer(Server server) {
        this.server = server;
    }

    static EmbeddedServer start() {
        startLoggingQuietly();
        try {
            return new EmbeddedServer(Server.onLoopback());
        } catch (IOException e) {
            throw new UncheckedIOException(e.getMessage(), e);
        }
    }

    InetSocketAddress address() {
        return server.address();
    }

    @Override
    public void close() {
        server.close();
    }

    /** SLF4J complains when it has no back end, which a project that got it only through blemu did not ask to hear. */
    private static void startLoggingQuietly() {
        boolean hasBackEnd = Stream.of(
                        "META-INF/services/org.slf4j.spi.SLF4JServiceProvider",
                        "org/slf4j/impl/StaticLoggerBinder.class")
                .anyMatch(name -> LoggerFactory.class.getClassLoader().getResource(name) != null);
        if (hasBackEnd || System.getProperty(SLF4J_VERBOSITY) != null) {
            return;
        }
        System.setProperty(SLF4J_VERBOSITY, "ERROR");
        try {
            LoggerFactory.getILoggerFactory();
        } finally {
            System.clearProperty(SLF4J_VERBOSITY);
        }
    }
}
