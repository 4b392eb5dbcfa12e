#include "registry/model/record.h"

#include "registry/model/calendar.h"
#include "registry/model/field.h"

static void write_set(field_kind_t kind, uint64_t bits, mmpool_buf_t *out)
{
    mmpool_buf_putc(out, '[');
    for (; bits; bits &= bits - 1) {
        int bit = __builtin_ctzll(bits);
        json_put_comma(out);
        if (kind == FIELD_DAYS) {
            json_put_string(out, calendar_day_names[bit]);
        } else {
            json_put_int(out, bit + 1);
        }
    }
    mmpool_buf_putc(out, ']');
}

static void write_scalar(const field_t *field, const void *record, mmpool_buf_t *out)
{
    char text[CALENDAR_TEXT_SIZE];
    int64_t value = field_scalar(field, record);
    if (field->kind == FIELD_FLAG) {
        json_put_bool(out, value);
    } else if (field->kind == FIELD_DAYS || field->kind == FIELD_WEEKS) {
        write_set(field->kind, (uint64_t)value, out);
    } else if (!field_is_set(field, record)) {
        mmpool_buf_puts(out, "null");
    } else if (field->kind == FIELD_NUMBER) {
        json_put_int(out, value);
    } else if (field->kind == FIELD_CREDITS) {
        json_put_hundredths(out, value);
    } else if (field->kind == FIELD_TIME) {
        json_put_string(out, calendar_format_time((int32_t)value, text));
    } else if (field->kind == FIELD_DATE) {
        json_put_string(out, calendar_format_date((int32_t)value, text));
    } else {
        json_put_instant(out, value);
    }
}

static bool is_abbreviated(const record_type_t *type, const void *record)
{
    bool alone = type->abbreviates;
    for (const field_t *field = type->fields + 1; alone && field->name; field++) {
        alone = !field_is_set(field, record);
    }
    return alone;
}

static void write_list(const record_type_t *type, field_list_t list, bool all, mmpool_buf_t *out)
{
    mmpool_buf_putc(out, '[');
    for (size_t i = 0; i < list.count; i++) {
        const void *item = list.items + i * type->size;
        json_put_comma(out);
        if (is_abbreviated(type, item)) {
            json_put_string(out, field_text(type->fields, item));
        } else {
            mmpool_buf_putc(out, '{');
            record_write_members(type, item, all, out);
            mmpool_buf_putc(out, '}');
        }
    }
    mmpool_buf_putc(out, ']');
}

static void write_member(const field_t *field, const void *record, bool all, mmpool_buf_t *out)
{
    json_put_key(out, field->name);
    if (field->kind == FIELD_TEXT) {
        json_put_string(out, field_text(field, record));
    } else if (field->kind == FIELD_LIST) {
        write_list(field->element, field_list(field, record), all, out);
    } else {
        write_scalar(field, record, out);
    }
}

/* The field that comes first in the struct at or after `offset`, or NULL. */
static const field_t *field_from(const record_type_t *type, size_t offset)
{
    const field_t *first = NULL;
    for (const field_t *field = type->fields; field->name; field++) {
        if (field->offset >= offset && (!first || field->offset < first->offset)) {
            first = field;
        }
    }
    return first;
}

/* A term's digest covers this text, and must be the same in every release. So it is in the order
 * of the struct, which leaves the table free to be in the order of an export's columns. */
static void write_stored(const record_type_t *type, const void *record, mmpool_buf_t *out)
{
    for (const field_t *field = field_from(type, 0); field;
         field = field_from(type, field->offset + 1)) {
        if (field_is_set(field, record)) {
            write_member(field, record, false, out);
        }
    }
}

void record_write_members(const record_type_t *type, const void *record, bool all,
                          mmpool_buf_t *out)
{
    if (!all) {
        write_stored(type, record, out);
        return;
    }
    for (const field_t *field = type->fields; field->name; field++) {
        write_member(field, record, true, out);
    }
}

void record_write_shown(const record_type_t *type, const void *record, mmpool_buf_t *out)
{
    for (const field_t *field = type->fields; field->name; field++) {
        if (!(field->traits & FIELD_WITHHELD)) {
            write_member(field, record, true, out);
        }
    }
}
