package dev.blemu.cli.suite;

import dev.blemu.cli.script.Line;
import dev.blemu.core.value.Names;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** Writes results as the JUnit XML that CI services read. */
public final class JunitReport {
    private final XMLStreamWriter xml;

    private JunitReport(XMLStreamWriter xml) {
        this.xml = xml;
    }

    public static String of(String suite, List<TestResult> results) {
        StringWriter text = new StringWriter();
        try {
            new JunitReport(XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text)).write(suite, results);
        } catch (XMLStreamException e) {
            throw new IllegalStateException("writing to memory failed", e);
        }
        return text + "\n";
    }

    /** Whether a file that starts with this text is such a report. */
    static boolean isOne(String head) {
        return head.startsWith("<?xml") && head.contains("<testsuites name=\"blemu");
    }

    private void write(String suite, List<TestResult> results) throws XMLStreamException {
        xml.writeStartDocument("UTF-8", "1.0");
        for (String element : List.of("testsuites", "testsuite")) {
            start(element, "name", suite);
            xml.writeAttribute("tests", String.valueOf(results.size()));
            xml.writeAttribute("failures", count(results, TestResult.Verdict.FAIL));
            xml.writeAttribute("errors", count(results, TestResult.Verdict.ERROR));
            xml.writeAttribute(
                    "time", seconds(results.stream().map(TestResult::took).reduce(Duration.ZERO, Duration::plus)));
        }
        for (TestResult result : results) {
            testCase(suite, result);
        }
        xml.writeCharacters("\n");
        xml.writeEndDocument();
        xml.close();
    }

    private void testCase(String suite, TestResult result) throws XMLStreamException {
        start("testcase", "name", result.name());
        xml.writeAttribute("classname", suite);
        xml.writeAttribute("file", legal(result.line().map(Line::file).orElse(result.group())));
        if (result.line().isPresent()) {
            xml.writeAttribute("line", String.valueOf(result.line().get().number()));
        }
        xml.writeAttribute("time", seconds(result.took()));
        if (result.verdict() != TestResult.Verdict.PASS) {
            start(result.verdict() == TestResult.Verdict.FAIL ? "failure" : "error", "message", result.summary());
            xml.writeCharacters(legal(result.report()));
            xml.writeEndElement();
        }
        text("system-out", result.transcript());
        text("system-err", String.join("\n", result.warnings()));
        xml.writeCharacters("\n");
        xml.writeEndElement();
    }

    private void text(String element, String content) throws XMLStreamException {
        if (!content.isEmpty()) {
            xml.writeCharacters("\n");
            xml.writeStartElement(element);
            xml.writeCharacters(legal(content));
            xml.writeEndElement();
        }
    }

    private void start(String element, String attribute, String value) throws XMLStreamException {
        xml.writeCharacters("\n");
        xml.writeStartElement(element);
        xml.writeAttribute(attribute, legal(value));
    }

    /** XML has no way to hold most control characters. */
    private static String legal(String text) {
        return text.lines().map(Names::printable).collect(Collectors.joining("\n"));
    }

    private static String count(List<TestResult> results, TestResult.Verdict verdict) {
        return String.valueOf(
                results.stream().filter(result -> result.verdict() == verdict).count());
    }

    private static String seconds(Duration duration) {
        return BigDecimal.valueOf(duration.toMillis(), 3).toPlainString();
    }
}
