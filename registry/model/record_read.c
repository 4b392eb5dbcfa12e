#include "registry/model/record.h"

#include "registry/model/calendar.h"
#include "registry/model/field.h"
#include "registry/model/specs.h"
#include "registry/model/text.h"

typedef struct {
    const char *zone;
    mmpool_t *pool;
    const char **error;
} reader_t;

static const char *const expected[] = {
    [FIELD_TEXT] = "text of at most 65,535 bytes",
    [FIELD_FLAG] = "true or false",
    [FIELD_NUMBER] = "a whole number from 0 to 1,000,000",
    [FIELD_CREDITS] = "a number from 0 to 1,000, with at most two decimals",
    [FIELD_TIME] = "a time such as \"09:00\"",
    [FIELD_DATE] = "a date such as \"2027-01-11\"",
    [FIELD_DAYS] = "a list of days from \"mon\" to \"sun\"",
    [FIELD_WEEKS] = "a list of week numbers from 1 to 64",
    [FIELD_INSTANT] = "a date and time such as \"2027-01-11T09:00\"",
    [FIELD_LIST] = "a list",
};

static parse_status_t invalid(const reader_t *reader, const char *name, const char *verb,
                              const char *rest)
{
    *reader->error = mmpool_printf(reader->pool, "\"%s\" %s %s.", name, verb, rest);
    return *reader->error ? PARSE_INVALID : PARSE_NO_MEMORY;
}

static int set_member(field_kind_t kind, const json_t *value)
{
    if (kind == FIELD_WEEKS) {
        json_int_t week = json_integer_value(value);
        return week >= 1 && week <= 64 ? (int)week - 1 : -1;
    }
    for (int day = 0; day < 7 && json_is_string(value); day++) {
        if (strcmp(json_string_value(value), calendar_day_names[day]) == 0) {
            return day;
        }
    }
    return -1;
}

static bool read_set(field_kind_t kind, const json_t *array, int64_t *result)
{
    uint64_t bits = 0;
    for (size_t i = 0; i < json_array_size(array); i++) {
        int bit = set_member(kind, json_array_get(array, i));
        if (bit < 0) {
            return false;
        }
        bits |= UINT64_C(1) << bit;
    }
    *result = (int64_t)bits;
    return json_is_array(array);
}

static bool read_credits(const json_t *value, int64_t *result)
{
    double hundredths = json_number_value(value) * 100;
    if (!json_is_number(value) || hundredths < 0 || hundredths > CREDITS_MAX) {
        return false;
    }
    *result = (int64_t)(hundredths + 1e-6);
    return hundredths - (double)*result < 1e-6;
}

static bool read_scalar(field_kind_t kind, const json_t *value, const char *zone, int64_t *result)
{
    const char *text = json_is_string(value) ? json_string_value(value) : "";
    switch (kind) {
    case FIELD_FLAG:
        *result = json_is_true(value);
        return json_is_boolean(value);
    case FIELD_NUMBER:
        *result = json_integer_value(value);
        return json_is_integer(value);
    case FIELD_CREDITS:
        return read_credits(value, result);
    case FIELD_TIME:
        *result = calendar_parse_time(text);
        return true;
    case FIELD_DATE:
        *result = calendar_parse_date(text);
        return true;
    case FIELD_INSTANT:
        *result = calendar_parse_instant(zone, text);
        return true;
    default:
        return read_set(kind, value, result);
    }
}

static parse_status_t read_members(const reader_t *reader, const record_type_t *type, void *record,
                                   json_t *object, const char *echoed);
static parse_status_t read_field(const reader_t *reader, const field_t *field, void *record,
                                 json_t *value);

static parse_status_t read_list(const reader_t *reader, const field_t *field, void *record,
                                json_t *array)
{
    const record_type_t *type = field->element;
    size_t count = json_array_size(array);
    char *items = mmpool_alloc_aligned(reader->pool, count * type->size, _Alignof(int64_t));
    parse_status_t status = items || !count ? PARSE_OK : PARSE_NO_MEMORY;
    for (size_t i = 0; i < count && status == PARSE_OK; i++) {
        json_t *value = json_array_get(array, i);
        void *item = items + i * type->size;
        record_blank(type, item);
        if (type->abbreviates && json_is_string(value)) {
            status = read_field(reader, type->fields, item, value);
        } else if (json_is_object(value)) {
            status = read_members(reader, type, item, value, NULL);
        } else {
            status = invalid(reader, field->name, "must be a list of",
                             type->abbreviates ? "strings" : "objects");
        }
    }
    field_set_list(field, record, items, status == PARSE_OK ? count : 0);
    return status;
}

static parse_status_t read_field(const reader_t *reader, const field_t *field, void *record,
                                 json_t *value)
{
    int64_t scalar = 0;
    if (json_is_null(value)) {
        field_unset(field, record);
        return PARSE_OK;
    }
    if (field->kind == FIELD_LIST) {
        if (json_is_array(value)) {
            return read_list(reader, field, record, value);
        }
    } else if (field->kind == FIELD_TEXT) {
        if (json_is_string(value) && json_string_length(value) <= TEXT_MAX) {
            field_set_text(field, record, json_string_value(value));
            return PARSE_OK;
        }
    } else if (read_scalar(field->kind, value, reader->zone, &scalar) &&
               field_accepts(field, scalar)) {
        field_set_scalar(field, record, scalar);
        return PARSE_OK;
    }
    return invalid(reader, field->name, "must be", expected[field->kind]);
}

static parse_status_t read_members(const reader_t *reader, const record_type_t *type, void *record,
                                   json_t *object, const char *echoed)
{
    const char *name;
    json_t *value;
    json_object_foreach (object, name, value) {
        if (echoed && strcmp(name, echoed) == 0) {
            continue;
        }
        const field_t *field = record_field(type, name);
        parse_status_t status = field ? read_field(reader, field, record, value)
                                      : invalid(reader, name, "is not", "a known field");
        if (status != PARSE_OK) {
            return status;
        }
    }
    return PARSE_OK;
}

parse_status_t record_read(const record_type_t *type, void *record, json_t *object,
                           const char *zone, mmpool_t *pool, const char **error)
{
    return record_read_except(type, record, object, NULL, zone, pool, error);
}

parse_status_t record_read_except(const record_type_t *type, void *record, json_t *object,
                                  const char *echoed, const char *zone, mmpool_t *pool,
                                  const char **error)
{
    if (!json_is_object(object)) {
        *error = "The JSON must be an object.";
        return PARSE_INVALID;
    }
    return read_members(&(reader_t){zone, pool, error}, type, record, object, echoed);
}
