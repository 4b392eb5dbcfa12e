#include "registry/import/columns/identity.h"

#include <ctype.h>
#include <string.h>

#include "registry/import/columns/choose.h"
#include "registry/import/columns/column.h"
#include "registry/import/columns/fits.h"
#include "registry/import/columns/names.h"
#include "registry/model/index.h"

static bool holds_codes(sheet_t *sheet, size_t column)
{
    return sheet_column_fits(sheet, column, fits_course_code);
}

static bool has_digit(const char *value)
{
    return strpbrk(value, "0123456789") != NULL;
}

/* The standard header is believed unless it holds bare numbers or words. */
static bool names_courses(sheet_t *sheet, size_t column)
{
    return holds_codes(sheet, column) || (sheet->ranks[column][AS_COURSE] == RANK_EXACT &&
                                          sheet_column_fits(sheet, column, has_digit) &&
                                          !sheet_column_fits(sheet, column, fits_course_number));
}

static bool has_standard_header(const sheet_t *sheet, column_role_t role)
{
    for (size_t column = 0; column < sheet->column_count; column++) {
        if (sheet->ranks[column][role] == RANK_EXACT) {
            return true;
        }
    }
    return false;
}

/* Beside the standard headers, a `Department` is the subject only if it holds codes. */
static bool names_subjects(sheet_t *sheet, size_t column)
{
    return sheet->ranks[column][AS_SUBJECT] >= RANK_STRONG ||
           sheet_column_fits(sheet, column, fits_subject_code) ||
           !has_standard_header(sheet, AS_COURSE) ||
           (sheet->table == TABLE_SECTIONS && !has_standard_header(sheet, AS_CAPACITY));
}

static bool holds_digits(sheet_t *sheet, size_t column)
{
    return sheet_column_fits(sheet, column, has_digit);
}

static bool has_title(const char *value)
{
    return fits_course_code(value) && strstr(value, " - ") > strpbrk(value, "0123456789");
}

static void look_for_titles(sheet_t *sheet, column_role_t role)
{
    size_t column = sheet->bindings[role].column;
    bool titled = sheet->bindings[role].rank == RANK_EXACT && has_standard_header(sheet, AS_TITLE);
    if (column != NO_COLUMN && !titled && sheet->row_count > 0 &&
        has_title(grid_cell(&sheet->rows[0], column)) &&
        sheet_column_fits(sheet, column, has_title)) {
        sheet->title_in_course = true;
        sheet->columns[column].note = "a title follows the code";
    }
}

void sheet_match_course(sheet_t *sheet)
{
    bool parts_chosen = sheet->bindings[AS_SUBJECT].rank == RANK_CHOSEN ||
                        sheet->bindings[AS_NUMBER].rank == RANK_CHOSEN;
    binding_t *course = &sheet->bindings[AS_COURSE];
    if (course->rank == RANK_CHOSEN && sheet_has(sheet, AS_SUBJECT) &&
        !sheet_has(sheet, AS_NUMBER) && course->column != NO_COLUMN) {
        /* Given a subject too, the user means the course's number. */
        sheet->bindings[AS_NUMBER] = *course;
        *course = (binding_t){.column = NO_COLUMN, .rank = RANK_CHOSEN};
    }
    if (sheet_has(sheet, AS_COURSE) ||
        (!parts_chosen && sheet_choose(sheet, AS_COURSE, names_courses))) {
        look_for_titles(sheet, AS_COURSE);
        return;
    }
    bool has_subject = sheet_choose(sheet, AS_SUBJECT, names_subjects);
    if (has_subject && sheet_choose(sheet, AS_NUMBER, NULL)) {
        return;
    }
    sheet_unbind(sheet, AS_SUBJECT);
    if (!sheet_choose(sheet, AS_COURSE, holds_digits) && !sheet_choose(sheet, AS_COURSE, NULL)) {
        sheet_choose(sheet, AS_NUMBER, NULL);
    }
}

/* Whether the column's values recur from course to course as labels do. A long identifier that
 * two courses share by mistake does not count, and is reported with its rows. */
static bool repeats_across_courses(sheet_t *sheet, size_t column)
{
    index_t courses = {0};
    size_t repeats = 0;
    bool all_short = true;
    /* Under a header such as `CRN`, four digits are already an identifier. */
    size_t id_digits = sheet->ranks[column][AS_SECTION] == RANK_STRONG ? 4 : 5;
    for (size_t i = 0; i < sheet->row_count && !sheet->scratch->exhausted; i++) {
        const char *value = grid_cell(&sheet->rows[i], column);
        const char *course = sheet_course(sheet, &sheet->rows[i]);
        const char *unpadded = value + strspn(value, "0");
        if (value[0] == '\0' || course[0] == '\0' || strspn(unpadded, "0123456789") >= id_digits) {
            continue;
        }
        const char *first = index_find(&courses, value);
        if (first == NULL) {
            sheet->scratch->exhausted |= index_add(&courses, value, (void *)course) != 0;
        } else if (!course_is_same(first, course)) {
            repeats++;
            all_short &= strlen(value) <= 3 || strlen(unpadded) <= 1;
        }
    }
    index_clear(&courses);
    return repeats > 0 && (all_short || repeats * 5 >= sheet->row_count);
}

static bool is_short(const char *value)
{
    return strlen(value) <= 3 ||
           (isdigit((unsigned char)value[0]) && strlen(value) <= 7 && strchr(value, '-') != NULL &&
            isupper((unsigned char)value[strlen(value) - 1]));
}

/* `A01` and `01-LEC` are labels too, except in a file that has all the standard headers. */
static bool identifies(sheet_t *sheet, size_t column)
{
    bool standard =
        has_standard_header(sheet, AS_COURSE) && has_standard_header(sheet, AS_CAPACITY);
    return !sheet_column_fits(sheet, column,
                              standard || sheet->table != TABLE_SECTIONS ? fits_label : is_short) &&
           !repeats_across_courses(sheet, column);
}

static bool has_course(const char *value)
{
    return course_length_in(value) > 0;
}

static bool is_class_number(const char *value)
{
    return strlen(value) >= 4 && value[strspn(value, "0123456789")] == '\0';
}

/* A bare `Class` may be anything, but long numbers beside a course are PeopleSoft's identifiers. */
static void rank_class_numbers(sheet_t *sheet)
{
    for (size_t column = 0; sheet_has(sheet, AS_COURSE) && column < sheet->column_count; column++) {
        if (strcasecmp(grid_cell(&sheet->header, column), "class") == 0 &&
            sheet_column_has(sheet, column, is_class_number) &&
            sheet_column_fits(sheet, column, is_class_number)) {
            sheet->ranks[column][AS_SECTION] = RANK_WEAK;
        }
    }
}

static bool is_kind_and_number(const char *value)
{
    size_t letters = strspn(value, "ABCDEFGHIJKLMNOPQRSTUVWXYZ");
    return letters >= 2 && letters <= 4 && isdigit((unsigned char)value[letters]);
}

static bool holds_components(sheet_t *sheet, size_t column)
{
    return sheet_header_holds(sheet, column, "component") &&
           sheet_column_filled(sheet, column) > 0 &&
           sheet_column_fits(sheet, column, is_kind_and_number);
}

void sheet_match_section(sheet_t *sheet)
{
    binding_t *section = &sheet->bindings[AS_SECTION];
    rank_class_numbers(sheet);
    if (!sheet_choose(sheet, AS_SECTION, identifies) && !sheet_choose(sheet, AS_SECTION, NULL)) {
        sheet_choose_from(sheet, AS_SECTION, RANK_HINT, holds_components);
    }
    if (sheet->table != TABLE_SECTIONS || !sheet_has(sheet, AS_SECTION)) {
        return;
    }
    if (section->column == NO_COLUMN) {
        sheet->joins_labels = true;
    } else if (sheet_has(sheet, AS_COURSE) || sheet_has(sheet, AS_NUMBER)) {
        sheet->joins_labels = repeats_across_courses(sheet, section->column);
        if (sheet->joins_labels) {
            sheet->columns[section->column].note =
                "repeats across courses, so is joined to its course";
        }
    } else if (section->rank != RANK_EXACT && sheet->row_count > 0 &&
               sheet_column_fits(sheet, section->column, has_course)) {
        sheet->course_in_section = true;
        look_for_titles(sheet, AS_SECTION);
        sheet->columns[section->column].note = "also gives the course";
    }
}
