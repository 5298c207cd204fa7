package dev.blemu.server.web;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.regex.Pattern;

/** One of the page's files, from the class path. */
record Asset(String contentType, ByteBuffer content) {
    /** No folder and no second dot, so a path cannot lead to another resource. */
    private static final Pattern OWN_FILE = Pattern.compile("/[a-z][a-z-]*\\.(html|js|css|svg)");

    private static final Map<String, String> TYPES =
            Map.of("html", "text/html", "js", "text/javascript", "css", "text/css", "svg", "image/svg+xml");
    private static final String UPLOT = "/META-INF/resources/webjars/uplot/" + uplotVersion() + "/dist/";
    private static final Map<String, String> ROUTES = Map.of(
            "/", "page/index.html",
            "/vendor/uplot.js", UPLOT + "uPlot.esm.js",
            "/vendor/uplot.css", UPLOT + "uPlot.min.css");

    static Optional<Asset> at(String path) throws IOException {
        String resource = OWN_FILE.matcher(path).matches() ? "page" + path : ROUTES.get(path);
        if (resource == null) {
            return Optional.empty();
        }
        String type = TYPES.get(resource.substring(resource.lastIndexOf('.') + 1)) + "; charset=utf-8";
        try (InputStream in = Asset.class.getResourceAsStream(resource)) {
            return in == null ? Optional.empty() : Optional.of(new Asset(type, ByteBuffer.wrap(in.readAllBytes())));
        }
    }

    static Asset text(String line) {
        return new Asset("text/plain; charset=utf-8", StandardCharsets.UTF_8.encode(line + "\n"));
    }

    private static String uplotVersion() {
        try (InputStream in = Asset.class.getResourceAsStream("/META-INF/maven/org.webjars.npm/uplot/pom.properties")) {
            Properties properties = new Properties();
            properties.load(requireNonNull(in, "uPlot's WebJar is not on the class path"));
            return properties.getProperty("version");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
