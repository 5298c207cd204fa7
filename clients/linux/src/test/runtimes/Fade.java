import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.OutputStream;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** See fade.c. Java has no ioctl, so with-chip.py opens the bus as standard input. A scheduler's thread fades. */
final class Fade {
    private Fade() {}

    public static void main(String[] arguments) throws Exception {
        OutputStream bus = new FileOutputStream(FileDescriptor.in);
        ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
        long start = System.nanoTime();
        bus.write(new byte[] {1, 5});
        for (int level = 5; level <= 250; level += 5) {
            byte[] write = {0, (byte) level};
            timer.schedule(
                            () -> {
                                bus.write(write);
                                return write;
                            },
                            100,
                            TimeUnit.MILLISECONDS)
                    .get(1, TimeUnit.SECONDS);
        }
        timer.shutdown();
        bus.write(2);
        int fault = new FileInputStream(FileDescriptor.in).read();
        System.out.println(
                "fault " + fault + " after " + TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - start) + " s");
    }
}
