#include "registry/import/columns/meeting_sets.h"

#include <string.h>

#include "registry/import/columns/column.h"

enum {
    MAX_SETS = 16
};

/* The columns of one further meeting, by role. */
typedef struct {
    unsigned tag;
    bool timed; /* one of them is for days or times */
    size_t columns[ROLE_COUNT];
} meeting_set_t;

static bool have_one_header(const sheet_t *sheet, size_t a, size_t b)
{
    const char *header = grid_cell(&sheet->header, a);
    return header[0] != '\0' && strcasecmp(header, grid_cell(&sheet->header, b)) == 0;
}

static unsigned stem_of(const sheet_t *sheet, size_t column, char stem[CELL_SHORT])
{
    header_key(grid_cell(&sheet->header, column), stem);
    return header_stem(stem);
}

/* One header that comes twice is a doubt, but a run of them is another meeting. */
static bool are_in_series(const sheet_t *sheet, size_t a, size_t b)
{
    char stems[2][CELL_SHORT];
    if (have_one_header(sheet, a, b)) {
        return have_one_header(sheet, a + 1, b + 1) ||
               (a > 0 && b > 0 && have_one_header(sheet, a - 1, b - 1));
    }
    return stem_of(sheet, a, stems[0]) != stem_of(sheet, b, stems[1]) && stems[0][0] != '\0' &&
           strcmp(stems[0], stems[1]) == 0;
}

/* `Days` comes before `Days1`, and that before `Days2`, wherever they stand. */
static bool comes_before(const sheet_t *sheet, size_t a, size_t b)
{
    char stem[CELL_SHORT];
    unsigned tags[2] = {stem_of(sheet, a, stem), stem_of(sheet, b, stem)};
    return tags[0] != tags[1] ? tags[0] < tags[1] : a < b;
}

static bool continues_series(const sheet_t *sheet, size_t column)
{
    for (size_t other = 0; other < sheet->column_count; other++) {
        bool rivals = false;
        ROLE_FOREACH (role, ROLE_PER_MEETING) {
            rank_t ours = sheet->ranks[column][role];
            rank_t theirs = sheet->ranks[other][role];
            rivals |=
                ours != RANK_NONE && ours != RANK_UNFIT && theirs != RANK_UNFIT && theirs >= ours;
        }
        if (rivals && comes_before(sheet, other, column) && are_in_series(sheet, other, column)) {
            return true;
        }
    }
    return false;
}

void sheet_set_later_meetings_aside(sheet_t *sheet)
{
    for (size_t column = 0; column < sheet->column_count; column++) {
        if (continues_series(sheet, column)) {
            ROLE_FOREACH (role, ROLE_PER_MEETING) {
                sheet->ranks[column][role] = RANK_NONE;
            }
        }
    }
}

/* Puts the column in the first set with its tag that lacks the role. Returns how many there are. */
static size_t place(meeting_set_t *sets, size_t count, unsigned tag, column_role_t role,
                    size_t column)
{
    size_t at = 0;
    while (at < count && (sets[at].tag != tag || sets[at].columns[role] != NO_COLUMN)) {
        at++;
    }
    if (at == MAX_SETS) {
        return count;
    }
    if (at == count) {
        sets[count++] = (meeting_set_t){.tag = tag};
        memset(sets[at].columns, 0xFF, sizeof(sets[at].columns));
    }
    sets[at].columns[role] = column;
    sets[at].timed |= role_is(role, ROLE_TIMING);
    return count;
}

static size_t find_sets(sheet_t *sheet, meeting_set_t sets[MAX_SETS])
{
    char stem[CELL_SHORT];
    size_t count = 0;
    ROLE_FOREACH (role, ROLE_PER_MEETING) {
        size_t first = sheet->bindings[role].column;
        for (size_t column = 0; first != NO_COLUMN && column < sheet->column_count; column++) {
            if (sheet_role_of(sheet, column) == ROLE_COUNT && are_in_series(sheet, first, column) &&
                (roles[role].fits == NULL || sheet_column_fits(sheet, column, roles[role].fits))) {
                count = place(sets, count, stem_of(sheet, column, stem), role, column);
            }
        }
    }
    for (size_t i = 0; i < count; i++) {
        ROLE_FOREACH (role, sets[i].timed ? ROLE_PER_MEETING : ROLE_TEACHER) {
            if (sets[i].columns[role] != NO_COLUMN) {
                sheet->columns[sets[i].columns[role]].field = roles[role].name;
                sheet->columns[sets[i].columns[role]].note = "adds to the section";
            }
        }
    }
    return count;
}

/* The traits of the roles that the set gives this row: a whole meeting, an instructor, or none. */
static unsigned traits_given(const meeting_set_t *set, const grid_row_t *row)
{
    unsigned given = 0;
    ROLE_FOREACH (role, ROLE_TIMING | ROLE_TEACHER) {
        const char *cell = grid_cell(row, set->columns[role]);
        if (!cell_is_absent(cell) && !cell_is_no(cell)) {
            given |= role_is(role, ROLE_TIMING) ? ROLE_PER_MEETING : ROLE_TEACHER;
        }
    }
    return given;
}

/* The row, with the set's cells where those of the first meeting are. */
static grid_row_t copy_row(const sheet_t *sheet, const grid_row_t *row, const meeting_set_t *set)
{
    grid_row_t copy = *row;
    copy.cells = scratch_array(sheet->scratch, sheet->column_count, sizeof(*copy.cells));
    if (copy.cells == NULL) {
        return *row;
    }
    copy.count = (uint16_t)sheet->column_count;
    for (size_t column = 0; column < sheet->column_count; column++) {
        copy.cells[column] = grid_cell(row, column);
    }
    unsigned given = traits_given(set, row);
    ROLE_FOREACH (role, given) {
        if (set->columns[role] != NO_COLUMN) {
            copy.cells[sheet->bindings[role].column] = grid_cell(row, set->columns[role]);
        }
    }
    return copy;
}

/* A line for each of the cell's lines, with the next of the row's rooms beside each meeting. */
static const char *deal(sheet_t *sheet, const grid_row_t *row, const char *meetings,
                        const size_t *rooms, size_t count)
{
    const char *dealt = "";
    size_t next = 0;
    for (const char *line = meetings;; line += strcspn(line, "\n;") + 1) {
        size_t length = strcspn(line, "\n;");
        bool takes_room = length > strspn(line, " ") && next < count;
        dealt = scratch_format(sheet->scratch, "%s%s%s", dealt, line > meetings ? "\n" : "",
                               takes_room ? grid_cell(row, rooms[next++]) : "");
        if (line[length] == '\0') {
            return dealt;
        }
    }
}

/* Beside meetings that share a cell, `Location 2` is the room of the second. */
static void deal_rooms(sheet_t *sheet, const meeting_set_t *sets, size_t set_count)
{
    size_t rooms[MAX_SETS + 1] = {sheet->bindings[AS_ROOM].column};
    size_t count = 1;
    for (size_t i = 0; i < set_count && sheet_has(sheet, AS_MEETINGS); i++) {
        size_t column = sets[i].columns[AS_ROOM];
        if (!sets[i].timed && column != NO_COLUMN) {
            rooms[count++] = column;
            sheet->columns[column].field = roles[AS_ROOM].name;
            sheet->columns[column].note = "of a further meeting";
        }
    }
    for (size_t i = 0; count > 1 && i < sheet->row_count; i++) {
        grid_row_t *row = &sheet->rows[i];
        const char *meetings = sheet_lines(sheet, row, AS_MEETINGS);
        if (grid_cell(row, rooms[1])[0] != '\0' && strpbrk(meetings, "\n;") != NULL &&
            strlen(meetings) < (size_t)MAX_SETS * CELL_SHORT) {
            sheet_put(sheet, row, rooms[0], deal(sheet, row, meetings, rooms, count));
        }
    }
}

void sheet_split_meeting_sets(sheet_t *sheet)
{
    meeting_set_t sets[MAX_SETS];
    size_t count = find_sets(sheet, sets);
    size_t added = 0;
    deal_rooms(sheet, sets, count);
    for (size_t i = 0; i < sheet->row_count; i++) {
        for (size_t j = 0; j < count; j++) {
            added += traits_given(&sets[j], &sheet->rows[i]) != 0;
        }
    }
    if (added > GRID_MAX_ROWS || added * sheet->column_count > GRID_MAX_CELLS) {
        report_fail(sheet->report, "with a row for each meeting, the table is past the limit on "
                                   "rows or cells");
        return;
    }
    grid_row_t *rows =
        added > 0 ? scratch_array(sheet->scratch, sheet->row_count + added, sizeof(*rows)) : NULL;
    if (rows == NULL) {
        return;
    }
    for (size_t i = 0, at = 0; i < sheet->row_count; i++) {
        rows[at++] = sheet->rows[i];
        for (size_t j = 0; j < count; j++) {
            if (traits_given(&sets[j], &sheet->rows[i]) != 0) {
                rows[at++] = copy_row(sheet, &sheet->rows[i], &sets[j]);
            }
        }
    }
    sheet->rows = rows;
    sheet->row_count += added;
    sheet->added_rows = added;
}
