#include "base/control.h"

#include <poll.h>
#include <stdarg.h>
#include <sys/socket.h>
#include <sys/un.h>

enum { MAX_LINE = 4096, MAX_NOTES = 20 };

static int channel = -1;
static void (*take_order)(const struct message *);

int connect_within(const char *session, const char *name) {
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (snprintf(address.sun_path, sizeof address.sun_path, "%s/%s", session, name) < (int)sizeof address.sun_path &&
        connect(fd, (struct sockaddr *)&address, sizeof address) == 0)
        return fd;
    close(fd);
    return -1;
}

bool control_connect(const char *session, void (*on_order)(const struct message *)) {
    take_order = on_order;
    return (channel = connect_within(session, "control")) >= 0;
}

int control_fd(void) { return channel; }

/* It takes no byte beyond the line, so that poll() goes on telling whether there is another. */
bool control_read(struct message *message) {
    static char line[MAX_LINE];
    size_t used = 0;
    while (used == 0 || line[used - 1] != '\n') {
        ssize_t count = recv(channel, line + used, sizeof line - used, MSG_PEEK);
        const char *end = count > 0 ? memchr(line + used, '\n', (size_t)count) : NULL;
        if (count > 0) count = recv(channel, line + used, (size_t)(end ? end + 1 - (line + used) : count), 0);
        if (count == 0 || (count < 0 && errno != EINTR)) return false;
        used += (size_t)later(count, 0);
    }
    line[used - 1] = '\0';
    char *rest = line;
    for (int i = 0; i < MAX_FIELDS; i++) message->fields[i] = rest ? strsep(&rest, "\t") : "";
    return true;
}

void control_serve(void) {
    struct message message;
    while (poll(&(struct pollfd){channel, POLLIN, 0}, 1, 0) > 0) take_order(control_read(&message) ? &message : NULL);
}

bool control_send(const char *format, ...) {
    char line[MAX_LINE];
    va_list values;
    va_start(values, format);
    vsnprintf(line, sizeof line - 1, format, values);
    va_end(values);
    for (char *end; (end = strchr(line, '\n'));) *end = ' ';
    strcat(line, "\n");
    return send(channel, line, strlen(line), MSG_NOSIGNAL) == (ssize_t)strlen(line);
}

nanos control_cue(nanos wanted) {
    control_send("cue\t%lld", (long long)wanted);
    for (struct message message;;) {
        bool present = control_read(&message);
        if (present && strcmp(message.fields[0], "cue") == 0) return atoll(message.fields[1]);
        take_order(present ? &message : NULL);
    }
}

void note(const char *format, ...) {
    static char *told[MAX_NOTES];
    char text[MAX_LINE / 2];
    va_list values;
    va_start(values, format);
    vsnprintf(text, sizeof text, format, values);
    va_end(values);
    for (int i = 0; i < MAX_NOTES && !(told[i] && strcmp(told[i], text) == 0); i++) {
        if (told[i]) continue;
        told[i] = copy_text(text);
        control_send("note\t%s", text);
        return;
    }
}
