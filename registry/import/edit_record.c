/* FIELD=VALUE for the records that have no table of their own, and so no sheet to go through. */
#include "registry/import/edit.h"

#include <string.h>

#include "registry/export/standard.h"
#include "registry/import/value.h"

/* On the command line commas divide groups even beside a semicolon. */
static const char *divide_groups(scratch_t *scratch, const char *value)
{
    const char *copy = scratch_copy(scratch, value, strlen(value));
    for (char *at = strchr(copy, ','); at != NULL; at = strchr(at, ',')) {
        *at = ';';
    }
    return scratch_format(scratch, "%s;", copy);
}

/* Returns what is wrong, or NULL. */
static const char *assign(const value_reader_t *reader, const standard_columns_t *columns,
                          const char *pair, void *record)
{
    scratch_t *scratch = reader->scratch;
    size_t length = strcspn(pair, "=");
    const char *name = scratch_copy(scratch, pair, length);
    const char *names = "";
    for (size_t i = 0; i < columns->count; i++) {
        const field_t *field = columns->items[i].field;
        names = scratch_join(scratch, names, ", ", field->name);
        if (pair[length] != '=' || strcmp(field->name, name) != 0) {
            continue;
        }
        const char *value = pair + length + 1;
        value = field->element == &group_type ? divide_groups(scratch, value) : value;
        return value_read(reader, field, value, record) == 0
                   ? NULL
                   : scratch_format(scratch, "%s \"%s\" is not %s", name, value,
                                    value_form(scratch, field));
    }
    return scratch_format(scratch, "'%s' is not one of the fields: %s", name, names);
}

int edit_record(const record_type_t *type, void *record, const char *const *pairs, size_t count,
                const char *zone, mmpool_t *pool, const char **error)
{
    scratch_t scratch = {.pool = pool};
    value_reader_t reader = {&scratch, zone, DATE_ORDER_UNKNOWN};
    standard_columns_t columns;
    standard_columns(type, &columns);
    const char *fault = NULL;
    for (size_t i = 0; i < count && fault == NULL; i++) {
        fault = assign(&reader, &columns, pairs[i], record);
    }
    *error = scratch.exhausted ? "out of memory" : fault;
    return *error != NULL ? -1 : 0;
}
