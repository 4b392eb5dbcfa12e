#include "registry/model/json.h"

#include "registry/model/calendar.h"
#include "registry/model/text.h"

/* The length of the start of `text` that can be copied into a JSON string as it is. */
static size_t plain_length(const char *text)
{
    for (size_t at = 0;;) {
        while ((signed char)text[at] > '"' && text[at] != '\\') {
            at++;
        }
        unsigned char c = (unsigned char)text[at];
        if (c < ' ' || c == '"' || c == '\\') {
            return at;
        }
        size_t length = c < 0x80 ? 1 : text_sequence_length(text + at);
        if (length == 0) {
            return at;
        }
        at += length;
    }
}

static void put_escape(mmpool_buf_t *out, unsigned char c)
{
    static const char hex[] = "0123456789abcdef";
    if (c >= 0x80) {
        mmpool_buf_puts(out, "\\ufffd");
    } else if (c == '\n') {
        mmpool_buf_puts(out, "\\n");
    } else if (c < ' ') {
        char escape[] = {'\\', 'u', '0', '0', hex[c >> 4], hex[c & 15]};
        mmpool_buf_append(out, escape, sizeof escape);
    } else {
        char escape[] = {'\\', (char)c};
        mmpool_buf_append(out, escape, sizeof escape);
    }
}

void json_put_string(mmpool_buf_t *out, const char *text)
{
    if (!text) {
        mmpool_buf_puts(out, "null");
        return;
    }
    size_t length = plain_length(text);
    char *room = text[length] ? NULL : mmpool_buf_reserve(out, length + 2);
    if (room) {
        room[0] = room[length + 1] = '"';
        memcpy(room + 1, text, length);
        out->length += length + 2;
        return;
    }
    mmpool_buf_putc(out, '"');
    for (; text[length]; length = plain_length(text)) {
        mmpool_buf_append(out, text, length);
        put_escape(out, (unsigned char)text[length]);
        text += length + 1;
    }
    mmpool_buf_append(out, text, length);
    mmpool_buf_putc(out, '"');
}

void json_put_int(mmpool_buf_t *out, int64_t value)
{
    uint64_t rest = value < 0 ? -(uint64_t)value : (uint64_t)value;
    size_t length = value < 0 ? 2 : 1;
    for (uint64_t higher = rest; higher >= 10; higher /= 10) {
        length++;
    }
    char *text = mmpool_buf_reserve(out, length);
    if (!text) {
        return;
    }
    out->length += length;
    text[0] = '-';
    do {
        text[--length] = (char)('0' + rest % 10);
        rest /= 10;
    } while (rest);
}

void json_put_bool(mmpool_buf_t *out, bool value)
{
    mmpool_buf_puts(out, value ? "true" : "false");
}

void json_put_hundredths(mmpool_buf_t *out, int64_t hundredths)
{
    json_put_int(out, hundredths / 100);
    if (hundredths % 100) {
        char tail[] = {'.', (char)('0' + hundredths / 10 % 10), (char)('0' + hundredths % 10)};
        mmpool_buf_append(out, tail, hundredths % 10 ? 3 : 2);
    }
}

void json_put_instant(mmpool_buf_t *out, int64_t instant)
{
    char text[CALENDAR_TEXT_SIZE];
    json_put_string(out, instant ? calendar_format_instant(instant, text) : NULL);
}
