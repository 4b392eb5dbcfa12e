#include "registry/import/columns/filter.h"

#include <string.h>

#include "registry/import/columns/column.h"

typedef struct {
    size_t column;
    const char *value;
    bool negated;
} condition_t;

static int read_condition(sheet_t *sheet, const char *pair, condition_t *condition)
{
    const char *equals = strchr(pair, '=');
    if (equals == NULL) {
        return report_error(sheet->report, 0, NULL, pair, "is not of the form HEADER=VALUE");
    }
    condition->negated = equals > pair && equals[-1] == '!';
    condition->value = scratch_trim(sheet->scratch, equals + 1, strlen(equals + 1));
    size_t length = (size_t)(equals - pair) - condition->negated;
    return sheet_find_column(sheet, scratch_trim(sheet->scratch, pair, length), &condition->column);
}

/* Several values for one column are alternatives. */
static bool meets(const grid_row_t *row, const condition_t *conditions, size_t count, size_t i)
{
    const char *cell = grid_cell(row, conditions[i].column);
    bool met = conditions[i].negated && strcasecmp(cell, conditions[i].value) != 0;
    for (size_t j = 0; !conditions[i].negated && j < count; j++) {
        met |= conditions[j].column == conditions[i].column && !conditions[j].negated &&
               strcasecmp(cell, conditions[j].value) == 0;
    }
    return met;
}

static bool passes(const grid_row_t *row, const condition_t *conditions, size_t count)
{
    size_t i = 0;
    while (i < count && meets(row, conditions, count, i)) {
        i++;
    }
    return i == count;
}

/* Until the role is bound, any column that may come to play it counts. */
static bool may_play(const sheet_t *sheet, size_t column, column_role_t role)
{
    const binding_t *binding = &sheet->bindings[role];
    return binding->rank != RANK_NONE ? binding->column == column
                                      : sheet->ranks[column][role] >= RANK_WEAK;
}

bool sheet_row_is_attached(const sheet_t *sheet, const grid_row_t *row)
{
    bool attached = false;
    if (sheet->table != TABLE_SECTIONS || sheet->bindings[AS_SECTION].constant != NULL) {
        return false;
    }
    for (size_t column = 0; column < sheet->column_count; column++) {
        bool is_key = may_play(sheet, column, AS_SECTION);
        if ((is_key || may_play(sheet, column, AS_CAPACITY)) && grid_cell(row, column)[0] != '\0') {
            return false;
        }
        attached |= is_key;
    }
    return attached;
}

/* A row that only adds a meeting is blank where the conditions look. */
static bool is_silent(const grid_row_t *row, const condition_t *conditions, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (grid_cell(row, conditions[i].column)[0] != '\0' || conditions[i].value[0] == '\0') {
            return false;
        }
    }
    return true;
}

/* A flag for each row number up to the last row's, or NULL after an error. */
static const bool *read_skipped(sheet_t *sheet)
{
    const char *given = sheet->bindings[AS_SKIP_ROWS].constant;
    size_t last =
        given != NULL && sheet->row_count > 0 ? sheet->rows[sheet->row_count - 1].number : 0;
    bool *skipped = scratch_array(sheet->scratch, last + 1, sizeof(bool));
    for (const char *at = given; skipped != NULL && at != NULL && *at != '\0';
         cell_skip(&at, ", ")) {
        int number = 0;
        if (cell_take_digits(&at, &number) == 0 || (size_t)number > last) {
            report_error(sheet->report, 0, "skip_rows", given,
                         "is not a list of the file's rows, such as 7,12");
            return NULL;
        }
        skipped[number] = true;
    }
    return skipped;
}

static int check_width(const sheet_t *sheet, const grid_row_t *row)
{
    if (sheet->ragged || row->count <= sheet->header.width) {
        return 0;
    }
    return report_error(sheet->report, row->number, NULL, row->cells[row->count - 1],
                        "is beyond the last of the %d headers; is a separator inside a cell "
                        "without quotes?",
                        sheet->header.width);
}

/* Such a row may have the id of a section that this term no longer has. */
static bool is_of_other_term(const sheet_t *sheet, const grid_row_t *row,
                             const condition_t *conditions, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (may_play(sheet, conditions[i].column, AS_TERM) && !meets(row, conditions, count, i)) {
            return true;
        }
    }
    return false;
}

/* Moves the rows that stay to the front, and returns how many there are. */
static size_t keep_rows(sheet_t *sheet, const condition_t *conditions, size_t count,
                        const bool *skipped)
{
    bool skips = sheet->bindings[AS_SKIP_ROWS].constant != NULL;
    bool leader_stays = true;
    size_t kept = 0;
    for (size_t i = 0; i < sheet->row_count; i++) {
        const grid_row_t *row = &sheet->rows[i];
        bool attached = (count > 0 || skips || !leader_stays) && sheet_row_is_attached(sheet, row);
        bool stays = passes(row, conditions, count);
        if (attached) {
            stays = leader_stays && (stays || is_silent(row, conditions, count));
        }
        stays = stays && !(skips && skipped[row->number]) && check_width(sheet, row) == 0;
        leader_stays = attached ? leader_stays : stays;
        if (stays) {
            sheet->rows[kept++] = *row;
        } else if (is_of_other_term(sheet, row, conditions, count)) {
            sheet->report->left_out++;
        } else {
            sheet_set_aside(sheet, row, false);
        }
    }
    return kept;
}

int sheet_filter(sheet_t *sheet, const import_options_t *options)
{
    size_t count = options->wheres.count;
    condition_t *conditions = scratch_array(sheet->scratch, count, sizeof(*conditions));
    const bool *skipped = read_skipped(sheet);
    if (conditions == NULL || skipped == NULL) {
        return -1;
    }
    for (size_t i = 0; i < count; i++) {
        if (read_condition(sheet, options->wheres.items[i], &conditions[i]) != 0) {
            return -1;
        }
        sheet->columns[conditions[i].column].note = "chooses the rows";
        sheet->filtered[conditions[i].column] = true;
    }
    size_t kept = keep_rows(sheet, conditions, count, skipped);
    if (kept == 0 && count > 0 && sheet->row_count > 0) {
        const char *sample = grid_cell(&sheet->rows[0], conditions[0].column);
        return report_fail(sheet->report, "no row passes --where; %s has values such as \"%s\"",
                           sheet->columns[conditions[0].column].header,
                           report_excerpt(sheet->report, sample));
    }
    sheet->row_count = kept;
    return 0;
}

/* The option that leaves out the one optional column with errors in it, or NULL. */
static const char *option_without_column(sheet_t *sheet, size_t count)
{
    const report_error_t *errors = sheet->report->errors;
    for (size_t i = 1; i < count; i++) {
        if (errors[i].column != errors[0].column) {
            return NULL;
        }
    }
    for (column_role_t role = 0; role < ROLE_COUNT; role++) {
        size_t column = sheet->bindings[role].column;
        if (column != NO_COLUMN && sheet->columns[column].header == errors[0].column &&
            !role_is(role, ROLE_KEY | ROLE_KEPT) && !role_is_required(role, sheet->table)) {
            return report_option(sheet->report, "map",
                                 scratch_format(sheet->scratch, "%s=", roles[role].name));
        }
    }
    return NULL;
}

void sheet_advise(sheet_t *sheet)
{
    report_t *report = sheet->report;
    const char *given = sheet->bindings[AS_SKIP_ROWS].constant;
    const char *rows = given != NULL ? given : "";
    size_t count =
        report->error_count < REPORT_MAX_ERRORS ? report->error_count : REPORT_MAX_ERRORS;
    size_t row_count = 0;
    for (size_t i = 0; i < count; i++) {
        size_t row = report->errors[i].row;
        if (row == 0) {
            return;
        }
        if (i == 0 || row != report->errors[i - 1].row) {
            rows =
                scratch_join(sheet->scratch, rows, ",", scratch_format(sheet->scratch, "%zu", row));
            row_count++;
        }
    }
    if (count > 0 && count == report->error_count && row_count < sheet->row_count) {
        report_warn(
            report, "to import the file without the rows that have errors, use %s",
            report_option(report, "set", scratch_format(sheet->scratch, "skip_rows=%s", rows)));
    }
    const char *option = count > 0 ? option_without_column(sheet, count) : NULL;
    if (option != NULL) {
        report_warn(report, "to import the file without column %s, use %s",
                    report->errors[0].column, option);
    }
}
