#include "registry/model/format.h"

#include "registry/model/field.h"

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
    return format;
}
