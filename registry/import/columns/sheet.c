#include "registry/import/columns/sheet.h"

#include <ctype.h>
#include <string.h>

#include "registry/model/text.h"

void sheet_init(sheet_t *sheet, report_t *report, table_t table, const char *zone)
{
    *sheet = (sheet_t){.report = report, .scratch = &report->scratch, .table = table, .zone = zone};
    roles_init();
    roles_of_standard(table, &sheet->standard, sheet->standard_roles);
    for (column_role_t role = 0; role < ROLE_COUNT; role++) {
        sheet->bindings[role].column = NO_COLUMN;
    }
}

bool sheet_has_weekdays(const sheet_t *sheet)
{
    bool found = false;
    for (int day = 0; day < 7; day++) {
        found |= sheet_has(sheet, weekday_roles[day]);
    }
    return found;
}

bool sheet_is_set(const sheet_t *sheet, column_role_t role, const char *value)
{
    const char *given = sheet->bindings[role].constant;
    return given != NULL && strcmp(given, value) == 0;
}

void sheet_set_aside(sheet_t *sheet, const grid_row_t *row, bool is_gone)
{
    aside_t *asides =
        scratch_grow(sheet->scratch, sheet->asides, sheet->aside_count, sizeof(*asides));
    sheet->report->left_out++;
    if (asides != NULL) {
        sheet->asides = asides;
        asides[sheet->aside_count++] = (aside_t){*row, is_gone};
    }
}

column_role_t sheet_role_of(const sheet_t *sheet, size_t column)
{
    column_role_t role = 0;
    while (role < ROLE_COUNT && sheet->bindings[role].column != column) {
        role++;
    }
    return role;
}

bool sheet_is_foreign(const sheet_t *sheet)
{
    /* The keys come first among the roles, and then the capacity. */
    for (column_role_t role = 0; role <= AS_CAPACITY; role++) {
        size_t column = sheet->bindings[role].column;
        if (column != NO_COLUMN && sheet->ranks[column][role] != RANK_EXACT) {
            return true;
        }
    }
    return false;
}

void sheet_put(sheet_t *sheet, grid_row_t *row, size_t column, const char *text)
{
    if (column >= row->count) {
        const char **cells = scratch_array(sheet->scratch, column + 1, sizeof(*cells));
        if (cells == NULL) {
            return;
        }
        for (size_t i = 0; i < column; i++) {
            cells[i] = grid_cell(row, i);
        }
        row->cells = cells;
        row->count = (uint16_t)(column + 1);
    }
    row->cells[column] = text;
}

const char *sheet_lines(const sheet_t *sheet, const grid_row_t *row, column_role_t role)
{
    const binding_t *binding = &sheet->bindings[role];
    const char *text = grid_cell(row, binding->column);
    return binding->constant != NULL && cell_is_absent(text) ? binding->constant : text;
}

const char *sheet_text(const sheet_t *sheet, const grid_row_t *row, column_role_t role)
{
    const char *text = sheet_lines(sheet, row, role);
    size_t length = strlen(text);
    bool untrimmed = length > 0 && (text[0] == '\n' || text[length - 1] == '\n');
    return untrimmed ? scratch_trim(sheet->scratch, text, length) : text;
}

static const char *narrow(scratch_t *scratch, const char *text)
{
    char *copy = scratch_array(scratch, strlen(text) + 1, 1);
    if (copy == NULL) {
        return "";
    }
    for (char *end = copy; *text != '\0';) {
        const char *start = text;
        uint32_t code = chars_next(&text);
        if (code >= 0xFF10 && code <= 0xFF5A && isalnum((int)(code - 0xFEE0))) {
            *end++ = (char)(code - 0xFEE0);
        } else if (code == 0xA0) {
            *end++ = ' ';
        } else {
            end = mempcpy(end, start, (size_t)(text - start));
        }
    }
    return copy;
}

const char *sheet_id(const sheet_t *sheet, const grid_row_t *row, column_role_t role)
{
    const char *text = sheet_text(sheet, row, role);
    if (sheet->bindings[role].drops_point) {
        return scratch_copy(sheet->scratch, text, strcspn(text, "."));
    }
    return strpbrk(text, "\xEF\xC2") != NULL ? narrow(sheet->scratch, text) : text;
}

/* `2.02401E+11`: a spreadsheet program has shown a long number so, and its digits are gone. */
static bool is_rounded(const char *id)
{
    return isdigit((unsigned char)id[0]) && (id[1] == '.' || id[1] == ',') &&
           strncasecmp(id + 2 + strspn(id + 2, "0123456789"), "E+", 2) == 0;
}

int sheet_check_id(const sheet_t *sheet, const grid_row_t *row, column_role_t role, const char *id)
{
    const char *fault = NULL;
    if (id[0] == '\0') {
        fault =
            scratch_format(sheet->scratch, "is blank, but every row needs a %s", roles[role].name);
    } else if (!text_is_id(id)) {
        fault = "cannot be an identifier: it is over 128 bytes or has a line break or tab in it";
    } else if (is_rounded(id)) {
        fault = "has lost digits in a spreadsheet program; export the column as text";
    } else if (chars_in_list(id,
                             "#N/A|#REF!|#VALUE!|#NAME?|#DIV/0!|#NUM!|#NULL!|NULL|NaN|N/A|n/a")) {
        fault = "stands for a missing value, and is not an identifier";
    }
    return fault == NULL ? 0 : sheet_error(sheet, row, role, id, fault);
}

int sheet_error(const sheet_t *sheet, const grid_row_t *row, column_role_t role, const char *value,
                const char *message)
{
    const binding_t *binding = &sheet->bindings[role];
    if (role == AS_COURSE && !sheet_has(sheet, role) && sheet_has(sheet, AS_NUMBER)) {
        bool has_subject = sheet_text(sheet, row, AS_SUBJECT)[0] != '\0';
        binding = &sheet->bindings[has_subject ? AS_NUMBER : AS_SUBJECT];
    }
    bool in_file = binding->column != NO_COLUMN;
    const char *column = in_file ? sheet->columns[binding->column].header : roles[role].name;
    size_t number = in_file || binding->constant == NULL ? row->number : 0;
    /* A bad --set would otherwise be reported once for every row. */
    const report_error_t *first = &sheet->report->errors[0];
    if (number == 0 && sheet->report->error_count > 0 && first->row == 0 &&
        first->column == column) {
        return -1;
    }
    return report_error(sheet->report, number, column, value, "%s", message);
}
