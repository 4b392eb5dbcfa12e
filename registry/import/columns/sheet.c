/* Reading one role's value from one row. */
#include "registry/import/columns/sheet.h"

#include <ctype.h>
#include <string.h>

#include "registry/model/calendar.h"
#include "registry/model/text.h"

void sheet_init(sheet_t *sheet, report_t *report, table_t table, const char *zone)
{
    *sheet = (sheet_t){.report = report, .scratch = &report->scratch, .table = table, .zone = zone};
    for (column_role_t role = 0; role < ROLE_COUNT; role++) {
        sheet->bindings[role].column = NO_COLUMN;
    }
}

bool sheet_has(const sheet_t *sheet, column_role_t role)
{
    return sheet->bindings[role].column != NO_COLUMN || sheet->bindings[role].constant != NULL;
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
    bool ragged = length > 0 && (text[0] == '\n' || text[length - 1] == '\n');
    return ragged ? scratch_trim(sheet->scratch, text, length) : text;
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

bool sheet_check_id(const sheet_t *sheet, const grid_row_t *row, column_role_t role, const char *id)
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
    return fault == NULL || sheet_error(sheet, row, role, id, fault) == 0;
}

static const char *before_title(const sheet_t *sheet, const char *text)
{
    const char *dash = sheet->title_in_course ? strstr(text, " - ") : NULL;
    return dash != NULL ? scratch_trim(sheet->scratch, text, (size_t)(dash - text)) : text;
}

const char *sheet_course_title(const sheet_t *sheet, const grid_row_t *row)
{
    column_role_t role = sheet->course_in_section ? AS_SECTION : AS_COURSE;
    const char *dash = strstr(sheet_text(sheet, row, role), " - ");
    return dash != NULL ? dash + strlen(" - ") : "";
}

const char *sheet_section(const sheet_t *sheet, const grid_row_t *row)
{
    return before_title(sheet, sheet_id(sheet, row, AS_SECTION));
}

size_t course_length_in(const char *section)
{
    if (!fits_course_code(section)) {
        return 0;
    }
    size_t length = strcspn(section, "0123456789");
    while (isalnum((unsigned char)section[length])) {
        length++;
    }
    bool labelled = section[length] != '\0' && strchr("-*._ /:", section[length]) != NULL &&
                    isalnum((unsigned char)section[length + 1]);
    return labelled ? length : 0;
}

/* `ARCH` from `Architecture (ARCH)`. */
static const char *subject_code(scratch_t *scratch, const char *subject)
{
    size_t length = strlen(subject);
    const char *bracket = strrchr(subject, '(');
    if (length > 0 && bracket != NULL && subject[length - 1] == ')') {
        return scratch_trim(scratch, bracket + 1, strlen(bracket) - 2);
    }
    return length > 0 && subject[length - 1] == '.' ? scratch_copy(scratch, subject, length - 1)
                                                    : subject;
}

const char *sheet_course(const sheet_t *sheet, const grid_row_t *row)
{
    if (sheet->course_in_section) {
        const char *section = sheet_section(sheet, row);
        return scratch_copy(sheet->scratch, section, course_length_in(section));
    }
    if (sheet_has(sheet, AS_COURSE)) {
        return before_title(sheet, sheet_id(sheet, row, AS_COURSE));
    }
    const char *subject = subject_code(sheet->scratch, sheet_id(sheet, row, AS_SUBJECT));
    const char *number = sheet_id(sheet, row, AS_NUMBER);
    if (subject[0] == '\0' || number[0] == '\0') {
        return "";
    }
    return scratch_join(sheet->scratch, subject, "-", number);
}

bool course_is_same(const char *a, const char *b)
{
    char key_a[TEXT_ID_MAX + 1];
    char key_b[TEXT_ID_MAX + 1];
    text_course_key(a, strnlen(a, TEXT_ID_MAX), key_a);
    text_course_key(b, strnlen(b, TEXT_ID_MAX), key_b);
    return strcmp(key_a, key_b) == 0;
}

static bool is_hanzi(const char *text)
{
    uint32_t code = text[0] != '\0' ? chars_next(&text) : 0;
    return code >= 0x3400 && code <= 0x9FFF;
}

const char *sheet_person(const sheet_t *sheet, const grid_row_t *row)
{
    const char *given = sheet_text(sheet, row, AS_GIVEN_NAME);
    const char *family = sheet_text(sheet, row, AS_FAMILY_NAME);
    return is_hanzi(given) && is_hanzi(family) ? scratch_join(sheet->scratch, family, "", given)
                                               : scratch_join(sheet->scratch, given, " ", family);
}

int sheet_instant(const sheet_t *sheet, const char *text, int64_t *instant)
{
    cell_moment_t moment;
    *instant = 0;
    if (cell_is_absent(text) || (*instant = calendar_parse_instant(sheet->zone, text)) != 0) {
        return 0;
    }
    if (cell_moment(text, sheet->date_order, &moment) != 0) {
        return -1;
    }
    if (moment.has_offset) {
        *instant = ((int64_t)moment.day * 86400 + moment.second - moment.offset) * 1000;
    } else {
        *instant = calendar_instant(sheet->zone, moment.day, moment.second / 60) +
                   (int64_t)(moment.second % 60) * 1000;
    }
    return 0;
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

void tally_add(tally_t *tally, const grid_row_t *row)
{
    if (tally->count++ == 0) {
        tally->first_row = row->number;
    }
}

void tally_warn(const tally_t *tally, report_t *report, const char *what)
{
    if (tally->count == 1) {
        report_warn(report, "%s (row %zu)", what, tally->first_row);
    } else if (tally->count > 1) {
        report_warn(report, "%s (row %zu and %zu more)", what, tally->first_row, tally->count - 1);
    }
}
