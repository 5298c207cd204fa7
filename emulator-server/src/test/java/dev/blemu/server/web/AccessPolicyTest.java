package dev.blemu.server.web;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.HttpHeaders;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AccessPolicyTest {
    @ParameterizedTest
    @CsvSource({
        "127.0.0.1:17062,",
        "127.0.0.1:17062, http://127.0.0.1:17062",
        "LocalHost:8080, http://localhost:8080",
        "[::1]:17062, http://[::1]:17062",
        "localhost, https://localhost",
        "bench.test:17062, http://bench.test:17062"
    })
    void theServersOwnPageGetsInThroughAnyPort(String host, String origin) {
        assertThat(new AccessPolicy("bench.test", false).refusal(headers(host, origin)))
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"other.test:17062", "localhost.other.test", "127.0.0.1.other.test", "localhost@other.test", ""})
    void aForeignHostIsRefusedEvenWithAMatchingOrigin(String host) {
        assertThat(new AccessPolicy("127.0.0.1", false)
                        .refusal(headers(host, "http://" + host))
                        .orElseThrow())
                .contains("Host");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "http://other.test",
                "null",
                "",
                "http://localhost:3000",
                "http://localhost:17062.other.test",
                "file://"
            })
    void aForeignOriginIsRefusedWithOrWithoutAToken(String origin) {
        for (boolean hasToken : List.of(false, true)) {
            assertThat(new AccessPolicy("127.0.0.1", hasToken)
                            .refusal(headers("localhost:17062", origin))
                            .orElseThrow())
                    .contains("Origin");
        }
    }

    @Test
    void aServerWithATokenAnswersToAnyOfItsNames() {
        assertThat(new AccessPolicy("0.0.0.0", true).refusal(headers("ci.test:17062", "http://ci.test:17062")))
                .isEmpty();
    }

    @Test
    void aRequestNeedsExactlyOneHost() {
        AccessPolicy gate = new AccessPolicy("127.0.0.1", false);
        assertThat(gate.refusal(new DefaultHttpHeaders())).isPresent();
        assertThat(gate.refusal(headers("localhost", null).add("host", "other.test")))
                .isPresent();
    }

    private static HttpHeaders headers(String host, String origin) {
        HttpHeaders headers = new DefaultHttpHeaders().add("host", host);
        return origin == null ? headers : headers.add("origin", origin);
    }
}
