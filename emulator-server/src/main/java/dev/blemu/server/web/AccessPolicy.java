package dev.blemu.server.web;

import dev.blemu.core.value.Names;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.util.NetUtil;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Keeps other web pages away from the benches. A page elsewhere gives itself away by its {@code Origin}. One whose own
 * name has been pointed at this machine (DNS rebinding) has a matching {@code Origin}, but a foreign {@code Host}.
 *
 * @param hasToken such a server is reached under any of its machine's names, and a rebound page lacks the token
 */
record AccessPolicy(String ownHost, boolean hasToken) {
    /** The port is not compared with the server's, which a tunnel or a container changes. */
    private static final Pattern HOST = Pattern.compile("(\\[[0-9a-f:.]+]|[a-z0-9_.-]+)(:[0-9]{1,5})?");

    /** Why the request is refused, if it is. */
    Optional<String> refusal(HttpHeaders headers) {
        List<String> hosts = headers.getAll(HttpHeaderNames.HOST);
        String host = hosts.size() == 1 ? Names.fold(hosts.get(0)) : "";
        Matcher parts = HOST.matcher(host);
        if (!parts.matches() || !isOurs(parts.group(1))) {
            return Optional.of(
                    "the Host " + Names.quote(String.join(", ", hosts))
                            + " is not this server; open the dashboard by its address or as localhost, or give the server a token");
        }
        return headers.getAll(HttpHeaderNames.ORIGIN).stream()
                .filter(origin -> !List.of("http://" + host, "https://" + host).contains(Names.fold(origin)))
                .findFirst()
                .map(origin -> "the Origin " + Names.quote(origin)
                        + " is another site; only the dashboard's own page may connect");
    }

    private boolean isOurs(String name) {
        return hasToken
                || name.equals("localhost")
                || name.equalsIgnoreCase(ownHost)
                || NetUtil.isValidIpV4Address(name)
                || NetUtil.isValidIpV6Address(name);
    }
}
