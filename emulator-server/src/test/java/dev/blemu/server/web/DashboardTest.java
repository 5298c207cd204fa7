package dev.blemu.server.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.blemu.protocol.SessionRequest.CreateBench;
import dev.blemu.protocol.contract.Messages;
import dev.blemu.server.Server;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** The page in a real browser, against a real server. */
class DashboardTest {
    private static final String FAULT_REGISTER = "[data-register=fault] input";
    private static Browser browser;

    private Server server;
    private InetSocketAddress web;

    @BeforeAll
    static void startBrowser() {
        browser = new Browser();
    }

    @AfterAll
    static void stopBrowser() {
        if (browser != null) {
            browser.close();
        }
    }

    @AfterEach
    void thePageHasReportedNoError() {
        browser.open("about:blank");
        server.close();
        assertThat(browser.errors()).allMatch(error -> error.contains("WebSocket connection to"));
    }

    @Test
    void theMax17061LightsUpAndAShortShowsInTheRegisterAndTheString() throws IOException {
        open(Messages.bench("clock", "realtime"), Optional.empty());
        browser.sees(FAULT_REGISTER, "0x00");
        assertThat(glow(3)).isZero();

        browser.click("[data-field=PWM_MD]");
        browser.sees("[data-register=control] input", "0x04");
        browser.click("[data-field=BL_CTL]");
        browser.sees(FAULT_REGISTER, "0x08");
        browser.sees(string(3), "25.0 mA");
        assertThat(glow(3)).isCloseTo(1, within(0.01));
        browser.sees("#log", "control ← 0x05 PWM_MD BL_CTL");

        browser.press("#faults [name=string]", "3");
        browser.press("#faults [name=leds]", "2");
        browser.click("#faults [value=led-short]");
        browser.sees(FAULT_REGISTER, "0x18");
        browser.sees(string(3), "short", "disabled", "\n0.0 mA");
        browser.counts(string(3) + " .bridged", 2);
        browser.counts("[data-field='1_CH_SD'].set", 1);
        assertThat(glow(3)).isZero();
        browser.sees(string(4), "25.0 mA");

        browser.click("#scope-modes [value=start-up]");
        // At the end of the start-up, string 3 was still whole.
        browser.sees("#scope [title='string3.current']", "25.0");
        browser.click("#scope-modes [value=live]");
        browser.sees("#scope [title='string3.current']", "0.0");
    }

    @Test
    void theLt3596LightsUpAndAnOpenStringPullsItsFaultPinLow() throws IOException {
        open(Messages.bench("board", "lt3596", "clock", "realtime"), Optional.empty());
        browser.enter("input[aria-label=EN]", "high");
        browser.sees(string(2), "100 mA");
        browser.sees("[data-signal=FAULT] .reading", "3.300 V");
        browser.counts("#registers-card[hidden]", 1);

        browser.press("#faults [name=string]", "2");
        browser.click("#faults [value=led-open]");
        browser.sees(string(2), "open", "\n0.0 mA");
        assertThat(glow(2)).isZero();
        browser.sees("[data-signal=FAULT] .reading", " mV");

        browser.click("#faults .injected button");
        browser.sees(string(2), "100 mA");
    }

    @Test
    void aManualBenchIsSteppedRunAndPausedByKeyboard() throws IOException {
        open(Messages.bench(), Optional.empty());
        browser.enter("[data-register=control] input", "0x05");
        browser.sees("#time", "0.000 290 s");
        browser.press("#step", Keys.ENTER, "s");
        browser.sees("#time", "0.002 290 s");
        browser.press("#step", "r");
        browser.sees(".state", "running");
        browser.press("#run", Keys.SPACE);
        browser.sees("#run", "Run");
        browser.press("[data-field=BRT] input", Keys.HOME, Keys.ARROW_RIGHT);
        browser.sees("[data-register=brightness] input", "0x01");
    }

    @Test
    void usersTextStaysTextAndWarningsAreInTheLog() throws IOException {
        String markup = "<img src=x>";
        open(Messages.bench(), Optional.empty());
        browser.enter("input[aria-label=PWMI]", markup);
        browser.sees("#notice", "PWMI cannot be", markup);
        browser.counts("img", 1);
        browser.enter("input[aria-label=IN]", "30V");
        browser.sees("#log .warning-row", "absolute maximum");
    }

    @Test
    void thePickerShowsEveryBoardAndSaysWhenABenchHasEnded() throws IOException, InterruptedException {
        open(Messages.bench(), Optional.empty());
        try (Page client = new Page(web)) {
            List<String> boards = client.result("hello").texts("boards");
            for (String board : boards) {
                client.result("bench.create", "name", board, "board", board);
            }
            for (String board : boards) {
                browser.click("#bench [value=" + board + "]");
                browser.sees("#board", board + " ·");
            }
        }
        browser.sees("#banner", "has ended");
        // The shorter list moves the button beside it.
        browser.sees("#bench", "(ended)");
        browser.click("#new-bench");
        browser.press("#create [name=board]", "max1578");
        browser.enter("#create [name=name]", "mine");
        browser.sees("#board", "max1578");
    }

    @Test
    void itAsksForTheTokenOnceAndReconnectsByItself() throws IOException {
        open(Messages.bench(), Optional.of("sesame"));
        browser.enter("#token", "barley");
        browser.sees("#unlock", "That token is wrong");
        browser.enter("#token", "sesame");
        browser.sees("#board", "max17061-8x10");

        server.close();
        browser.sees("#link", "reconnecting");
        server = new Server("127.0.0.1", 0, Messages.bench("board", "max8595x"), Optional.of("sesame"));
        server.serveDashboard(web.getPort());
        browser.sees("#board", "max8595x");
    }

    private void open(CreateBench bench, Optional<String> token) throws IOException {
        server = new Server("127.0.0.1", 0, bench, token);
        web = server.serveDashboard(0);
        browser.open("http://" + Server.hostAndPort(web));
        browser.counts(token.isPresent() ? "#unlock[open]" : "main:not([inert])", 1);
    }

    private static String string(int number) {
        return "[data-string='" + number + "']";
    }

    private static double glow(int number) {
        return browser.number(
                "Number(document.querySelector(\"" + string(number) + "\").style.getPropertyValue('--glow'))");
    }
}
