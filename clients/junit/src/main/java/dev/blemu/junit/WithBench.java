package dev.blemu.junit;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Gives each test a new bench on an embedded server. Test methods, and {@code @BeforeEach} and {@code @AfterEach}
 * methods, may then take a {@link dev.blemu.client.Blemu}, an {@link dev.blemu.client.SmbusDevice} or a {@link TestBench}.
 *
 * <p>It goes on a class or a method. Each setting comes from the nearest annotation that gives it.
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
@ExtendWith(BlemuExtension.class)
public @interface WithBench {
    /** A built-in board, or a board file's path from the working folder. By default, {@code max17061-8x10}. */
    String board() default "";

    /** {@code manual}, the default, or {@code realtime} for a driver that really sleeps. */
    String clock() default "";

    /** {@code min}, {@code typ}, {@code max}, or {@code random} for a part drawn from {@link #seed}. */
    String corner() default "";

    /** Each is {@code NAME=VALUE}. */
    String[] readings() default {};

    /** For the random corner, and for faults that have a probability. 0 counts as not given, and is the default. */
    long seed() default 0;
}
