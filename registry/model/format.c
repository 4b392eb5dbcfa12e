#include "registry/model/format.h"

#include "registry/model/field.h"

/* An override stores the name of its rule. A release that lacks the rule would show the override
 * and be unable to revoke it, so any name but these is new. A notice's kind needs no such list: no
 * release gives it a meaning, and each passes it on as it is. */
static const char *const first_rules[] = {
    "not_open",      "hold",         "duplicate_course", "prerequisite", "corequisite",
    "time_conflict", "credit_limit", "section_full",     "reserved",
};

static int format_of_rule(const char *name)
{
    for (size_t i = 0; i < sizeof first_rules / sizeof *first_rules; i++) {
        if (strcmp(first_rules[i], name) == 0) {
            return FORMAT_FIRST;
        }
    }
    return FORMAT_NEWEST;
}

static int later(int a, int b)
{
    return a > b ? a : b;
}

int format_of_record(const record_type_t *type, const void *record)
{
    int format = FORMAT_FIRST;
    for (const field_t *field = type->fields; field->name; field++) {
        if (field->format > format && field_is_set(field, record)) {
            format = field->format;
        }
        if (field->kind == FIELD_LIST) {
            field_list_t list = field_list(field, record);
            for (size_t i = 0; i < list.count; i++) {
                const void *item = list.items + i * field->element->size;
                format = later(format, format_of_record(field->element, item));
            }
        }
    }
    return format;
}

int format_of_event(const event_t *event)
{
    int format = event_kind_format(event->kind);
    if (event->record) {
        format = later(format, format_of_record(event_record_type(event->kind), event->record));
    }
    /* OVERRIDE_ONCE changes no state, so a release that ignores it still replays the same term. */
    if (event->number &&
        (event->kind == EVENT_WAITLISTED || event->kind == EVENT_SECTION_CANCELLED)) {
        format = later(format, 2);
    }
    if (event->kind == EVENT_OVERRIDE_GRANTED || event->kind == EVENT_OVERRIDE_REVOKED) {
        format = later(format, format_of_rule(event->name));
    }
    return format;
}

const char *format_unknown_field(const record_type_t *type, json_t *object)
{
    const char *name;
    json_t *value;
    json_object_foreach (object, name, value) {
        const field_t *field = type->fields;
        while (field->name && strcmp(field->name, name) != 0) {
            field++;
        }
        const char *unknown = field->name ? NULL : name;
        for (size_t i = 0; !unknown && field->kind == FIELD_LIST && i < json_array_size(value);
             i++) {
            unknown = format_unknown_field(field->element, json_array_get(value, i));
        }
        if (unknown) {
            return unknown;
        }
    }
    return NULL;
}
