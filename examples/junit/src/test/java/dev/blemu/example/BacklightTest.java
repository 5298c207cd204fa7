package dev.blemu.example;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.blemu.client.Blemu;
import dev.blemu.client.SmbusDevice;
import dev.blemu.junit.TestBench;
import dev.blemu.junit.WithBench;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@WithBench
class BacklightTest {
    /** The driver's sleeps move the bench's clock, and take no time. */
    private record Emulated(Blemu blemu, SmbusDevice chip) implements Backlight.Hardware {
        @Override
        public int read(int register) {
            return chip.readByteData(register);
        }

        @Override
        public void write(int register, int value) {
            chip.writeByteData(register, value);
        }

        @Override
        public void sleep(Duration time) {
            blemu.advance(time);
        }
    }

    private Backlight backlight;

    @BeforeEach
    void turnOn(Blemu blemu, SmbusDevice chip) {
        backlight = new Backlight(new Emulated(blemu, chip));
        assertTrue(backlight.turnOn());
    }

    @AfterEach
    void theDriverMadeNoMistake(TestBench bench) {
        assertEquals(List.of(), bench.warnings());
    }

    @ParameterizedTest
    @ValueSource(ints = {25, 50, 100})
    void dimmingSetsTheDuty(int percent, Blemu blemu) {
        backlight.dim(percent);
        blemu.advance(Duration.ofMillis(10));
        assertEquals(percent / 100.0, blemu.get("duty"), 0.005);
    }

    @Test
    @WithBench(board = "max17061-4x10", corner = "max")
    void anOpenStringIsNoticed(Blemu blemu) {
        assertFalse(backlight.hasLostAString());
        blemu.inject("led-open", Map.of("string", 3));
        blemu.advance(Duration.ofMillis(10));
        assertTrue(backlight.hasLostAString());
    }

    @Test
    void theBacklightStartsAgainOnlyOnceAShortIsRepaired(Blemu blemu) {
        int fault = blemu.inject("inductor-short");
        assertFalse(backlight.turnOn());
        blemu.clear(fault);
        assertTrue(backlight.turnOn());
    }
}
