/* Access to one field of a record, for code that walks a table of fields. Any thread. */
#ifndef REGISTRY_MODEL_FIELD_H
#define REGISTRY_MODEL_FIELD_H

#include <string.h>

#include "registry/model/record.h"

typedef struct {
    const char *items;
    size_t count;
} field_list_t;

/* A text field's value, never NULL. */
static inline const char *field_text(const field_t *field, const void *record)
{
    const char *text;
    memcpy(&text, (const char *)record + field->offset, sizeof text);
    return text ? text : "";
}

/* Points a text field at `text`, which it borrows. */
static inline void field_set_text(const field_t *field, void *record, const char *text)
{
    memcpy((char *)record + field->offset, &text, sizeof text);
}

/* A list field's elements. */
static inline field_list_t field_list(const field_t *field, const void *record)
{
    field_list_t list;
    memcpy(&list.items, (const char *)record + field->offset, sizeof list.items);
    memcpy(&list.count, (const char *)record + field->count_offset, sizeof list.count);
    return list;
}

/* Points a list field at `items`, which it borrows. */
static inline void field_set_list(const field_t *field, void *record, const void *items,
                                  size_t count)
{
    memcpy((char *)record + field->offset, &items, sizeof items);
    memcpy((char *)record + field->count_offset, &count, sizeof count);
}

/* The value of a field that is neither text nor a list. */
int64_t field_scalar(const field_t *field, const void *record);

/* Sets such a field to a value that field_accepts. */
void field_set_scalar(const field_t *field, void *record, int64_t value);

/* Whether the value is in range for such a field. */
bool field_accepts(const field_t *field, int64_t value);

/* Whether a field of any kind is set. */
bool field_is_set(const field_t *field, const void *record);

/* Makes a field of any kind not set. */
void field_unset(const field_t *field, void *record);

/* Whether a field of any kind is the same in two records, lists in order. */
bool field_equal(const field_t *field, const void *a, const void *b);

/* Whether it differs, leaving aside a field, or a field of its elements, with an `ignored` trait.
 */
bool field_differs(const field_t *field, const void *a, const void *b, unsigned ignored);

/* Copies a field of any kind. `to` then borrows what `from` points to. */
void field_copy(const field_t *field, void *to, const void *from);

#endif
