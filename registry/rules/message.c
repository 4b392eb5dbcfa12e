#include "registry/rules/message.h"

#include <assert.h>
#include <stddef.h>
#include <string.h>

#include "registry/model/calendar.h"
#include "registry/model/json.h"

static const struct {
    const char *code, *key, *english;
} wordings[MESSAGE_COUNT] = {
#define WORDING(name, code, variant, english) {code, code "." variant, english},
#include "registry/rules/wording.h"
#undef WORDING
};

typedef struct {
    const char *name, *type_name;
    size_t length, offset;
    enum {
        TYPE_text,
        TYPE_instant,
        TYPE_credits,
        TYPE_count
    } type;
} value_t;

#define AS_VALUE(name, type)                                                                       \
    {#name, #type, sizeof #name - 1, offsetof(message_t, name), TYPE_##type},
static const value_t values[] = {MESSAGE_VALUE_MAP(AS_VALUE)};
#define VALUE_COUNT (sizeof values / sizeof *values)

const char *message_code(message_id_t id)
{
    return wordings[id].code;
}

const char *message_key(message_id_t id)
{
    return wordings[id].key;
}

/* The next value that a template names, or NULL at its end. Moves `*at` past it, and appends the
 * words on the way to `words` unless that is NULL. */
static const value_t *next_value(const char **at, mmpool_buf_t *words)
{
    const char *brace = strchrnul(*at, '{');
    if (words) {
        mmpool_buf_append(words, *at, (size_t)(brace - *at));
    }
    if (!*brace) {
        return NULL;
    }
    const char *name = brace + 1;
    size_t length = (size_t)(strchrnul(name, '}') - name);
    for (const value_t *value = values; value < values + VALUE_COUNT; value++) {
        if (value->length == length && name[length] && memcmp(value->name, name, length) == 0) {
            *at = name + length + 1;
            return value;
        }
    }
    assert(!"a template names only values of MESSAGE_VALUE_MAP");
    return NULL;
}

/* English and JSON write numbers alike, and differ in text and instants. */
static void put_value(const message_t *message, const value_t *value, bool json, mmpool_buf_t *out)
{
    const void *member = (const char *)message + value->offset;
    char local[CALENDAR_TEXT_SIZE];
    switch (value->type) {
    case TYPE_text:
        assert(*(const message_text_t *)member);
        (json ? json_put_string : mmpool_buf_puts)(out, *(const message_text_t *)member);
        break;
    case TYPE_instant: {
        int64_t instant = *(const message_instant_t *)member;
        if (json) {
            json_put_instant(out, instant);
        } else {
            assert(message->zone);
            mmpool_buf_puts(out, calendar_format_local(message->zone, instant, local));
        }
        break;
    }
    case TYPE_credits:
        json_put_hundredths(out, *(const message_credits_t *)member);
        break;
    case TYPE_count:
        json_put_int(out, *(const message_count_t *)member);
        break;
    }
}

const char *message_english(const message_t *message, mmpool_t *pool)
{
    mmpool_buf_t out;
    mmpool_buf_init(&out, pool);
    const char *at = wordings[message->id].english;
    for (const value_t *value; (value = next_value(&at, &out));) {
        put_value(message, value, false, &out);
    }
    return mmpool_buf_string(&out);
}

static int copy_text(const char **text, mmpool_t *pool)
{
    return *text && !(*text = mmpool_strdup(pool, *text)) ? -1 : 0;
}

const message_t *message_copy(const message_t *message, mmpool_t *pool)
{
    message_t *copy = MMPOOL_NEW(pool, message_t);
    if (!copy) {
        return NULL;
    }
    *copy = *message;
    for (const value_t *value = values; value < values + VALUE_COUNT; value++) {
        void *member = (char *)copy + value->offset;
        if (value->type == TYPE_text && copy_text(member, pool) < 0) {
            return NULL;
        }
    }
    return copy_text(&copy->zone, pool) < 0 ? NULL : copy;
}

void message_write(const message_t *message, mmpool_buf_t *out)
{
    json_put_comma(out);
    mmpool_buf_puts(out, "\"key\":\"");
    mmpool_buf_puts(out, wordings[message->id].key);
    mmpool_buf_puts(out, "\",\"values\":{");
    uint64_t written = 0; /* a template may name a value twice */
    _Static_assert(VALUE_COUNT <= 64, "every value needs a bit");
    const char *at = wordings[message->id].english;
    for (const value_t *value; (value = next_value(&at, NULL));) {
        uint64_t bit = UINT64_C(1) << (value - values);
        if (!(written & bit)) {
            json_put_key(out, value->name);
            put_value(message, value, true, out);
        }
        written |= bit;
    }
    mmpool_buf_putc(out, '}');
}

void message_write_wording(mmpool_buf_t *out)
{
    json_put_key(out, "messages");
    mmpool_buf_putc(out, '{');
    for (size_t i = 0; i < MESSAGE_COUNT; i++) {
        json_put_key(out, wordings[i].key);
        json_put_string(out, wordings[i].english);
    }
    mmpool_buf_puts(out, "},\"types\":{");
    for (size_t i = 0; i < VALUE_COUNT; i++) {
        json_put_key(out, values[i].name);
        json_put_string(out, values[i].type_name);
    }
    mmpool_buf_putc(out, '}');
}
