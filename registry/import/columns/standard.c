#include "registry/import/columns/standard.h"

#include <assert.h>

#include "registry/model/field.h"

static void add_columns(const record_type_t *type, const field_t *rows, standard_columns_t *columns)
{
    for (const field_t *field = (rows ? rows->element : type)->fields; field->name; field++) {
        if (field->traits & FIELD_ROWS) {
            add_columns(type, field, columns);
        } else if (!(field->traits & FIELD_NO_COLUMN)) {
            assert(columns->count < STANDARD_MAX);
            const char *name = field == section_type.fields ? "section" : field->name;
            columns->items[columns->count++] = (standard_column_t){name, type, field, rows};
        }
    }
}

void standard_columns(const record_type_t *type, standard_columns_t *columns)
{
    columns->count = 0;
    add_columns(type, NULL, columns);
}

size_t standard_row_count(const standard_column_t *column, const void *record)
{
    size_t count = column->rows ? field_list(column->rows, record).count : 0;
    return count > 0 ? count : 1;
}

const char *standard_cell(scratch_t *scratch, const char *zone, const standard_column_t *column,
                          const void *record, size_t row)
{
    if (column->rows) {
        field_list_t list = field_list(column->rows, record);
        return row < list.count ? format_field(scratch, zone, column->field,
                                               list.items + row * column->rows->element->size)
                                : "";
    }
    if (column->type == &section_type &&
        column->field->offset == offsetof(section_spec_t, credits)) {
        return format_credits(scratch, record);
    }
    return format_field(scratch, zone, column->field, record);
}
