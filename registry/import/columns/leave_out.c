#include "registry/import/columns/leave_out.h"

#include <string.h>

#include "registry/import/columns/column.h"
#include "registry/import/columns/filter.h"
#include "registry/import/columns/status.h"
#include "registry/import/tally.h"

typedef enum {
    KEEP,
    SKIP_NOTE,
    SKIP_STATUS,
    SKIP_WAITING,
    SKIP_ROLE,
    SKIP_KINDS
} skip_t;

typedef struct {
    const char *values[REPORT_MAX_CHOICES];
    size_t count;
} terms_t;

static bool says(const sheet_t *sheet, const grid_row_t *row, column_role_t role, const char *words)
{
    char folded[CELL_SHORT];
    const char *text = sheet_text(sheet, row, role);
    return text[0] != '\0' && cell_fold(text, folded) == 0 && chars_in_list(folded, words);
}

/* A total, a comment, a rule of dashes, or a heading or footer that stands alone in its row. */
static bool is_note(const sheet_t *sheet, const grid_row_t *row)
{
    char folded[CELL_SHORT];
    size_t first = 0;
    size_t filled = 0;
    bool ruled = true;
    for (size_t i = row->count; i-- > 0;) {
        first = row->cells[i][0] != '\0' ? i : first;
        filled += row->cells[i][0] != '\0';
        ruled &= row->cells[i][strspn(row->cells[i], "-=_*:`~ ")] == '\0';
    }
    const char *text = row->cells[first];
    column_role_t key = sheet->table == TABLE_SECTIONS ? AS_SECTION : AS_STUDENT;
    bool in_key = first == sheet->bindings[key].column;
    bool keyless = sheet_lines(sheet, row, key)[0] == '\0';
    /* A total adds up section numbers as readily as seats. */
    bool in_course =
        sheet->table == TABLE_SECTIONS && filled > 1 &&
        (first == sheet->bindings[AS_COURSE].column || first == sheet->bindings[AS_SUBJECT].column);
    if (ruled || (!in_key && !keyless && !in_course)) {
        return ruled;
    }
    cell_fold_start(text, folded);
    folded[strcspn(folded, ":")] = '\0';
    if (chars_in_list(folded, "total|totals|grand total|subtotal|合计|总计|小计")) {
        return true;
    }
    if (filled == 1 && first == sheet->bindings[AS_TITLE].column && sheet_is_foreign(sheet)) {
        return true;
    }
    if (filled > 1 || sheet->column_count == 1 || strchr(text, ' ') == NULL) {
        return filled == 1 && strncmp(text, "# ", 2) == 0;
    }
    if (in_key) {
        return text[0] == '#' || strchr(text, ' ') != strrchr(text, ' ');
    }
    /* Alone in a column that is read, it is more likely a record whose key is missing. */
    for (column_role_t role = 0; role < ROLE_COUNT; role++) {
        if (first == sheet->bindings[role].column) {
            return first == 0 && !role_is(role, ROLE_PER_MEETING) &&
                   (sheet->table == TABLE_SECTIONS || strpbrk(text, "0123456789:#") != NULL);
        }
    }
    return true;
}

static skip_t judge_row(const sheet_t *sheet, const grid_row_t *row, bool has_students)
{
    if (is_note(sheet, row)) {
        return SKIP_NOTE;
    }
    if (has_students && !says(sheet, row, AS_ROLE, "student")) {
        return SKIP_ROLE;
    }
    row_status_t status = sheet_status(sheet, row);
    return status == STATUS_LIVE ? KEEP : status == STATUS_GONE ? SKIP_STATUS : SKIP_WAITING;
}

static void leave_out_rows(sheet_t *sheet)
{
    bool has_students = false;
    for (size_t i = 0; sheet_has(sheet, AS_ROLE) && i < sheet->row_count && !has_students; i++) {
        has_students = says(sheet, &sheet->rows[i], AS_ROLE, "student|teacher");
    }
    tally_t tallies[SKIP_KINDS] = {{0}};
    tally_t short_rows = {0};
    size_t kept = 0;
    bool cancelled = false;
    for (size_t i = 0; i < sheet->row_count; i++) {
        const grid_row_t *row = &sheet->rows[i];
        skip_t skip = judge_row(sheet, row, has_students);
        if ((cancelled || skip == SKIP_STATUS) && !sheet_row_is_attached(sheet, row)) {
            cancelled = skip == SKIP_STATUS;
        } else if (cancelled && skip == KEEP) {
            skip = SKIP_STATUS;
        }
        tally_add(&tallies[skip], row);
        if (skip == KEEP && row->width != UINT16_MAX) {
            tally_add(&short_rows, row);
        }
        if (skip == KEEP) {
            sheet->rows[kept++] = *row;
        } else {
            sheet_set_aside(sheet, row, skip == SKIP_STATUS);
        }
    }
    sheet->row_count = kept;
    tally_warn(&tallies[SKIP_NOTE], sheet->report, "left out what looks like a note or a total");
    tally_warn(&tallies[SKIP_STATUS], sheet->report,
               "left out what the file marks as cancelled, dropped or disabled");
    tally_warn(&tallies[SKIP_WAITING], sheet->report, "left out what the file marks as waitlisted");
    tally_warn(&tallies[SKIP_ROLE], sheet->report, "left out people whose role is not student");
    tally_warn(&short_rows, sheet->report,
               "a row has fewer cells than the header, and the rest are taken as blank");
}

static terms_t terms_in(const sheet_t *sheet, size_t column)
{
    terms_t terms = {0};
    for (size_t i = 0; i < sheet->row_count && terms.count < REPORT_MAX_CHOICES - 1; i++) {
        const char *value = grid_cell(&sheet->rows[i], column);
        size_t at = 0;
        while (at < terms.count && strcasecmp(terms.values[at], value) != 0) {
            at++;
        }
        if (at == terms.count && !cell_is_absent(value)) {
            terms.values[terms.count++] = value;
        }
    }
    return terms;
}

static bool is_year(const char *value)
{
    return strspn(value, "0123456789") >= 4;
}

/* Any of `Year`, `Term` and `YearTerm` may be what differs, so all are looked at. */
static void ask_which_term(sheet_t *sheet)
{
    const binding_t *term = &sheet->bindings[AS_TERM];
    terms_t most = {0};
    const char *header = NULL;
    for (size_t column = 0; column < sheet->column_count; column++) {
        rank_t rank = sheet->ranks[column][AS_TERM];
        bool names_terms = term->rank == RANK_CHOSEN
                               ? column == term->column
                               : rank >= RANK_STRONG || (rank == RANK_WEAK &&
                                                         sheet_column_fits(sheet, column, is_year));
        terms_t terms = names_terms ? terms_in(sheet, column) : most;
        if (terms.count > most.count && !sheet->filtered[column]) {
            most = terms;
            header = sheet->columns[column].header;
        }
    }
    if (most.count < 2) {
        return;
    }
    report_ask(sheet->report,
               "The file holds several terms, and a database holds one. Which is it? "
               "(The last choice takes every row.)");
    for (size_t i = 0; i < most.count; i++) {
        report_offer(sheet->report, "where",
                     scratch_format(sheet->scratch, "%s=%s", header, most.values[i]), NULL);
    }
    report_offer(sheet->report, "map", "term=", NULL);
}

void sheet_leave_out_rows(sheet_t *sheet)
{
    leave_out_rows(sheet);
    sheet_ask_about_status(sheet);
    ask_which_term(sheet);
}
