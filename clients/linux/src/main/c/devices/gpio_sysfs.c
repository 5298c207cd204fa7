/* After Linux's gpiolib-sysfs.c. */
#include "devices/gpio_sysfs.h"

#include "devices/gpio_lines.h"
#include "files/attributes.h"
#include "files/tree.h"

#define CLASS "/sys/class/gpio"

static const struct {
    const char *word;
    uint64_t flags;
} EDGE_WORDS[] = {{"none", 0}, {"falling", FLAG(EDGE_FALLING)}, {"rising", FLAG(EDGE_RISING)}, {"both", EDGES}};

static void on_edge(struct line *line, bool rising);

static bool is_exported(int index) { return lines[index].on_edge == on_edge; }

static int show_text(int index, char text[MAX_VALUE], const char *value) {
    snprintf(text, MAX_VALUE, "%s\n", value);
    return is_exported(index) ? 0 : -ENODEV;
}

static int show_value(int index, char text[MAX_VALUE]) {
    lines_take_time();
    int value = line_get(&lines[index]);
    return value < 0 ? value : show_text(index, text, value ? "1" : "0");
}

static int store_value(int index, const char *text) {
    uint64_t number;
    if (!is_exported(index)) return -ENODEV;
    if (!(lines[index].flags & FLAG(OUTPUT))) return -EPERM;
    int result = parse_number(text, &number);
    return result < 0 ? result : line_set(&lines[index], number != 0);
}

static int show_direction(int index, char text[MAX_VALUE]) {
    return show_text(index, text, lines[index].flags & FLAG(OUTPUT) ? "out" : "in");
}

/* `level` is the pin's own, whatever active_low says. */
static int change_flags(int index, uint64_t mask, uint64_t flags, bool level) {
    flags |= lines[index].flags & ~mask;
    if (!is_exported(index)) return -ENODEV;
    if (flags & EDGES && flags & FLAG(OUTPUT)) return -EIO;
    return line_configure(&lines[index],
                          &(struct line_config){.flags = flags, .value = level != ((flags & FLAG(ACTIVE_LOW)) != 0)});
}

static int store_direction(int index, const char *text) {
    bool high = strcmp(text, "high") == 0, is_output = high || strcmp(text, "out") == 0 || strcmp(text, "low") == 0;
    return is_output || strcmp(text, "in") == 0
               ? change_flags(index, DIRECTION, is_output ? FLAG(OUTPUT) : FLAG(INPUT), high)
               : -EINVAL;
}

static int show_edge(int index, char text[MAX_VALUE]) {
    size_t which = 0;
    while (EDGE_WORDS[which].flags != (lines[index].flags & EDGES)) which++;
    return show_text(index, text, EDGE_WORDS[which].word);
}

static int store_edge(int index, const char *text) {
    for (size_t i = 0; i < COUNT(EDGE_WORDS); i++) {
        if (strcmp(text, EDGE_WORDS[i].word) == 0)
            return change_flags(index, EDGES, EDGE_WORDS[i].flags, lines[index].driven);
    }
    return -EINVAL;
}

static int show_active_low(int index, char text[MAX_VALUE]) {
    return show_text(index, text, lines[index].flags & FLAG(ACTIVE_LOW) ? "1" : "0");
}

static int store_active_low(int index, const char *text) {
    uint64_t number;
    int result = parse_number(text, &number);
    return result < 0 ? result
                      : change_flags(index, FLAG(ACTIVE_LOW), number ? FLAG(ACTIVE_LOW) : 0, lines[index].driven);
}

static const struct attribute OF_LINE[] = {{"value", show_value, store_value, true},
                                           {"direction", show_direction, store_direction, false},
                                           {"edge", show_edge, store_edge, false},
                                           {"active_low", show_active_low, store_active_low, false},
                                           {NULL, NULL, NULL, false}};

static void on_edge(struct line *line, bool rising) {
    (void)rising;
    attribute_alert(&OF_LINE[0], (int)offset_of(line));
}

static int change_export(const char *text, bool exports) {
    char folder[MAX_VALUE];
    uint64_t number;
    int result = parse_number(text, &number);
    if (result < 0) return result;
    if (number >= line_count || (!exports && !is_exported((int)number))) return -EINVAL;
    if (exports && lines[number].on_edge) return -EBUSY;
    snprintf(folder, sizeof folder, CLASS "/gpio%d", (int)number);
    if (!exports) {
        tree_remove(folder);
        line_release(&lines[number]);
        return 0;
    }
    attributes_add(folder, OF_LINE, (int)number, 0);
    return line_request(&lines[number], &(struct line_config){0}, "sysfs", on_edge, NULL);
}

static int store_export(int index, const char *text) {
    (void)index;
    return change_export(text, true);
}

static int store_unexport(int index, const char *text) {
    (void)index;
    return change_export(text, false);
}

/* The machine's own lines would share their numbers with ours, so none of them can be reached here. */
void gpio_sysfs_set_up(void) {
    static const struct attribute of_class[] = {
        {"export", NULL, store_export, false}, {"unexport", NULL, store_unexport, false}, {NULL, NULL, NULL, false}};
    char count[MAX_VALUE];
    snprintf(count, sizeof count, "%u", line_count);
    tree_claim(CLASS, false);
    attributes_add(CLASS, of_class, 0, 0);
    tree_add_file(CLASS "/gpiochip0", "base", "0");
    tree_add_file(CLASS "/gpiochip0", "label", "blemu");
    tree_add_file(CLASS "/gpiochip0", "ngpio", count);
}
