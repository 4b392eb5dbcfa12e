/* What the user has said about the file: --map and --set. */
#include "registry/import/columns/sheet.h"

#include <string.h>

#include "registry/model/text.h"

static const char *list_headers(sheet_t *sheet)
{
    const char *list = "";
    for (size_t i = 0; i < sheet->column_count && strlen(list) < 1000; i++) {
        const char *header = sheet->columns[i].header;
        if (header != NULL) {
            list = scratch_join(sheet->scratch, list, ", ", report_excerpt(sheet->report, header));
        }
    }
    return list;
}

size_t sheet_column_named(sheet_t *sheet, const char *name)
{
    char wanted[CELL_SHORT];
    char key[CELL_SHORT];
    size_t by_key = NO_COLUMN;
    size_t by_letter = NO_COLUMN;
    size_t keys = 0;
    header_key(name, wanted);
    for (size_t i = 0; i < sheet->column_count; i++) {
        const report_column_t *column = &sheet->columns[i];
        if (column->header == NULL) {
            continue;
        }
        if (strcmp(column->header, name) == 0) {
            return i;
        }
        header_key(column->header, key);
        if (strcmp(key, wanted) == 0) {
            by_key = i;
            keys++;
        }
        by_letter = strcmp(column->letter, name) == 0 ? i : by_letter;
    }
    if (keys != 1 && by_letter == NO_COLUMN) {
        report_fail(sheet->report, "the file has no column \"%s\"; it has %s", name,
                    list_headers(sheet));
    }
    return keys == 1 ? by_key : by_letter;
}

/* Splits FIELD=VALUE. Returns ROLE_COUNT after reporting what is wrong. */
static column_role_t split_pair(sheet_t *sheet, const char *pair, const char **value)
{
    const char *equals = strchr(pair, '=');
    if (equals == NULL || !text_is_valid(pair)) {
        report_error(sheet->report, 0, NULL, pair, "is not of the form FIELD=VALUE, in UTF-8");
        return ROLE_COUNT;
    }
    const char *name = scratch_trim(sheet->scratch, pair, (size_t)(equals - pair));
    column_role_t role = role_named(name, sheet->table);
    *value = scratch_trim(sheet->scratch, equals + 1, strlen(equals + 1));
    if (role == ROLE_COUNT) {
        const char *list = "";
        for (column_role_t other = 0; other < ROLE_COUNT; other++) {
            if (role_is_in(other, sheet->table)) {
                list = scratch_join(sheet->scratch, list, ", ", roles[other].name);
            }
        }
        report_error(sheet->report, 0, NULL, name, "is not a field of %s; the fields are %s",
                     table_name(sheet->table), list);
    }
    return role;
}

int sheet_bind_options(sheet_t *sheet, const import_options_t *options)
{
    size_t errors = sheet->report->error_count;
    const char *value = NULL;
    for (size_t i = 0; i < options->sets.count; i++) {
        column_role_t role = split_pair(sheet, options->sets.items[i], &value);
        if (role != ROLE_COUNT) {
            sheet->bindings[role].constant = value;
            sheet->bindings[role].rank = RANK_CHOSEN;
        }
    }
    for (size_t i = 0; i < options->maps.count; i++) {
        column_role_t role = split_pair(sheet, options->maps.items[i], &value);
        if (role != ROLE_COUNT && !role_is(role, ROLE_SETTING)) {
            sheet->bindings[role].column =
                value[0] != '\0' ? sheet_column_named(sheet, value) : NO_COLUMN;
            sheet->bindings[role].rank = RANK_CHOSEN;
        } else if (role != ROLE_COUNT) {
            report_fail(sheet->report, "%s is not a column; give it with --set", roles[role].name);
        }
    }
    return sheet->report->error_count == errors ? 0 : -1;
}
