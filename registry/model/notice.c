#include "registry/model/notice.h"

#include <stdio.h>
#include <string.h>

/* Where the object starts, with the space before it; or NULL. */
static const char *message_of(const event_t *event)
{
    return event->kind == EVENT_NOTICE ? strstr(event->name, " {") : NULL;
}

const char *notice_plain_name(const event_t *event, char buffer[NOTICE_KIND_SIZE])
{
    const char *message = message_of(event);
    if (!message) {
        return event->name;
    }
    snprintf(buffer, NOTICE_KIND_SIZE, "%.*s", (int)(message - event->name), event->name);
    return buffer;
}

void notice_write_message(const event_t *notice, mmpool_buf_t *out)
{
    const char *message = message_of(notice);
    if (message && strlen(message) > strlen(" {}")) {
        json_put_comma(out);
        mmpool_buf_append(out, message + strlen(" {"), strlen(message) - strlen(" {}"));
    }
}
