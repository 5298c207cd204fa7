/* After Linux's drivers/pwm/sysfs.c. */
#include "devices/pwm.h"

#include "files/attributes.h"
#include "files/tree.h"
#include "time/bench.h"

#include <inttypes.h>

#define CHIP "/sys/class/pwm/pwmchip0"
/* Assumed: how long udev takes to give a new channel's files to their group. */
#define EXPORT_DELAY (50 * MILLISECOND)

enum { MAX_CHANNELS = 64 };

static struct channel {
    char *signal;
    bool exported, enabled, inversed;
    uint64_t period, duty;
} channels[MAX_CHANNELS];

static unsigned channel_count;
static bool delays_export;

void pwm_add(const char *signal) { channels[channel_count++].signal = copy_text(signal); }

static int drive(const struct channel *channel) {
    char wave[MAX_VALUE];
    uint64_t active = channel->enabled ? channel->duty : 0,
             high = channel->inversed ? channel->period - active : active;
    if (!*channel->signal) return 0;
    uint64_t nanohertz = (uint64_t)(SECOND * SECOND) / channel->period;
    uint64_t billionths = (uint64_t)((unsigned __int128)high * SECOND / channel->period);
    snprintf(wave, sizeof wave, "pwm %" PRIu64 ".%09" PRIu64 "Hz 0.%09" PRIu64, nanohertz / SECOND, nanohertz % SECOND,
             billionths);
    return answered(blemu_set(bench(), channel->signal, high == 0 ? "low" : high == channel->period ? "high" : wave));
}

static int apply(int index, const struct channel *next) {
    struct channel *channel = &channels[index];
    if (!channel->exported) return -ENODEV;
    if (next->period == 0 || next->duty > next->period) return -EINVAL;
    bool same = next->period == channel->period && next->duty == channel->duty && next->enabled == channel->enabled &&
                next->inversed == channel->inversed;
    /* Until it is first enabled, a channel leaves its pin as the board has it. */
    int result = !same && (next->enabled || channel->enabled) ? drive(next) : 0;
    if (result == 0) *channel = *next;
    return result;
}

static int show_number(int index, char text[MAX_VALUE], uint64_t number) {
    snprintf(text, MAX_VALUE, "%" PRIu64 "\n", number);
    return channels[index].exported ? 0 : -ENODEV;
}

static int show_period(int index, char text[MAX_VALUE]) { return show_number(index, text, channels[index].period); }

static int show_duty(int index, char text[MAX_VALUE]) { return show_number(index, text, channels[index].duty); }

static int show_enable(int index, char text[MAX_VALUE]) { return show_number(index, text, channels[index].enabled); }

static int show_polarity(int index, char text[MAX_VALUE]) {
    strcpy(text, channels[index].inversed ? "inversed\n" : "normal\n");
    return channels[index].exported ? 0 : -ENODEV;
}

static int store_period(int index, const char *text) {
    struct channel next = channels[index];
    int result = parse_number(text, &next.period);
    return result < 0 ? result : apply(index, &next);
}

static int store_duty(int index, const char *text) {
    struct channel next = channels[index];
    int result = parse_number(text, &next.duty);
    return result < 0 ? result : apply(index, &next);
}

static int store_enable(int index, const char *text) {
    struct channel next = channels[index];
    uint64_t number = 0;
    int result = parse_number(text, &number);
    next.enabled = number;
    return result < 0 ? result : number > 1 ? -EINVAL : apply(index, &next);
}

static int store_polarity(int index, const char *text) {
    struct channel next = channels[index];
    next.inversed = strcmp(text, "inversed") == 0;
    return next.inversed || strcmp(text, "normal") == 0 ? apply(index, &next) : -EINVAL;
}

static int change_export(const char *text, bool exports) {
    static const struct attribute of_channel[] = {{"period", show_period, store_period, false},
                                                  {"duty_cycle", show_duty, store_duty, false},
                                                  {"enable", show_enable, store_enable, false},
                                                  {"polarity", show_polarity, store_polarity, false},
                                                  {NULL, NULL, NULL, false}};
    char folder[MAX_VALUE];
    uint64_t number;
    int result = parse_number(text, &number);
    if (result < 0) return result;
    if (number >= channel_count) return -ENODEV;
    if (channels[number].exported == exports) return exports ? -EBUSY : -ENODEV;
    snprintf(folder, sizeof folder, CHIP "/pwm%d", (int)number);
    if (exports) attributes_add(folder, of_channel, (int)number, delays_export ? bench_now() + EXPORT_DELAY : 0);
    if (!exports) tree_remove(folder);
    channels[number].exported = exports;
    return 0;
}

static int store_export(int index, const char *text) {
    (void)index;
    return change_export(text, true);
}

static int store_unexport(int index, const char *text) {
    (void)index;
    return change_export(text, false);
}

void pwm_set_up(bool delays) {
    static const struct attribute of_chip[] = {
        {"export", NULL, store_export, false}, {"unexport", NULL, store_unexport, false}, {NULL, NULL, NULL, false}};
    char count[MAX_VALUE];
    if (channel_count == 0) return;
    delays_export = delays;
    snprintf(count, sizeof count, "%u", channel_count);
    tree_claim(CHIP, true);
    tree_add_file(CHIP, "npwm", count);
    attributes_add(CHIP, of_chip, 0, 0);
}
