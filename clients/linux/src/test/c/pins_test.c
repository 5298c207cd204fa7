/* GPIO and PWM on the LT3596's board. The errors are those of Linux's gpiolib-cdev.c and pwm/sysfs.c. */
#include "check.h"

#include <glob.h>
#include <linux/gpio.h>

#define PIN_TEST(name) TEST("lt3596", name)
#define V2(flag) GPIO_V2_LINE_FLAG_##flag
#define BOTH_EDGES (V2(INPUT) | V2(EDGE_RISING) | V2(EDGE_FALLING))
#define PWM "/sys/class/pwm/pwmchip0/"

enum { EN, PWM1, PWM2, PWM3, FAULT, LINES };

static int open_chip(void) { return open("/dev/gpiochip0", O_RDONLY); }

static int request(uint32_t offset, uint64_t flags, uint32_t debounce_us) {
    struct gpio_v2_line_request line = {.offsets = {offset}, .consumer = "test", .config.flags = flags, .num_lines = 1};
    line.config.num_attrs = debounce_us > 0;
    if (debounce_us) {
        line.config.attrs[0].attr.id = GPIO_V2_LINE_ATTR_ID_DEBOUNCE;
        line.config.attrs[0].attr.debounce_period_us = debounce_us;
        line.config.attrs[0].mask = 1;
    }
    return ioctl(open_chip(), GPIO_V2_GET_LINE_IOCTL, &line) < 0 ? -1 : line.fd;
}

static int set(int line, uint64_t value) { return ioctl(line, GPIO_V2_LINE_SET_VALUES_IOCTL, &(struct gpio_v2_line_values){value, 1}); }

static int get(int line) {
    struct gpio_v2_line_values values = {0, 1};
    return ioctl(line, GPIO_V2_LINE_GET_VALUES_IOCTL, &values) < 0 ? -1 : (int)values.bits;
}

static void light_up(void) {
    EQUAL(set(request(EN, V2(OUTPUT), 0), 1), 0);
    usleep(20000);
    CHECK(probe("light") > 0.95);
}

PIN_TEST(lines_are_named_after_the_pins) {
    struct gpiochip_info chip;
    struct gpioline_info old = {.line_offset = EN};
    struct gpio_v2_line_info info = {.offset = FAULT};
    glob_t found;
    EQUAL(glob("/dev/gpiochip[0]", 0, NULL, &found), 0);
    globfree(&found);
    int fd = open_chip();
    EQUAL(ioctl(fd, GPIO_GET_CHIPINFO_IOCTL, &chip), 0);
    EQUAL(chip.lines, LINES);
    CHECK(ioctl(fd, GPIO_GET_LINEINFO_IOCTL, &old) == 0 && strcmp(old.name, "EN") == 0);
    CHECK(ioctl(fd, GPIO_V2_GET_LINEINFO_IOCTL, &info) == 0 && strcmp(info.name, "FAULT") == 0);
    info.offset = LINES;
    FAILS(ioctl(fd, GPIO_V2_GET_LINEINFO_IOCTL, &info), EINVAL);
    char *subsystem = realpath("/sys/dev/char/120:0/subsystem", NULL);
    CHECK(subsystem && strcmp(subsystem, "/sys/bus/gpio") == 0);
    free(subsystem);
}

PIN_TEST(an_output_drives_its_pin_and_keeps_it_after_release) {
    int line = request(EN, V2(OUTPUT) | V2(ACTIVE_LOW), 0);
    CHECK(probe("EN") > 3);
    EQUAL(get(line), 0);
    EQUAL(set(line, 1), 0);
    CHECK(probe("EN") == 0);
    close(line);
    struct gpiohandle_request old = {.lineoffsets = {PWM2, EN}, .flags = GPIOHANDLE_REQUEST_OUTPUT, .default_values = {0, 1}, .lines = 2};
    EQUAL(ioctl(open_chip(), GPIO_GET_LINEHANDLE_IOCTL, &old), 0);
    CHECK(probe("EN") > 3 && probe("PWM2") == 0);
    EQUAL(ioctl(old.fd, GPIOHANDLE_SET_LINE_VALUES_IOCTL, &(struct gpiohandle_data){{1, 1}}), 0);
    close(old.fd);
    EQUAL(get(request(PWM2, 0, 0)), 1);
    CHECK(probe("PWM2") > 3);
}

PIN_TEST(bad_requests_get_the_kernels_errors) {
    FAILS(request(LINES, V2(INPUT), 0), EINVAL);
    FAILS(request(EN, V2(INPUT) | V2(OUTPUT), 0), EINVAL);
    FAILS(request(EN, V2(OUTPUT) | V2(EDGE_RISING), 0), EINVAL);
    FAILS(request(EN, V2(INPUT) | V2(OPEN_DRAIN), 0), EINVAL);
    FAILS(request(EN, V2(BIAS_PULL_UP), 0), EINVAL);
    FAILS(request(EN, V2(OUTPUT), 10), EINVAL);
    FAILS(request(EN, (uint64_t)1 << 40, 0), EINVAL);
    FAILS(ioctl(open_chip(), GPIO_GET_LINEHANDLE_IOCTL, &(struct gpiohandle_request){.lines = 2}), EBUSY);
    FAILS(ioctl(open_chip(), GPIO_GET_LINEEVENT_IOCTL, &(struct gpioevent_request){.handleflags = GPIOHANDLE_REQUEST_OUTPUT}), EINVAL);
    int line = request(FAULT, V2(INPUT), 0);
    FAILS(set(line, 1), EPERM);
    FAILS(ioctl(line, GPIO_V2_LINE_GET_VALUES_IOCTL, &(struct gpio_v2_line_values){0, 2}), EINVAL);
    FAILS(read(line, &(char){0}, 1), EINVAL);
}

PIN_TEST(a_line_is_busy_until_its_last_descriptor_is_gone) {
    struct gpio_v2_line_info_changed changes[3];
    int chip = open_chip();
    EQUAL(ioctl(chip, GPIO_V2_GET_LINEINFO_WATCH_IOCTL, &(struct gpio_v2_line_info){.offset = FAULT}), 0);
    int line = request(FAULT, V2(INPUT), 0);
    pid_t child = fork();
    if (child == 0) _exit(pause());
    close(line);
    FAILS(request(FAULT, V2(INPUT), 0), EBUSY);
    kill(child, SIGKILL);
    waitpid(child, NULL, 0);
    EQUAL(read(chip, changes, sizeof changes), 2 * sizeof *changes);
    CHECK(changes[0].event_type == GPIO_V2_LINE_CHANGED_REQUESTED && strcmp(changes[0].info.consumer, "test") == 0);
    EQUAL(changes[1].event_type, GPIO_V2_LINE_CHANGED_RELEASED);
    CHECK(request(FAULT, V2(INPUT), 0) >= 0);
}

PIN_TEST(a_wait_for_fault_ends_at_its_edge) {
    struct gpio_v2_line_event event;
    light_up();
    int line = request(FAULT, BOTH_EDGES, 0);
    int64_t start = monotonic();
    inject("\"kind\":\"led-open\",\"string\":1,\"after\":\"3s\",\"for\":\"1s\"");
    EQUAL(poll(&(struct pollfd){line, POLLIN, 0}, 1, 2000), 0);
    EQUAL(read(line, &event, sizeof event), sizeof event);
    CHECK(event.id == GPIO_V2_LINE_EVENT_FALLING_EDGE && event.offset == FAULT && event.seqno == 1);
    EQUAL(event.timestamp_ns, monotonic());
    EQUAL((monotonic() - start) / MS, 3000);
    EQUAL(get(line), 0);
    sleep(5);
    fcntl(line, F_SETFL, O_NONBLOCK);
    EQUAL(read(line, &event, sizeof event), sizeof event);
    CHECK(event.id == GPIO_V2_LINE_EVENT_RISING_EDGE && event.line_seqno == 2);
    EQUAL(((int64_t)event.timestamp_ns - start) / MS, 4000);
    FAILS(read(line, &event, sizeof event), EAGAIN);
}

PIN_TEST(version_1_reports_only_the_edge_asked_for) {
    struct gpioevent_data events[4];
    struct gpioevent_request line = {FAULT, GPIOHANDLE_REQUEST_ACTIVE_LOW, GPIOEVENT_REQUEST_RISING_EDGE, "", 0};
    light_up();
    EQUAL(ioctl(open_chip(), GPIO_GET_LINEEVENT_IOCTL, &line), 0);
    int64_t start = monotonic();
    inject("\"kind\":\"led-open\",\"string\":1,\"after\":\"100ms\",\"for\":\"100ms\"");
    sleep(1);
    EQUAL(read(line.fd, events, sizeof events), sizeof *events);
    EQUAL(events[0].id, GPIOEVENT_EVENT_RISING_EDGE);
    EQUAL(((int64_t)events[0].timestamp - start) / MS, 100);
}

PIN_TEST(debouncing_hides_a_short_pulse) {
    struct gpio_v2_line_event event;
    light_up();
    int line = request(FAULT, BOTH_EDGES, 50000);
    int64_t start = monotonic();
    inject("\"kind\":\"led-open\",\"string\":1,\"after\":\"100ms\",\"for\":\"10ms\"");
    inject("\"kind\":\"led-open\",\"string\":1,\"after\":\"300ms\"");
    EQUAL(read(line, &event, sizeof event), sizeof event);
    EQUAL(((int64_t)event.timestamp_ns - start) / MS, 350);
}

PIN_TEST(a_loop_that_polls_a_line_gets_there) {
    light_up();
    int line = request(FAULT, V2(INPUT), 0), polls = 0;
    inject("\"kind\":\"led-open\",\"string\":1,\"after\":\"1ms\"");
    while (get(line) == 1) polls++;
    CHECK(polls >= 99 && polls < 200);
}

static int store(const char *path, const char *text) {
    int fd = open(path, O_WRONLY | O_CREAT | O_TRUNC, 0644);
    int result = fd < 0 || write(fd, text, strlen(text)) < 0 ? -1 : 0, error = errno;
    close(fd);
    errno = error;
    return result;
}

static int shows(const char *path, const char *expected) {
    char text[32] = "";
    FILE *file = fopen(path, "r");
    return file && fgets(text, sizeof text, file) && fclose(file) == 0 && strcmp(text, expected) == 0;
}

PIN_TEST(pwm_attributes_check_what_is_written) {
    CHECK(shows(PWM "npwm", "3\n"));
    FAILS(store(PWM "pwm1/period", "1000"), ENOENT);
    FAILS(store(PWM "export", "3"), ENODEV);
    FAILS(store(PWM "unexport", "1"), ENODEV);
    FAILS(open(PWM "export", O_RDONLY), EACCES);
    FAILS(store(PWM "npwm", "1"), EACCES);
    EQUAL(store(PWM "export", "1\n"), 0);
    FAILS(store(PWM "export", "1"), EBUSY);
    FAILS(store(PWM "pwm1/enable", "1"), EINVAL);
    EQUAL(store(PWM "pwm1/period", "0x1000"), 0);
    FAILS(store(PWM "pwm1/duty_cycle", "4097"), EINVAL);
    FAILS(store(PWM "pwm1/duty_cycle", "12 "), EINVAL);
    FAILS(store(PWM "pwm1/duty_cycle", "-1"), EINVAL);
    FAILS(store(PWM "pwm1/period", "99999999999999999999"), ERANGE);
    FAILS(store(PWM "pwm1/enable", "2"), EINVAL);
    FAILS(store(PWM "pwm1/polarity", "inverted"), EINVAL);
    CHECK(shows(PWM "pwm1/period", "4096\n") && shows(PWM "pwm1/duty_cycle", "0\n") && shows(PWM "pwm1/polarity", "normal\n"));
    EQUAL(store(PWM "unexport", "1"), 0);
    FAILS(access(PWM "pwm1", F_OK), ENOENT);
}

static int milliamps_after_a_while(void) {
    usleep(100000);
    return (int)(probe("string1.current") * 1000 + 0.5);
}

/* The board's strings take 100 mA. */
PIN_TEST(pwm_dims_its_string) {
    char text[16] = "";
    light_up();
    EQUAL(chdir(PWM), 0);
    CHECK(!store("export", "0") && !store("pwm0/period", "1000000") && !store("pwm0/duty_cycle", "250000"));
    EQUAL(milliamps_after_a_while(), 100);
    EQUAL(store("pwm0/enable", "1"), 0);
    EQUAL(milliamps_after_a_while(), 25);
    EQUAL(store("pwm0/polarity", "inversed"), 0);
    EQUAL(milliamps_after_a_while(), 75);
    FILE *duty = fopen("pwm0/duty_cycle", "r+");
    CHECK(fprintf(duty, "%d", 600000) > 0 && fflush(duty) == 0);
    EQUAL(milliamps_after_a_while(), 40);
    CHECK(pread(fileno(duty), text, sizeof text, 0) == 7 && strcmp(text, "600000\n") == 0);
    fprintf(duty, "%d", 2000000);
    FAILS(fclose(duty), EINVAL);
    CHECK(!store("pwm0/polarity", "normal") && !store("pwm0/enable", "0"));
    EQUAL(milliamps_after_a_while(), 0);
}
