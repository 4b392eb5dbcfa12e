#include "registry/import/section_fields.h"

#include <string.h>

#include "registry/import/columns/names.h"
#include "registry/import/fields.h"

/* Whether a header such as `Capacity/Enrolled` puts all the seats before the slash. */
static bool names_total_first(const char *header)
{
    static const char totals[] = "cap|max|limit|限|容量";
    char folded[CELL_SHORT];
    cell_fold_start(header, folded);
    const char *slash = strchr(folded, '/');
    return slash != NULL && cell_holds_any(folded, totals) && !cell_holds_any(slash, totals);
}

static int read_capacity(const sheet_t *sheet, const grid_row_t *row, section_spec_t *spec)
{
    const binding_t *binding = &sheet->bindings[AS_CAPACITY];
    const char *text = sheet_text(sheet, row, AS_CAPACITY);
    const char *slash = strchr(text, '/');
    uint32_t count = 0;
    if (text[0] == '\0' || (binding->rank != RANK_EXACT && cell_is_absent(text))) {
        return 0;
    }
    /* `12/30` is the seats taken or free, and then all of them. */
    bool of_total = slash != NULL && binding->rank != RANK_EXACT && binding->constant == NULL;
    const char *seats = of_total ? slash + 1 : text;
    if (of_total && names_total_first(sheet->columns[binding->column].header)) {
        seats = scratch_copy(sheet->scratch, text, (size_t)(slash - text));
    }
    if (cell_count(seats, &count) != 0 || count > 1000000) {
        return sheet_error(sheet, row, AS_CAPACITY, text,
                           "is not a whole number of seats from 0 to 1000000");
    }
    spec->capacity = (int32_t)count;
    return 0;
}

/* Beside a column for the least, the plain credits are the top of the range. */
static void extend_credits_down(section_spec_t *spec, int32_t least)
{
    if (spec->credits > least && spec->max_credits == UNSET) {
        spec->max_credits = spec->credits;
    }
    if (spec->credits > least || spec->credits == UNSET) {
        spec->credits = least;
    }
}

static int read_credits(const sheet_t *sheet, const grid_row_t *row, section_spec_t *spec)
{
    static const column_role_t in_order[] = {AS_CREDITS, AS_MAX_CREDITS, AS_MIN_CREDITS};
    for (size_t i = 0; i < sizeof(in_order) / sizeof(in_order[0]); i++) {
        column_role_t role = in_order[i];
        const char *text = sheet_text(sheet, row, role);
        cell_credits_t credits;
        if (cell_is_absent(text)) {
            continue;
        }
        if (cell_credits(text, &credits) != 0 || credits.most > CREDITS_MAX) {
            return sheet_error(sheet, row, role, text, "is not credits, such as 3, 1.5 or 1-6");
        }
        if (role == AS_CREDITS) {
            spec->credits = (int32_t)credits.least;
            spec->credits_either = credits.either;
        }
        if (role == AS_MIN_CREDITS) {
            extend_credits_down(spec, (int32_t)credits.least);
        } else if ((int32_t)credits.most > spec->credits) {
            spec->max_credits = (int32_t)credits.most;
        }
    }
    return 0;
}

/* Appends the reservations in `text`, which has no semicolon. */
static int add_reservations(const sheet_t *sheet, const char *text, reservation_t **list,
                            size_t *count)
{
    const field_t *until = record_field(&reservation_type, "until");
    for (cell_reservation_t read; *text != '\0'; text = read.next) {
        reservation_t item;
        record_blank(&reservation_type, &item);
        if (cell_reservation(text, &read) != 0 ||
            (read.until != NULL &&
             (field_read(sheet, until, read.until, &item) != 0 || item.until == 0))) {
            return -1;
        }
        *list = scratch_grow(sheet->scratch, *list, *count, sizeof(**list));
        if (*list == NULL) {
            return -1;
        }
        item.group = scratch_trim(sheet->scratch, text, read.group_length);
        item.seats = read.seats;
        (*list)[(*count)++] = item;
    }
    return 0;
}

static int read_reserved(const sheet_t *sheet, const grid_row_t *row, section_spec_t *spec)
{
    const char *text = sheet_text(sheet, row, AS_RESERVED);
    reservation_t *list = NULL;
    size_t count = 0;
    for (text = cell_is_no(text) ? "" : text; *text != '\0'; text += strspn(text, ";\n")) {
        size_t length = strcspn(text, ";\n");
        const char *item = scratch_trim(sheet->scratch, text, length);
        if (add_reservations(sheet, item, &list, &count) != 0) {
            return sheet_error(sheet, row, AS_RESERVED, item,
                               "is not GROUP:SEATS or GROUP:SEATS until 2027-01-15 09:00");
        }
        text += length;
    }
    spec->reservations = list;
    spec->reservation_count = count;
    return 0;
}

/*
 * Scrapers write `['CS 101', 'MA 101']`, which does not say whether all are needed or one, and may
 * list the course itself, which would keep everybody out.
 */
static const char *read_requisites(const sheet_t *sheet, const grid_row_t *row, column_role_t role,
                                   const char *course)
{
    const char *text = sheet_text(sheet, row, role);
    size_t length = strlen(text);
    if (cell_is_absent(text)) {
        return "";
    }
    if (course_is_same(text, course) && sheet_is_foreign(sheet)) {
        return scratch_format(sheet->scratch, "The catalog lists %s", text);
    }
    if (length < 4 || text[0] != '[' || strchr("'\"", text[1]) == NULL || text[length - 1] != ']') {
        return text;
    }
    char *list = scratch_array(sheet->scratch, length, 1);
    if (list == NULL) {
        return "";
    }
    for (size_t i = 1, kept = 0; i < length - 1; i++) {
        if (text[i] != text[1]) {
            list[kept++] = text[i];
        }
    }
    return scratch_format(sheet->scratch, "The catalog lists %s", list);
}

/* For cells where a stand-in such as `N/A` would tie unrelated sections together. */
static const char *read_link(const sheet_t *sheet, const grid_row_t *row, column_role_t role)
{
    const char *text = sheet_text(sheet, row, role);
    return cell_is_no(text) || (role == AS_CROSSLIST && cell_is_absent(text)) ? "" : text;
}

/* The cases are the fields that other systems write in ways of their own. */
static int read_column(const sheet_t *sheet, const grid_row_t *row, size_t index,
                       section_spec_t *spec)
{
    column_role_t role = sheet->standard_roles[index];
    const char *text = sheet_text(sheet, row, role);
    switch (role) {
    case AS_SECTION:
        return 0;
    case AS_COURSE:
        spec->course = sheet_course(sheet, row);
        return spec->course[0] != '\0' ? sheet_check_id(sheet, row, role, spec->course) : 0;
    case AS_CAPACITY:
        return read_capacity(sheet, row, spec);
    case AS_CREDITS:
        return read_credits(sheet, row, spec);
    case AS_RESERVED:
        return read_reserved(sheet, row, spec);
    case AS_TITLE:
        if (sheet->title_in_course && !sheet_has(sheet, role)) {
            text = sheet_course_title(sheet, row);
        }
        break;
    case AS_INSTRUCTOR:
        text = sheet_has(sheet, role) ? text : sheet_person(sheet, row);
        break;
    case AS_COMPONENT:
    case AS_CROSSLIST:
        text = read_link(sheet, row, role);
        break;
    case AS_PREREQUISITES:
    case AS_COREQUISITES:
        text = read_requisites(sheet, row, role, spec->course);
        break;
    default:
        break;
    }
    return text[0] != '\0' ? field_read_cell(sheet, row, index, text, spec) : 0;
}

int section_read_row(const sheet_t *sheet, const grid_row_t *row, section_spec_t *spec)
{
    bool failed = false;
    record_blank(&section_type, spec);
    for (size_t i = 0; i < sheet->standard.count; i++) {
        if (sheet->standard.items[i].rows == NULL) {
            failed |= read_column(sheet, row, i, spec) != 0;
        }
    }
    return failed ? -1 : 0;
}
