#include "registry/import/fields.h"

#include "registry/import/cells/value.h"

#define ROWS_DESCRIBED 8

int field_read(const sheet_t *sheet, const field_t *field, const char *text, void *record)
{
    value_reader_t reader = {sheet->scratch, sheet->zone, sheet->date_order};
    bool is_absent = false;
    if (field->kind == FIELD_LIST) {
        is_absent = chars_in_list(text, "N/A|n/a|NULL|NaN|nan|-");
        /* Dates within a list were not weighed when the order was chosen, so none is guessed. */
        reader.date_order =
            sheet_has(sheet, AS_DATE_ORDER) ? sheet->date_order : DATE_ORDER_UNKNOWN;
    } else if (field->kind != FIELD_TEXT) {
        is_absent = cell_is_absent(text);
    }
    return value_read(&reader, field, is_absent ? "" : text, record);
}

int field_read_cell(const sheet_t *sheet, const grid_row_t *row, size_t index, const char *text,
                    void *record)
{
    const field_t *field = sheet->standard.items[index].field;
    if (field_read(sheet, field, text, record) == 0) {
        return 0;
    }
    const char *form = value_form(sheet->scratch, field);
    return sheet_error(sheet, row, sheet->standard_roles[index], text,
                       scratch_format(sheet->scratch, "is not %s", form));
}

static const char *describe(const sheet_t *sheet, const standard_column_t *column,
                            const void *record)
{
    const char *text = "";
    for (size_t row = 0; row < standard_row_count(column, record) && row < ROWS_DESCRIBED; row++) {
        text = scratch_join(sheet->scratch, text, " / ",
                            standard_cell(sheet->scratch, sheet->zone, column, record, row));
    }
    return text;
}

const char *fields_describe_changes(const sheet_t *sheet, const void *before, const void *after)
{
    const char *list = "";
    for (size_t i = 0; i < sheet->standard.count; i++) {
        const standard_column_t *column = &sheet->standard.items[i];
        list = describe_change(sheet->report, list, column->name, describe(sheet, column, before),
                               describe(sheet, column, after));
    }
    return list;
}
