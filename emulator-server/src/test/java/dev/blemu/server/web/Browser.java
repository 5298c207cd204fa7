package dev.blemu.server.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.blemu.testing.Tools;
import java.io.File;
import java.time.Duration;
import java.util.List;
import java.util.logging.Level;
import org.awaitility.core.ThrowingRunnable;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** Headless Chromium. Each step waits for the page, which redraws itself all the time. */
final class Browser implements AutoCloseable {
    /** Selenium warns that it lacks this Chromium's DevTools protocol, which no test uses. */
    private static final java.util.logging.Logger SELENIUM_LOG =
            java.util.logging.Logger.getLogger("org.openqa.selenium");

    private final ChromeDriver driver;

    Browser() {
        SELENIUM_LOG.setLevel(Level.SEVERE);
        ChromeOptions options = new ChromeOptions()
                .setBinary(Tools.need("chromium"))
                .addArguments(
                        "--headless",
                        "--window-size=1440,1100",
                        "--disable-gpu",
                        "--disable-dev-shm-usage",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--no-proxy-server",
                        // No name resolves, so the page must do with what the server has.
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        // With the driver's path given, Selenium downloads nothing.
        driver = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(new File(Tools.need("chromedriver")))
                        .build(),
                options);
    }

    void open(String url) {
        driver.get(url);
    }

    void click(String selector) {
        eventually(() -> find(selector).click());
    }

    void press(String selector, CharSequence... keys) {
        eventually(() -> find(selector).sendKeys(keys));
    }

    /** Replaces the text in a box, and presses Enter. */
    void enter(String selector, String text) {
        press(selector, Keys.chord(Keys.CONTROL, "a"), text, Keys.ENTER);
    }

    /** Waits for an element's visible text, or a box's value, to hold each of {@code parts}. */
    void sees(String selector, String... parts) {
        eventually(() -> {
            WebElement found = find(selector);
            assertThat(found.getTagName().equals("input") ? found.getDomProperty("value") : found.getText())
                    .as(selector)
                    .contains(parts);
        });
    }

    void counts(String selector, int expected) {
        eventually(() -> assertThat(driver.findElements(By.cssSelector(selector)))
                .as(selector)
                .hasSize(expected));
    }

    double number(String script) {
        return ((Number) driver.executeScript("return " + script)).doubleValue();
    }

    /** What the page has put on its console as an error since the last call: exceptions, and loads that failed. */
    List<String> errors() {
        return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
                .filter(entry -> entry.getLevel().equals(Level.SEVERE))
                .map(LogEntry::getMessage)
                .toList();
    }

    private static void eventually(ThrowingRunnable step) {
        await().atMost(Duration.ofSeconds(40))
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(30))
                .ignoreExceptionsInstanceOf(WebDriverException.class)
                .untilAsserted(step);
    }

    @Override
    public void close() {
        driver.quit();
    }

    private WebElement find(String selector) {
        return driver.findElement(By.cssSelector(selector));
    }
}
