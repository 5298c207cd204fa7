#include "files/attributes.h"

#include "files/tree.h"
#include "time/bench.h"

#include <ctype.h>

enum { PAGE = 4096 };

struct open_attribute {
    struct file file;
    const struct attribute *attribute;
    int index;
    bool is_alerted, has_text;
    char text[MAX_VALUE];
};

/* A read that goes on from the last one sees the same value. */
static long show(struct file *file, void *bytes, size_t count, off_t offset) {
    struct open_attribute *open = (struct open_attribute *)file;
    int result = offset == 0 || !open->has_text ? open->attribute->show(open->index, open->text) : 0;
    open->is_alerted = false;
    open->has_text = result == 0;
    if (result < 0) return result;
    nanos size = earlier((nanos)count, later(0, (nanos)strlen(open->text) - offset));
    if (size > 0) memcpy(bytes, open->text + offset, (size_t)size);
    return size;
}

static long store(struct file *file, const void *bytes, size_t count) {
    const struct open_attribute *open = (struct open_attribute *)file;
    char text[MAX_VALUE] = "";
    if (count == 0) return 0;
    if (bench_is_lost()) return -ENODEV;
    size_t length = strlen(memcpy(text, bytes, count < MAX_VALUE ? count : MAX_VALUE - 1));
    if (length == MAX_VALUE - 1) return -EINVAL;
    if (length > 0 && text[length - 1] == '\n') text[length - 1] = '\0';
    int result = open->attribute->store(open->index, text);
    return result < 0 ? result : (long)count;
}

static const struct file_type PLAIN = {
    .carrier = PACKETS, .most_bytes = PAGE, .can_seek = true, .read = show, .write = store};
static const struct file_type ALERTING = {
    .carrier = PACKETS_WITH_ALERT, .most_bytes = PAGE, .can_seek = true, .read = show, .write = store};

static void alert(struct open_attribute *open) {
    if (!open->is_alerted) file_alert(&open->file);
    open->is_alerted = true;
}

/* As in sysfs, a file that has not been read yet counts as changed. */
static long open_attribute(const struct node *node, struct call *call, int flags) {
    const struct attribute *attribute = node->kind;
    bool reads = (flags & O_ACCMODE) != O_WRONLY, alerts = reads && attribute->can_alert;
    char text[MAX_VALUE] = "";
    struct open_attribute *open =
        (struct open_attribute *)file_new(alerts ? &ALERTING : &PLAIN, sizeof *open, flags, node->name);
    if (!open) return -errno;
    open->attribute = attribute;
    open->index = node->index;
    if (reads && !alerts) attribute->show(node->index, text);
    long result = file_give(&open->file, call, flags & O_CLOEXEC, 0, alerts ? "\n" : text);
    if (alerts) alert(open);
    return result;
}

void attributes_add(const char *folder, const struct attribute *attributes, int index, nanos locked_until) {
    for (const struct attribute *each = attributes; each->name; each++) {
        tree_add_node(folder, each->name,
                      (struct node){.mode = S_IFREG | (each->show ? 0666 : 0222),
                                    .open = open_attribute,
                                    .kind = each,
                                    .index = index,
                                    .locked_until = locked_until});
    }
}

void attribute_alert(const struct attribute *attribute, int index) {
    EACH_FILE(file, &ALERTING) {
        struct open_attribute *open = (struct open_attribute *)file;
        if (open->attribute == attribute && open->index == index) alert(open);
    }
}

int parse_number(const char *text, uint64_t *number) {
    char *end;
    text += *text == '+';
    if (!isdigit((unsigned char)*text)) return -EINVAL;
    errno = 0;
    *number = strtoull(text, &end, 0);
    return errno ? -ERANGE : *end ? -EINVAL : 0;
}
