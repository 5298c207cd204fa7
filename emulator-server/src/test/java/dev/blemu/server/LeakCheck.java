package dev.blemu.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.ByteBufUtil;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import net.jqwik.api.lifecycle.AfterContainerHook;
import net.jqwik.api.lifecycle.ContainerLifecycleContext;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * Fails a test class that leaked a Netty buffer, which Netty itself only logs. JUnit finds it by itself; a class with
 * jqwik properties names it in {@code @AddLifecycleHook}.
 */
public final class LeakCheck implements AfterAllCallback, AfterContainerHook {
    private static final List<String> LEAKS = new CopyOnWriteArrayList<>();

    static {
        ByteBufUtil.setLeakListener((type, records) -> LEAKS.add(type + records));
    }

    @Override
    public void afterAll(ExtensionContext context) throws InterruptedException {
        check();
    }

    @Override
    public void afterContainer(ContainerLifecycleContext context) throws InterruptedException {
        check();
    }

    static void check() throws InterruptedException {
        // Netty sees a leak once the buffer has been collected, and reports it at the next allocation.
        // The second round starts only after the first one's references have all been queued.
        for (int round = 0; round < 2; round++) {
            ReferenceQueue<Object> queue = new ReferenceQueue<>();
            Reference<Object> marker = new WeakReference<>(new Object(), queue);
            System.gc();
            assertThat(queue.remove()).isSameAs(marker);
        }
        ByteBufAllocator.DEFAULT.buffer(1).release();
        List<String> leaks = List.copyOf(LEAKS);
        LEAKS.clear();
        assertThat(leaks).as("leaked buffers").isEmpty();
    }
}
