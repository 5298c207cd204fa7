package dev.blemu.cli.exec;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.cli.Run;
import dev.blemu.testing.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Debian's own programs, unmodified. */
class DebianToolsTest {
    @RegisterExtension
    static final Stage STAGE = new Stage();

    private static final String I2C_TOOLS = """
            set -e
            i2cdetect -l | tr -s '\\t ' ' '
            i2cdetect -y 1 | grep -o ' 2c '
            i2cget -y 1 0x2c 0x03
            i2cset -y 1 0x2c 0x00 0x42
            i2cdump -y -r 0-3 1 0x2c b | grep -o '42 00 00 80'
            i2ctransfer -y 1 w2@0x2c 0x01 0x05 w1 0x01 r1
            sleep 0.01
            i2cget -y 1 0x2c 0x02
            """;

    private static final String I2C_OUTPUT = "i2c-1 i2c blemu I2C adapter\n 2c \n0x80\n42 00 00 80\n0x05\n0x08\n";

    private static final String GPIO_TOOLS = """
            set -e
            gpiodetect
            gpioinfo | grep -c -e '"EN"' -e '"FAULT"'
            gpioset gpiochip0 0=1
            sleep 0.1
            gpioget gpiochip0 4
            gpiomon --num-events=2 --format='%e at %s' gpiochip0 4
            """;

    private static final String GPIO_OUTPUT = "gpiochip0 [blemu] (5 lines)\n2\n1\n0 at 12\n1 at 13\n";
    private static final String OPEN_STRING = "led-open string=2 after=2s for=1s";

    private static final String SMBUS = """
            /usr/bin/python3 - <<'END'
            import smbus, smbus2, periphery
            print(hex(smbus.SMBus(1).read_byte_data(0x2c, 3)))
            with smbus2.SMBus(1) as bus:
                bus.write_byte_data(0x2c, 0, 7)
                read = smbus2.i2c_msg.read(0x2c, 1)
                bus.i2c_rdwr(smbus2.i2c_msg.write(0x2c, [0]), read)
                print(list(read))
                try:
                    bus.read_byte(0x2d)
                except OSError as error:
                    print(error.errno)
            messages = [periphery.I2C.Message([3]), periphery.I2C.Message([0], read=True)]
            periphery.I2C("/dev/i2c-1").transfer(0x2c, messages)
            print(messages[1].data)
            END
            """;

    private static final String SMBUS_OUTPUT = "0x80\n[7]\n6\n[128]\n";

    @Test
    void theI2cToolsWork() throws IOException {
        Tools.need("i2cget");
        assertThat(STAGE.shell(I2C_TOOLS).out()).isEqualTo(I2C_OUTPUT);
    }

    @Test
    void theGpioToolsWork() throws IOException {
        Tools.need("gpiomon");
        assertThat(STAGE.shell(GPIO_TOOLS, "--board", "lt3596", "--inject", OPEN_STRING)
                        .out())
                .isEqualTo(GPIO_OUTPUT);
    }

    @Test
    void pythonsI2cModulesWork() throws IOException {
        needPython();
        assertThat(STAGE.shell(SMBUS).out()).isEqualTo(SMBUS_OUTPUT);
    }

    @Test
    void peripheryDimsByPwmAndWaitsForAnEdge() throws IOException {
        needPython();
        String script = STAGE.write(
                "dimmed.blemu", "board lt3596\ninject " + OPEN_STRING + "\nexpect get string1.current == 30mA +- 2%\n");
        Run run = STAGE.shell("""
                /usr/bin/python3 - <<'END'
                import periphery, time
                enable = periphery.GPIO("/dev/gpiochip0", "EN", "high")
                time.sleep(0.1)
                fault = periphery.GPIO("/dev/gpiochip0", "FAULT", "in", edge="falling")
                print(fault.poll(1), fault.poll(60), fault.read_event().edge, fault.read())
                pwm = periphery.PWM(0, 0)
                pwm.frequency = 1000
                pwm.duty_cycle = 0.3
                pwm.enable()
                time.sleep(2)
                END
                """, "--script", script);

        assertThat(run).isEqualTo(new Run(0, "False True falling False\n", ""));
    }

    @Test
    void shellsAndCoreutilsDriveThePwmFiles() throws IOException {
        String script = STAGE.write("half.blemu", "write control 0x03\nexpect get duty == 50% +- 1% within 1s\n");
        Run run = STAGE.shell("""
                echo /dev/i2c-1* /sys/class/pwm/*
                stat -c %F /dev/gpiochip0
                cd /sys/class/pwm/pwmchip0
                echo 0 > export
                /bin/echo 100000 > pwm0/period
                echo 200000 2>/dev/null > pwm0/duty_cycle || echo refused
                echo 50000 | tee pwm0/duty_cycle
                sh -c 'printf 1 > pwm0/enable'
                cat pwm0/period pwm0/enable
                """, "--script", script);

        assertThat(run.status()).as(run.err()).isZero();
        assertThat(run.out())
                .contains("/dev/i2c-1")
                .endsWith("/sys/class/pwm/pwmchip0\ncharacter special file\nrefused\n50000\n100000\n1\n");
    }

    @ParameterizedTest
    @CsvSource({
        "generic, No such device or address, Input/output error",
        "eremoteio, Remote I/O error, Remote I/O error",
        "EIO, Input/output error, Input/output error"
    })
    void theAdapterPicksTheErrnoOfANack(String adapter, String ofAddress, String ofData) throws IOException {
        Tools.need("i2ctransfer");
        Run run =
                STAGE.shell("i2ctransfer -y 7 r1@0x2d; i2ctransfer -y 7 w1@0x2c 9", "--adapter", adapter, "--bus", "7");

        assertThat(run.out().lines().map(line -> line.replaceFirst(".*: ", ""))).containsExactly(ofAddress, ofData);
    }

    @Test
    void anSmbusOnlyAdapterRefusesPlainI2c() throws IOException {
        Tools.need("i2ctransfer");
        Run run = STAGE.shell(
                "i2cdetect -l; i2cget -y 1 0x2c 3; i2ctransfer -y 1 r1@0x2c; head -c 1 /dev/i2c-1",
                "--adapter",
                "smbus");

        assertThat(run.out())
                .contains("SMBus adapter", "0x80", "does not have I2C transfers capability", "Operation not supported");
    }

    /** Root starts blemu as nobody, from a copy that nobody can read but not write, at a path with a blank in it. */
    @Test
    @Timeout(180)
    void theyAllWorkForAnOrdinaryUser() throws IOException {
        Stream.of("i2cget", "gpiomon", "setpriv").forEach(Tools::need);
        needPython();
        Path copy = Files.createDirectory(STAGE.file("read only"));
        List<String> copying = new ArrayList<>(List.of(
                "sh",
                "-c",
                "n=0; for p; do n=$((n+1)); [ ! -e \"$p\" ] || cp -r \"$p\" $n.jar; done; chmod -R a+rX ..",
                "sh"));
        copying.addAll(List.of(System.getProperty("java.class.path").split(":", -1)));
        assertThat(Stage.finish(new ProcessBuilder(copying)
                                .directory(copy.toFile())
                                .start())
                        .status())
                .isZero();
        String classPath = IntStream.rangeClosed(1, copying.size())
                .mapToObj(index -> copy.resolve(index + ".jar").toString())
                .collect(Collectors.joining(":"));

        assertThat(asOrdinaryUser(classPath, I2C_TOOLS + SMBUS)).isEqualTo(new Run(0, I2C_OUTPUT + SMBUS_OUTPUT, ""));
        assertThat(asOrdinaryUser(classPath, GPIO_TOOLS, "--board", "lt3596", "--inject", OPEN_STRING))
                .isEqualTo(new Run(0, GPIO_OUTPUT, ""));
    }

    private static Run asOrdinaryUser(String classPath, String script, String... options) throws IOException {
        ProcessBuilder builder = Run.process("exec", "--timeout", "50s");
        builder.command().set(builder.command().indexOf("-cp") + 1, classPath);
        builder.command().addAll(List.of(options));
        builder.command().addAll(List.of("bash", "-c", "test $UID != 0 || exit\n" + script));
        builder.environment().put("PATH", "/usr/bin:/bin:/usr/sbin");
        if (System.getProperty("user.name").equals("root")) {
            builder.command().addAll(0, List.of("setpriv", "--reuid=65534", "--regid=65534", "--clear-groups"));
        }
        return Stage.finish(builder.directory(STAGE.file("").toFile()).start());
    }

    private static void needPython() {
        Stream.of("smbus2", "periphery")
                .forEach(module -> Tools.need(
                        Files.exists(Path.of("/usr/lib/python3/dist-packages", module)), "python3-" + module));
    }
}
