#include "registry/model/erase.h"

#include "registry/model/field.h"

static bool is_left(const char *text)
{
    return text && text[0] && strcmp(text, ERASED_TEXT) != 0;
}

bool erase_record(const record_type_t *type, void *record)
{
    bool changed = false;
    for (const field_t *field = type->fields; field->name; field++) {
        if (field->traits & FIELD_IDENTIFYING) {
            changed |= field_is_set(field, record);
            field_unset(field, record);
        } else if (field->kind == FIELD_LIST) {
            field_list_t list = field_list(field, record);
            for (size_t i = 0; i < list.count; i++) {
                changed |=
                    erase_record(field->element, (char *)list.items + i * field->element->size);
            }
        } else if (field->kind == FIELD_TEXT && field != type->fields &&
                   is_left(field_text(field, record))) {
            field_set_text(field, record, ERASED_TEXT);
            changed = true;
        }
    }
    return changed;
}

bool erase_event(event_t *event)
{
    if (event->record) {
        return erase_record(event_record_type(event->kind), (void *)event->record);
    }
    if (!event_has_free_text(event->kind)) {
        return false;
    }
    const bool changed = is_left(event->text);
    if (changed) {
        event->text = ERASED_TEXT;
    }
    /* The name of a notice, or of a copy of one, repeats the values in its text: see notice.h. */
    char *values = event->name ? strstr((char *)event->name, " {") : NULL;
    if (values) {
        *values = '\0';
    }
    return changed || values;
}
