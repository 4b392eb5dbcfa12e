#include "registry/model/record.h"

#include "registry/model/calendar.h"
#include "registry/model/field.h"
#include "registry/model/specs.h"
#include "registry/model/text.h"

#define FIRST_DATE 365  /* 1971-01-01 */
#define LAST_DATE 84005 /* 2199-12-31 */

static const struct {
    int64_t unset, lowest, highest;
} scalars[] = {
    [FIELD_FLAG] = {0, 0, 1},
    [FIELD_NUMBER] = {UNSET, 0, NUMBER_MAX},
    [FIELD_CREDITS] = {UNSET, 0, CREDITS_MAX},
    [FIELD_TIME] = {UNSET, 0, CALENDAR_MINUTES_PER_DAY},
    [FIELD_DATE] = {0, FIRST_DATE, LAST_DATE},
    [FIELD_DAYS] = {0, 0, 127},
    [FIELD_WEEKS] = {0, INT64_MIN, INT64_MAX},
    [FIELD_INSTANT] = {0, CALENDAR_MS_PER_DAY *FIRST_DATE,
                       (LAST_DATE + 1) * CALENDAR_MS_PER_DAY - 1},
};

static bool is_wide(const field_t *field)
{
    return field->kind == FIELD_WEEKS || field->kind == FIELD_INSTANT;
}

int64_t field_scalar(const field_t *field, const void *record)
{
    const void *at = (const char *)record + field->offset;
    if (field->kind == FIELD_FLAG) {
        return *(const bool *)at;
    }
    return is_wide(field) ? *(const int64_t *)at : *(const int32_t *)at;
}

void field_set_scalar(const field_t *field, void *record, int64_t value)
{
    void *at = (char *)record + field->offset;
    if (field->kind == FIELD_FLAG) {
        *(bool *)at = value != 0;
    } else if (is_wide(field)) {
        *(int64_t *)at = value;
    } else {
        *(int32_t *)at = (int32_t)value;
    }
}

bool field_accepts(const field_t *field, int64_t value)
{
    return value >= scalars[field->kind].lowest && value <= scalars[field->kind].highest;
}

bool field_is_set(const field_t *field, const void *record)
{
    switch (field->kind) {
    case FIELD_TEXT:
        return field_text(field, record)[0] != '\0';
    case FIELD_LIST:
        return field_list(field, record).count > 0;
    default:
        return field_scalar(field, record) != scalars[field->kind].unset;
    }
}

void field_unset(const field_t *field, void *record)
{
    switch (field->kind) {
    case FIELD_TEXT:
        field_set_text(field, record, "");
        break;
    case FIELD_LIST:
        field_set_list(field, record, NULL, 0);
        break;
    default:
        field_set_scalar(field, record, scalars[field->kind].unset);
    }
}

void field_copy(const field_t *field, void *to, const void *from)
{
    if (field->kind == FIELD_TEXT) {
        field_set_text(field, to, field_text(field, from));
    } else if (field->kind == FIELD_LIST) {
        field_list_t list = field_list(field, from);
        field_set_list(field, to, list.items, list.count);
    } else {
        field_set_scalar(field, to, field_scalar(field, from));
    }
}

const field_t *record_field(const record_type_t *type, const char *name)
{
    for (const field_t *field = type->fields; field->name; field++) {
        if (strcmp(field->name, name) == 0) {
            return field;
        }
    }
    return NULL;
}

void record_blank(const record_type_t *type, void *record)
{
    memset(record, 0, type->size);
    for (const field_t *field = type->fields; field->name; field++) {
        field_unset(field, record);
    }
}

/* A packed record is its structs, then its text, so that no padding is needed between them. */
static void measure(const record_type_t *type, const void *record, size_t *structs, size_t *text)
{
    *structs += type->size;
    for (const field_t *field = type->fields; field->name; field++) {
        if (field->kind == FIELD_TEXT && field_is_set(field, record)) {
            *text += strlen(field_text(field, record)) + 1;
        } else if (field->kind == FIELD_LIST) {
            field_list_t list = field_list(field, record);
            for (size_t i = 0; i < list.count; i++) {
                measure(field->element, list.items + i * field->element->size, structs, text);
            }
        }
    }
}

size_t record_packed_size(const record_type_t *type, const void *record)
{
    size_t structs = 0;
    size_t text = 0;
    measure(type, record, &structs, &text);
    return structs + text;
}

/* Replaces what a shallow copy points to with copies, made at the two cursors. */
static void deepen(const record_type_t *type, void *record, char **structs, char **text)
{
    for (const field_t *field = type->fields; field->name; field++) {
        if (field->kind != FIELD_TEXT && field->kind != FIELD_LIST) {
            continue;
        }
        if (!field_is_set(field, record)) {
            field_unset(field, record);
        } else if (field->kind == FIELD_TEXT) {
            char *copy = *text;
            *text = stpcpy(copy, field_text(field, record)) + 1;
            field_set_text(field, record, copy);
        } else {
            field_list_t list = field_list(field, record);
            char *items = memcpy(*structs, list.items, list.count * field->element->size);
            *structs += list.count * field->element->size;
            field_set_list(field, record, items, list.count);
            for (size_t i = 0; i < list.count; i++) {
                deepen(field->element, items + i * field->element->size, structs, text);
            }
        }
    }
}

void *record_pack(const record_type_t *type, const void *record, void *memory)
{
    size_t structs_size = 0;
    size_t text_size = 0;
    measure(type, record, &structs_size, &text_size);
    char *structs = (char *)memory + type->size;
    char *text = (char *)memory + structs_size;
    deepen(type, memcpy(memory, record, type->size), &structs, &text);
    return memory;
}

void *record_copy(const record_type_t *type, const void *record, mmpool_t *pool)
{
    void *memory = mmpool_alloc_aligned(pool, record_packed_size(type, record), _Alignof(int64_t));
    return memory ? record_pack(type, record, memory) : NULL;
}

bool record_lists_equal(const record_type_t *type, const void *a, size_t a_count, const void *b,
                        size_t b_count)
{
    for (size_t i = 0; i < a_count && a_count == b_count; i++) {
        size_t at = i * type->size;
        if (!record_equal(type, (const char *)a + at, (const char *)b + at)) {
            return false;
        }
    }
    return a_count == b_count;
}

bool field_equal(const field_t *field, const void *a, const void *b)
{
    if (field->kind == FIELD_TEXT) {
        return strcmp(field_text(field, a), field_text(field, b)) == 0;
    }
    if (field->kind != FIELD_LIST) {
        return field_scalar(field, a) == field_scalar(field, b);
    }
    field_list_t left = field_list(field, a);
    field_list_t right = field_list(field, b);
    return record_lists_equal(field->element, left.items, left.count, right.items, right.count);
}

bool field_differs(const field_t *field, const void *a, const void *b, unsigned ignored)
{
    if (field->traits & ignored) {
        return false;
    }
    if (field->kind != FIELD_LIST) {
        return !field_equal(field, a, b);
    }
    field_list_t left = field_list(field, a);
    field_list_t right = field_list(field, b);
    bool found = left.count != right.count;
    for (size_t i = 0; i < left.count && !found; i++) {
        size_t at = i * field->element->size;
        for (const field_t *part = field->element->fields; part->name && !found; part++) {
            found = field_differs(part, left.items + at, right.items + at, ignored);
        }
    }
    return found;
}

bool record_equal(const record_type_t *type, const void *a, const void *b)
{
    for (const field_t *field = type->fields; field->name; field++) {
        if (!field_equal(field, a, b)) {
            return false;
        }
    }
    return true;
}

static const char *field_fault(const field_t *field, const void *record)
{
    if (field->kind == FIELD_TEXT) {
        return text_is_valid(field_text(field, record)) ? NULL : field->name;
    }
    if (field->kind != FIELD_LIST) {
        bool good =
            !field_is_set(field, record) || field_accepts(field, field_scalar(field, record));
        return good ? NULL : field->name;
    }
    field_list_t list = field_list(field, record);
    const char *name = NULL;
    for (size_t i = 0; i < list.count && !name; i++) {
        name = record_bad_field(field->element, list.items + i * field->element->size);
    }
    return name;
}

const char *record_bad_field(const record_type_t *type, const void *record)
{
    const char *name = NULL;
    for (const field_t *field = type->fields; field->name && !name; field++) {
        name = field_fault(field, record);
    }
    return name;
}
