/* What the user has said about the file: --map, --set and --where. */
#include "registry/tables/sheet.h"

#include <string.h>

#include "registry/model/text.h"

typedef struct {
    size_t column;
    const char *value;
    bool negated;
} condition_t;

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
        if (role < ROLE_FIRST_SETTING) {
            sheet->bindings[role].column =
                value[0] != '\0' ? sheet_column_named(sheet, value) : NO_COLUMN;
            sheet->bindings[role].rank = RANK_CHOSEN;
        } else if (role != ROLE_COUNT) {
            report_fail(sheet->report, "%s is not a column; give it with --set", roles[role].name);
        }
    }
    return sheet->report->error_count == errors ? 0 : -1;
}

static int read_condition(sheet_t *sheet, const char *pair, condition_t *condition)
{
    const char *equals = strchr(pair, '=');
    if (equals == NULL) {
        return report_error(sheet->report, 0, NULL, pair, "is not of the form HEADER=VALUE");
    }
    condition->negated = equals > pair && equals[-1] == '!';
    condition->value = scratch_trim(sheet->scratch, equals + 1, strlen(equals + 1));
    size_t length = (size_t)(equals - pair) - condition->negated;
    condition->column = sheet_column_named(sheet, scratch_trim(sheet->scratch, pair, length));
    return condition->column != NO_COLUMN ? 0 : -1;
}

/* Several values for one column are alternatives. */
static bool passes(const grid_row_t *row, const condition_t *conditions, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const char *cell = grid_cell(row, conditions[i].column);
        bool met = conditions[i].negated && strcasecmp(cell, conditions[i].value) != 0;
        for (size_t j = 0; !conditions[i].negated && j < count; j++) {
            met |= conditions[j].column == conditions[i].column && !conditions[j].negated &&
                   strcasecmp(cell, conditions[j].value) == 0;
        }
        if (!met) {
            return false;
        }
    }
    return true;
}

int sheet_filter(sheet_t *sheet, const import_options_t *options)
{
    size_t count = options->wheres.count;
    condition_t *conditions = scratch_array(sheet->scratch, count, sizeof(*conditions));
    if (conditions == NULL) {
        return -1;
    }
    for (size_t i = 0; i < count; i++) {
        if (read_condition(sheet, options->wheres.items[i], &conditions[i]) != 0) {
            return -1;
        }
        sheet->columns[conditions[i].column].note = "chooses the rows";
        sheet->filtered[conditions[i].column] = true;
    }
    size_t kept = 0;
    for (size_t i = 0; i < sheet->row_count; i++) {
        if (passes(&sheet->rows[i], conditions, count)) {
            sheet->rows[kept++] = sheet->rows[i];
        }
    }
    if (kept == 0 && sheet->row_count > 0) {
        const char *sample = grid_cell(&sheet->rows[0], conditions[0].column);
        return report_fail(sheet->report, "no row passes --where; %s has values such as \"%s\"",
                           sheet->columns[conditions[0].column].header,
                           report_excerpt(sheet->report, sample));
    }
    sheet->row_count = kept;
    return 0;
}
