package dev.blemu.junit;

import dev.blemu.client.Blemu;
import dev.blemu.client.SmbusDevice;
import dev.blemu.core.value.InputException;
import dev.blemu.protocol.ProtocolException;
import java.util.Set;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionConfigurationException;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ExtensionContext.Namespace;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolutionException;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.opentest4j.TestAbortedException;

/** What {@link WithBench} registers. It holds no state itself, so tests may run in parallel. */
public final class BlemuExtension implements BeforeEachCallback, AfterEachCallback, ParameterResolver {
    private static final Namespace NAMESPACE = Namespace.create(BlemuExtension.class);
    private static final Set<Class<?>> TYPES = Set.of(Blemu.class, SmbusDevice.class, TestBench.class);

    /** Carries a transcript into a failure's stack trace, which every IDE and build tool shows. */
    private static final class BenchTranscript extends Exception {
        private static final long serialVersionUID = 1;

        BenchTranscript(String text) {
            super(text, null, false, false);
        }
    }

    @Override
    public void beforeEach(ExtensionContext context) {
        benchOf(context);
    }

    @Override
    public void afterEach(ExtensionContext context) {
        TestBench bench = context.getStore(NAMESPACE).remove(TestBench.class, TestBench.class);
        if (bench == null) {
            return;
        }
        try {
            context.getExecutionException()
                    .filter(thrown -> !(thrown instanceof TestAbortedException))
                    .ifPresent(failure -> {
                        String text = "what happened on " + bench.name() + "\n" + bench.transcript();
                        failure.addSuppressed(new BenchTranscript(text));
                        context.publishReportEntry("blemu.transcript", text);
                    });
        } finally {
            bench.end();
        }
    }

    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
        return TYPES.contains(parameter.getParameter().getType());
    }

    @Override
    public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
        if (context.getTestMethod().isEmpty()) {
            throw new ParameterResolutionException("a bench belongs to one test, so take it in the test method or in a "
                    + "@BeforeEach method, not in "
                    + parameter.getDeclaringExecutable().getName());
        }
        TestBench bench = benchOf(context);
        Class<?> type = parameter.getParameter().getType();
        return type == TestBench.class ? bench : type == Blemu.class ? bench.client() : bench.firstDevice();
    }

    private static TestBench benchOf(ExtensionContext context) {
        TestBench made = context.getStore(NAMESPACE).get(TestBench.class, TestBench.class);
        if (made != null) {
            return made;
        }
        EmbeddedServer server = context.getRoot()
                .getStore(NAMESPACE)
                .getOrComputeIfAbsent(EmbeddedServer.class, key -> EmbeddedServer.start(), EmbeddedServer.class);
        try {
            TestBench bench = new TestBench(server.address(), BenchParams.of(context));
            context.getStore(NAMESPACE).put(TestBench.class, bench);
            return bench;
        } catch (InputException | ProtocolException e) {
            throw new ExtensionConfigurationException("@WithBench: " + e.getMessage());
        }
    }
}
