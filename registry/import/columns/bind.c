#include "registry/import/columns/bind.h"

#include <string.h>

#include "registry/import/columns/column.h"
#include "registry/model/text.h"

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

int sheet_bind_sets(sheet_t *sheet, const import_options_t *options)
{
    size_t errors = sheet->report->error_count;
    const char *value = NULL;
    sheet->maps = options->maps;
    for (size_t i = 0; i < options->sets.count; i++) {
        column_role_t role = split_pair(sheet, options->sets.items[i], &value);
        if (role != ROLE_COUNT && role_is(role, ROLE_SETTING) && roles[role].strong[0] != '\0' &&
            !chars_in_list(value, roles[role].strong)) {
            report_error(sheet->report, 0, roles[role].name, value, "is not one of %s",
                         roles[role].strong);
        } else if (role != ROLE_COUNT) {
            sheet->bindings[role].constant = value;
            sheet->bindings[role].rank = RANK_CHOSEN;
        }
    }
    return sheet->report->error_count == errors ? 0 : -1;
}

int sheet_bind_maps(sheet_t *sheet)
{
    size_t errors = sheet->report->error_count;
    const char *value = NULL;
    for (size_t i = 0; i < sheet->maps.count; i++) {
        column_role_t role = split_pair(sheet, sheet->maps.items[i], &value);
        if (role != ROLE_COUNT && !role_is(role, ROLE_SETTING)) {
            size_t column = NO_COLUMN;
            if (value[0] == '\0' || sheet_find_column(sheet, value, &column) == 0) {
                sheet->bindings[role].column = column;
                sheet->bindings[role].rank = RANK_CHOSEN;
            }
        } else if (role != ROLE_COUNT) {
            report_fail(sheet->report, "%s is not a column; give it with --set", roles[role].name);
        }
    }
    return sheet->report->error_count == errors ? 0 : -1;
}
