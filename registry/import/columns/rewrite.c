#include "registry/import/columns/rewrite.h"

#include <mmpool/buf.h>
#include <string.h>

#include "registry/import/cells/day_names.h"
#include "registry/import/cells/entities.h"
#include "registry/import/columns/fits.h"

enum {
    SAMPLE = 200,
    ALL_LANGUAGES = (1 << DAY_LANGUAGES) - 1,
};

/* How far the column's header, or the user, says that it has days in it. */
typedef enum {
    CLAIM_OTHER,
    CLAIM_NONE,
    CLAIM_DAYS
} claim_t;

static claim_t claim_of(const sheet_t *sheet, size_t column)
{
    column_role_t chosen = sheet_role_of(sheet, column);
    const unsigned char *ranks = sheet->ranks[column];
    if (chosen != ROLE_COUNT) {
        return chosen == AS_DAYS || chosen == AS_MEETINGS ? CLAIM_DAYS : CLAIM_OTHER;
    }
    if (ranks[AS_DAYS] >= RANK_WEAK || ranks[AS_MEETINGS] >= RANK_WEAK) {
        return CLAIM_DAYS;
    }
    for (column_role_t role = 0; role < ROLE_COUNT; role++) {
        if (ranks[role] >= RANK_WEAK && role != AS_TIME) {
            return CLAIM_OTHER;
        }
    }
    /* A declared field has no rank until the columns are matched. */
    column_role_t named = role_named(grid_cell(&sheet->header, column), sheet->table);
    bool is_declared = named != ROLE_COUNT && role_is(named, ROLE_DECLARED);
    return sheet->columns[column].header != NULL && !is_declared ? CLAIM_NONE : CLAIM_OTHER;
}

/* The languages in which each of the column's cells begins with days. `*needed` says whether any
 * cell cannot be read as it is. */
static unsigned find_languages(const sheet_t *sheet, size_t column, bool *needed)
{
    unsigned languages = ALL_LANGUAGES;
    *needed = false;
    for (size_t i = 0; i < sheet->row_count && languages != 0; i++) {
        const char *cell = grid_cell(&sheet->rows[i], column);
        bool is_plain = true;
        size_t longest = 0;
        unsigned found = 0;
        if (cell_is_absent(cell)) {
            continue;
        }
        for (int language = 0; language < DAY_LANGUAGES; language++) {
            bool plain = true;
            size_t length = day_names_measure(cell, language, &plain);
            is_plain = length > longest ? plain : is_plain;
            found = length > longest ? 0 : found;
            longest = length > longest ? length : longest;
            found |= length == longest && length > 0 ? 1U << language : 0;
        }
        languages &= found;
        *needed |= !is_plain && (longest > 1 || claim_of(sheet, column) == CLAIM_DAYS);
    }
    return languages;
}

static void ask_for_language(sheet_t *sheet, const char *cell, unsigned languages)
{
    report_ask(sheet->report, "In which language are the days of \"%s\"?",
               report_excerpt(sheet->report, cell));
    for (int language = 0; language < DAY_LANGUAGES; language++) {
        if (languages >> language & 1) {
            report_offer(
                sheet->report, "set",
                scratch_format(sheet->scratch, "day_language=%s", day_language_code(language)),
                NULL);
        }
    }
}

static void translate(sheet_t *sheet, size_t column, unsigned languages, bool may_ask)
{
    int first = __builtin_ctz(languages);
    for (size_t i = 0; i < sheet->row_count; i++) {
        const char *cell = grid_cell(&sheet->rows[i], column);
        const char *english = day_names_translate(sheet->scratch, cell, first);
        for (int other = first + 1; may_ask && other < DAY_LANGUAGES; other++) {
            if ((languages >> other & 1) &&
                strcmp(english, day_names_translate(sheet->scratch, cell, other)) != 0) {
                ask_for_language(sheet, cell, languages);
                may_ask = false;
            }
        }
        sheet_put(sheet, &sheet->rows[i], column, english);
    }
}

static void translate_days(sheet_t *sheet)
{
    unsigned shared = ALL_LANGUAGES;
    unsigned given = 0;
    claim_t wanted = CLAIM_NONE;
    bool needed = false;
    for (int language = 0; language < DAY_LANGUAGES; language++) {
        given |= (unsigned)sheet_is_set(sheet, AS_DAY_LANGUAGE, day_language_code(language))
                 << language;
    }
    for (size_t column = 0; column < sheet->column_count; column++) {
        if (claim_of(sheet, column) == CLAIM_DAYS) {
            unsigned languages = find_languages(sheet, column, &needed);
            shared &= languages != 0 ? languages : ALL_LANGUAGES;
            wanted = CLAIM_DAYS;
        }
    }
    for (size_t column = 0; column < sheet->column_count; column++) {
        if (claim_of(sheet, column) != wanted) {
            continue;
        }
        unsigned languages = find_languages(sheet, column, &needed);
        if (given != 0 && wanted == CLAIM_DAYS) {
            translate(sheet, column, given, false);
        } else if (languages != 0 && needed) {
            translate(sheet, column, (languages & shared) != 0 ? languages & shared : languages,
                      wanted == CLAIM_DAYS);
        }
    }
}

/* Whether bars divide whole meetings, and not the parts of one. */
static bool has_barred_meetings(const char *cell)
{
    char piece[CELL_SHORT];
    bool barred = strchr(cell, '|') != NULL;
    for (size_t length = 0; barred && *cell != '\0'; cell += length + (cell[length] != '\0')) {
        length = strcspn(cell, "|");
        barred = length < CELL_SHORT;
        if (barred) {
            *(char *)mempcpy(piece, cell, length) = '\0';
            barred = cell_has_clock(piece) && !fits_time_range(piece) && !fits_time(piece);
        }
    }
    return barred;
}

/* Copies the word that leads `LE,TuTh,11:00-12:20`. Returns false if the text is not of that form.
 */
static bool find_kind(const char *text, char kind[CELL_SHORT])
{
    size_t length = strcspn(text, ",|\n0123456789");
    const char *second = text[length] == ',' ? strchr(text + length + 1, ',') : NULL;
    if (length == 0 || length > 32 || second == NULL || !cell_has_clock(second)) {
        return false;
    }
    *(char *)mempcpy(kind, text, length) = '\0';
    return true;
}

/* Codes such as DI, MI and TU are days too, so the column must have one that is not. */
static bool leads_with_kinds(const sheet_t *sheet, size_t column)
{
    char kind[CELL_SHORT];
    bool found = false;
    for (size_t i = 0; i < sheet->row_count && i < SAMPLE; i++) {
        const char *cell = grid_cell(&sheet->rows[i], column);
        if (cell_is_absent(cell)) {
            continue;
        }
        if (!find_kind(cell, kind)) {
            return false;
        }
        bool is_code =
            strlen(kind) <= 3 && kind[strspn(kind, "ABCDEFGHIJKLMNOPQRSTUVWXYZ")] == '\0';
        found |= !fits_days(kind) && (is_code || cell_kind(kind) != KIND_OTHER);
    }
    return found;
}

static const char *unpack(scratch_t *scratch, const char *cell, bool has_kinds)
{
    const char *ends = has_barred_meetings(cell) ? "|\n" : "\n";
    char kind[CELL_SHORT];
    mmpool_buf_t out;
    if (ends[0] != '|' && !has_kinds) {
        return cell;
    }
    mmpool_buf_init(&out, scratch->pool);
    while (*cell != '\0') {
        cell_skip(&cell, " ");
        if (has_kinds && find_kind(cell, kind)) {
            cell += strlen(kind) + 1;
            mmpool_buf_puts(&out,
                            cell_kind(kind) == KIND_EXAM || strcmp(kind, "MI") == 0 ? "exam " : "");
            mmpool_buf_puts(&out, *cell == ',' ? "TBA" : "");
        }
        size_t length = strcspn(cell, ends);
        mmpool_buf_append(&out, cell, length);
        cell += length;
        if (*cell != '\0') {
            mmpool_buf_putc(&out, '\n');
            cell++;
        }
    }
    const char *whole = mmpool_buf_string(&out);
    scratch->exhausted |= whole == NULL;
    return whole != NULL ? whole : "";
}

void sheet_rewrite_timetable(sheet_t *sheet)
{
    if (sheet->table != TABLE_SECTIONS) {
        return;
    }
    for (size_t column = 0; column < sheet->column_count; column++) {
        if (claim_of(sheet, column) == CLAIM_OTHER) {
            continue;
        }
        bool has_kinds = leads_with_kinds(sheet, column);
        for (size_t i = 0; i < sheet->row_count; i++) {
            grid_row_t *row = &sheet->rows[i];
            if (column < row->count) {
                row->cells[column] = unpack(sheet->scratch, row->cells[column], has_kinds);
            }
        }
    }
    translate_days(sheet);
}

void sheet_rewrite_entities(sheet_t *sheet)
{
    static const column_role_t texts[] = {
        AS_TITLE,         AS_DESCRIPTION,  AS_INSTRUCTOR, AS_ROOM,       AS_BUILDING,
        AS_PREREQUISITES, AS_COREQUISITES, AS_NAME,       AS_GIVEN_NAME, AS_FAMILY_NAME,
    };
    for (size_t i = 0; sheet_is_foreign(sheet) && i < sizeof(texts) / sizeof(texts[0]); i++) {
        size_t column = sheet->bindings[texts[i]].column;
        for (size_t j = 0; column != NO_COLUMN && j < sheet->row_count; j++) {
            grid_row_t *row = &sheet->rows[j];
            if (column < row->count && strchr(row->cells[column], '&') != NULL) {
                row->cells[column] = entities_decode(sheet->scratch, row->cells[column]);
            }
        }
    }
}
