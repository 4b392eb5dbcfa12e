#include "registry/import/grades.h"

#include <ctype.h>
#include <string.h>

#include "registry/import/cells/format.h"
#include "registry/import/columns/column.h"
#include "registry/import/columns/status.h"
#include "registry/rules/grade.h"

/* In hundredths. */
enum {
    LEAST_POINTS = 67,
    MOST_POINTS = 433,
    GERMAN_BEST = 100,
    GERMAN_PASS = 400,
    GERMAN_WORST = 600,
    SMALL_SCALES = 3000, /* none that is not a percentage goes higher */
    LOW_PERCENT_PASS = 4000,
    PERCENT_PASS = 6000,
    PERCENT = 10000,
};

/* `3.5`, `3,5`, `85%` or `16/20` in hundredths, or -1. */
static int number_in(const char *text)
{
    int value = 0;
    int digits = cell_take_digits(&text, &value);
    if (digits == 0 || digits > 4) {
        return -1;
    }
    value *= 100;
    if (cell_take_any(&text, ".|,") >= 0) {
        for (int scale = 10; isdigit((unsigned char)*text); text++, scale /= 10) {
            value += (*text - '0') * scale;
        }
    }
    cell_skip(&text, " ");
    if (cell_take(&text, "/")) {
        cell_skip(&text, " 0123456789");
    }
    return *text == '\0' || strcmp(text, "%") == 0 ? value : -1;
}

static bool is_grade(const char *text)
{
    return grade_points(text) != GRADE_UNKNOWN || number_in(text) >= 0 ||
           status_grade(text) != NULL;
}

/* A name, a term or a title is known for what it is, though this table has no use for it. */
static bool is_known_elsewhere(const sheet_t *sheet, size_t column)
{
    unsigned char ranks[ROLE_COUNT];
    const char *header = grid_cell(&sheet->header, column);
    return sheet->ranks[column][AS_GRADE] == RANK_NONE &&
           (header_rank(header, TABLE_SECTIONS, ranks) ||
            header_rank(header, TABLE_STUDENTS, ranks));
}

/* Of the unread columns, those that have grades in the rows that lack one, or else all that may. */
static size_t offer_unread(sheet_t *sheet, bool by_values, bool quietly)
{
    size_t count = 0;
    for (size_t column = 0; column < sheet->column_count; column++) {
        bool found = false;
        bool may = sheet_is_unread(sheet, column) && !is_known_elsewhere(sheet, column);
        for (size_t i = 0; may && !found && i < sheet->row_count; i++) {
            const char *cell = grid_cell(&sheet->rows[i], column);
            found = cell[0] != '\0' && sheet_text(sheet, &sheet->rows[i], AS_GRADE)[0] == '\0' &&
                    sheet_text(sheet, &sheet->rows[i], AS_STATUS)[0] == '\0' &&
                    (!by_values || is_grade(cell));
        }
        count += found;
        if (found && !quietly) {
            sheet_offer_column(sheet, AS_GRADE, column);
        }
    }
    return count;
}

static void ask_about_blanks(sheet_t *sheet, const grid_row_t *blank)
{
    report_t *report = sheet->report;
    if (sheet_has(sheet, AS_BLANK_GRADE)) {
        return;
    }
    if (sheet->bindings[AS_GRADE].rank == RANK_CHOSEN || offer_unread(sheet, false, true) == 0) {
        if (sheet_has(sheet, AS_GRADE) || sheet->bindings[AS_GRADE].rank == RANK_CHOSEN) {
            report_warn(report,
                        "a row with no grade, such as row %u, counts as a pass; --set "
                        "blank_grade=IP records it as in progress",
                        blank->number);
        }
        return;
    }
    bool has_grades = offer_unread(sheet, true, true) > 0;
    report_ask(report,
               "Row %u has no grade and would count as a pass, but the file has columns that "
               "are not read. Which is the grade?",
               blank->number);
    offer_unread(sheet, has_grades, false);
    report_offer(report, "set", "blank_grade=IP", NULL);
    if (!has_grades) {
        report_offer(report, "set", "blank_grade=P", NULL);
    }
}

/* What the grade column shows of its scale. */
typedef struct {
    const grid_row_t *blank;
    const char *highest_text, *small_text;
    int lowest, highest;
    size_t near_passes; /* percentages that pass in many countries */
    bool has_fractions; /* `16/20` */
    bool has_percent;
} evidence_t;

static evidence_t weigh(const sheet_t *sheet)
{
    evidence_t seen = {.lowest = PERCENT, .highest = -1};
    for (size_t i = 0; i < sheet->row_count; i++) {
        const grid_row_t *row = &sheet->rows[i];
        const char *text = sheet_text(sheet, row, AS_GRADE);
        int value = number_in(text);
        if (text[0] == '\0' && seen.blank == NULL && !*sheet_text(sheet, row, AS_STATUS)) {
            seen.blank = row;
        }
        if (value < 0) {
            continue;
        }
        seen.highest_text = value > seen.highest ? text : seen.highest_text;
        seen.highest = value > seen.highest ? value : seen.highest;
        seen.lowest = value < seen.lowest ? value : seen.lowest;
        seen.small_text = value >= LEAST_POINTS && value <= MOST_POINTS ? text : seen.small_text;
        seen.near_passes += value >= LOW_PERCENT_PASS && value < PERCENT_PASS;
        seen.has_fractions |= strchr(text, '/') != NULL;
        seen.has_percent |= strchr(text, '%') != NULL;
    }
    return seen;
}

/* A grade whose meaning depends on the scale, or NULL. Our own exports mix points and percentages.
 */
static const char *find_unclear(const sheet_t *sheet, const evidence_t *seen)
{
    if (seen->highest > PERCENT) {
        return NULL;
    }
    if (seen->highest > SMALL_SCALES || seen->has_percent) {
        return seen->has_fractions       ? seen->highest_text
               : sheet_is_foreign(sheet) ? seen->small_text
                                         : NULL;
    }
    bool is_abroad = sheet_header_holds(sheet, sheet->bindings[AS_GRADE].column,
                                        "not|ergebnis|sultat|calific|voto|cijfer|ocena|betyg");
    return seen->highest > MOST_POINTS || seen->has_fractions || is_abroad ? seen->highest_text
                                                                           : NULL;
}

static void ask_for_scale(sheet_t *sheet, const evidence_t *seen, const char *example)
{
    static const struct {
        int most;
        const char *answer;
    } scales[] = {
        {MOST_POINTS, "grade_scale=4.0"}, {GERMAN_WORST, "grade_scale=german"},
        {1000, "grade_scale=10"},         {2000, "grade_scale=20"},
        {PERCENT, "grade_scale=100"},
    };
    report_ask(sheet->report, "On which scale is the grade \"%s\"? (On the German one, 1 is best.)",
               example);
    for (size_t i = 0; i < sizeof(scales) / sizeof(scales[0]); i++) {
        if (seen->highest <= scales[i].most) {
            report_offer(sheet->report, "set", scales[i].answer, NULL);
        }
    }
    report_offer(sheet->report, "set", "grade_scale=", "HIGHEST");
}

static void ask_for_pass_mark(sheet_t *sheet)
{
    if (!sheet_has(sheet, AS_PASS_MARK)) {
        report_ask(sheet->report, "Which is the worst grade that passes?");
        report_offer(sheet->report, "set", "pass_mark=", "NUMBER");
    }
}

static void read_scale(sheet_t *sheet, const char *name, grade_scale_t *scale)
{
    const char *mark = sheet->bindings[AS_PASS_MARK].constant;
    bool is_german = strcasecmp(name, "german") == 0;
    scale->best = is_german ? GERMAN_BEST : number_in(name);
    scale->pass = mark != NULL ? number_in(mark) : is_german ? GERMAN_PASS : LEAST_POINTS;
    if (!is_german && scale->best <= GERMAN_BEST) {
        report_error(sheet->report, 0, "grade_scale", name,
                     "is neither the highest grade, such as 20, nor \"german\"");
    } else if (scale->pass <= 0 ||
               (is_german ? scale->pass <= GERMAN_BEST || scale->pass > GERMAN_WORST
                          : scale->pass >= scale->best)) {
        report_error(sheet->report, 0, "pass_mark", mark, "is not a grade within the scale");
    } else if (!is_german && scale->best != 400) {
        ask_for_pass_mark(sheet);
    }
}

int grades_prepare(sheet_t *sheet, grade_scale_t *scale)
{
    size_t errors = sheet->report->error_count;
    evidence_t seen = weigh(sheet);
    const char *name = sheet->bindings[AS_GRADE_SCALE].constant;
    const char *unclear = find_unclear(sheet, &seen);
    *scale = (grade_scale_t){0};
    if (seen.blank != NULL) {
        ask_about_blanks(sheet, seen.blank);
    }
    if (name != NULL) {
        read_scale(sheet, name, scale);
    } else if (unclear != NULL) {
        ask_for_scale(sheet, &seen, unclear);
        ask_for_pass_mark(sheet);
    } else if (sheet_has(sheet, AS_PASS_MARK)) {
        read_scale(sheet, seen.highest > MOST_POINTS ? "100" : "4", scale);
    } else if (seen.near_passes > 0) {
        report_warn(sheet->report,
                    "numbers are read as percentages that pass from 60, so %zu from 40 "
                    "up fail; --set pass_mark=NUMBER changes that",
                    seen.near_passes);
    }
    return sheet->report->question_count == 0 && sheet->report->error_count == errors ? 0 : -1;
}

/* The pass mark is a D and the best grade an A. A number that the rules read rightly is kept. */
static const char *convert(scratch_t *scratch, const char *text, const grade_scale_t *scale)
{
    int value = number_in(text);
    bool is_german = scale->best < scale->pass;
    const char *plain = strchr(text, ',') != NULL || grade_points(text) == GRADE_UNKNOWN
                            ? format_hundredths(scratch, value)
                            : text;
    if (scale->best == 0) {
        return plain;
    }
    if (is_german ? value < LEAST_POINTS || value > GERMAN_WORST
                  : value > (scale->best == 400 ? MOST_POINTS : scale->best)) {
        return NULL;
    }
    if (is_german ? value > scale->pass : value < scale->pass) {
        return "F";
    }
    if ((scale->best == 400 && value >= LEAST_POINTS) ||
        (scale->best == PERCENT && scale->pass >= PERCENT_PASS)) {
        return plain;
    }
    int points = 100 + 300 * (value - scale->pass) / (scale->best - scale->pass);
    return format_hundredths(scratch, points < 400 ? points : 400);
}

/* A status can take a pass away, and stand in for a grade that is blank. */
static const char *apply_status(const sheet_t *sheet, const grid_row_t *row, const char *grade)
{
    char folded[CELL_SHORT];
    const char *status = sheet_text(sheet, row, AS_STATUS);
    const char *meant = status[0] != '\0' ? status_grade(status) : NULL;
    if (grade[0] != '\0') {
        return meant != NULL && strcmp(meant, "P") != 0 && grade_points(grade) > 0 ? meant : grade;
    }
    cell_fold_start(status, folded);
    if (meant != NULL || chars_in_list(folded, "enrolled|registered|current|angemeldet|inscrit")) {
        return meant != NULL ? meant : "IP";
    }
    if (status[0] != '\0' && !sheet_has(sheet, AS_BLANK_GRADE)) {
        sheet_error(sheet, row, AS_STATUS, status,
                    "does not say whether this row, which has no grade, is a pass; --set "
                    "blank_grade=IP records such rows as in progress");
        return NULL;
    }
    return sheet_has(sheet, AS_BLANK_GRADE) ? sheet->bindings[AS_BLANK_GRADE].constant : "";
}

const char *grade_read(const sheet_t *sheet, const grid_row_t *row, const grade_scale_t *scale)
{
    const char *text = sheet_text(sheet, row, AS_GRADE);
    const char *grade = number_in(text) >= 0 ? convert(sheet->scratch, text, scale) : text;
    if (grade != NULL && grade_points(grade) == GRADE_UNKNOWN) {
        grade = status_grade(text);
    }
    if (grade == NULL) {
        sheet_error(sheet, row, AS_GRADE, text,
                    number_in(text) >= 0
                        ? "is beyond the scale; --set grade_scale=HIGHEST names another"
                        : "is not a grade that can be told to pass or fail; --where HEADER!=VALUE "
                          "leaves such rows out");
        return NULL;
    }
    return apply_status(sheet, row, grade);
}
