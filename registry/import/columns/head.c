#include "registry/import/columns/head.h"

#include <ctype.h>
#include <string.h>

enum {
    HAS_DIGIT = 1 << 0,
    LEADS_WITH_DIGIT = 1 << 1,
    HAS_AT = 1 << 2,
};

static unsigned shape_of(const char *cell)
{
    if (strchr(cell, '@') != NULL) {
        return HAS_AT;
    }
    return (strpbrk(cell, "0123456789") != NULL ? HAS_DIGIT : 0) |
           (isdigit((unsigned char)cell[0]) ? LEADS_WITH_DIGIT : 0);
}

/* Whether the row has numbers, codes and words where this row of data has them. */
static bool resembles(const grid_row_t *row, const grid_row_t *data)
{
    size_t filled = 0;
    size_t alike = 0;
    size_t coded = 0;
    size_t coded_alike = 0;
    for (size_t i = 0; i < data->count; i++) {
        const char *cell = grid_cell(row, i);
        unsigned shape = shape_of(data->cells[i]);
        bool same = cell[0] != '\0' && shape_of(cell) == shape &&
                    (shape == 0 || strlen(cell) <= 2 * strlen(data->cells[i]) + 4);
        /* A title may have numbers in it, but it seldom begins as a record does. */
        if (i == 0 && shape != 0 && !same) {
            return false;
        }
        filled += data->cells[i][0] != '\0';
        alike += data->cells[i][0] != '\0' && same;
        coded += shape != 0;
        coded_alike += shape != 0 && same;
    }
    return coded_alike * 2 > coded && alike * 3 >= filled * 2;
}

static size_t count_shaped(const grid_row_t *row, unsigned shapes)
{
    size_t count = 0;
    for (size_t i = 0; i < row->count; i++) {
        count += shapes == 0 ? row->cells[i][0] != '\0' : (shape_of(row->cells[i]) & shapes) != 0;
    }
    return count;
}

/* The role that the header speaks for most surely, or ROLE_COUNT. */
static column_role_t role_of(const sheet_t *sheet, const char *header)
{
    unsigned char ranks[ROLE_COUNT];
    column_role_t best = 0;
    if (strlen(header) < 2 || !header_rank(header, sheet->table, ranks)) {
        return ROLE_COUNT;
    }
    for (column_role_t role = 0; role < ROLE_COUNT; role++) {
        best = ranks[role] > ranks[best] ? role : best;
    }
    return ranks[best] != RANK_NONE ? best : ROLE_COUNT;
}

static size_t count_roles(const sheet_t *sheet, const grid_row_t *row)
{
    bool seen[ROLE_COUNT + 1] = {[ROLE_COUNT] = true};
    size_t count = 0;
    for (size_t i = 0; i < row->count; i++) {
        column_role_t role = role_of(sheet, row->cells[i]);
        count += !seen[role];
        seen[role] = true;
    }
    return count;
}

static bool is_surely_header(const sheet_t *sheet, const grid_row_t *row)
{
    for (size_t i = 0; i < row->count; i++) {
        column_role_t role = role_of(sheet, row->cells[i]);
        for (size_t j = 0; j < sheet->maps.count && strlen(row->cells[i]) > 1; j++) {
            const char *equals = strchr(sheet->maps.items[j], '=');
            if (equals != NULL && strcasecmp(equals + 1, row->cells[i]) == 0) {
                return true;
            }
        }
        if (role != ROLE_COUNT && role_is(role, ROLE_KEY)) {
            return true;
        }
    }
    return count_roles(sheet, row) >= 3;
}

static bool is_data(const sheet_t *sheet, const grid_t *grid, size_t index)
{
    const grid_row_t *row = &grid->rows[index];
    bool alike = grid->row_count == 1
                     ? count_shaped(row, HAS_DIGIT | HAS_AT) > 0
                     : (index > 0 && resembles(row, row - 1)) ||
                           (index + 1 < grid->row_count && resembles(row, row + 1));
    return alike && !is_surely_header(sheet, row);
}

/* Both parts where that is a known header, and otherwise the one that is. */
static const char *join_header(const sheet_t *sheet, const char *upper, const char *lower,
                               bool spans)
{
    char key[CELL_SHORT];
    const char *both =
        strcmp(upper, lower) != 0 ? scratch_join(sheet->scratch, upper, " ", lower) : lower;
    header_key(upper, key);
    if (role_of(sheet, both) != ROLE_COUNT ||
        cell_holds_any(key, "room|raum|wait|exam|final|office|reserv|cross|xl")) {
        return both;
    }
    if (role_of(sheet, lower) != ROLE_COUNT) {
        return lower;
    }
    return !spans && role_of(sheet, upper) != ROLE_COUNT ? upper : both;
}

/* A cell of the upper row also stands over the blanks to its right, as a merged one does. */
static grid_row_t join_rows(const sheet_t *sheet, const grid_row_t *upper, const grid_row_t *lower)
{
    grid_row_t joined = *upper;
    joined.count = upper->count > lower->count ? upper->count : lower->count;
    joined.width = upper->width > lower->width ? upper->width : lower->width;
    joined.cells = scratch_array(sheet->scratch, joined.count, sizeof(*joined.cells));
    const char *group = "";
    for (size_t i = 0; joined.cells != NULL && i < joined.count; i++) {
        const char *above = grid_cell(upper, i);
        const char *below = grid_cell(lower, i);
        bool spans = above[0] == '\0' || (!*grid_cell(upper, i + 1) && *grid_cell(lower, i + 1));
        group = below[0] == '\0' ? "" : above[0] != '\0' ? above : group;
        joined.cells[i] = below[0] == '\0' ? above : join_header(sheet, group, below, spans);
    }
    return joined.cells != NULL ? joined : *upper;
}

static bool is_wordy(const grid_row_t *row)
{
    return count_shaped(row, 0) >= 2 && count_shaped(row, HAS_DIGIT | HAS_AT) == 0;
}

/* Whether the row goes on with the header above it. Data has a digit somewhere, or no headers. */
static bool continues_header(const sheet_t *sheet, const grid_row_t *row, const grid_row_t *data)
{
    const grid_row_t *header = row - 1;
    if (!is_wordy(row) || row->number != header->number + 1 || data == NULL ||
        count_shaped(data, HAS_DIGIT | HAS_AT) == 0) {
        return false;
    }
    grid_row_t joined = join_rows(sheet, header, row);
    return count_roles(sheet, &joined) > count_roles(sheet, header) || count_roles(sheet, row) >= 3;
}

/* Returns the index of the header's top row, and leaves that of its last in `*at`. */
static size_t take_header(sheet_t *sheet, const grid_t *grid, size_t *at)
{
    const grid_row_t *row = &grid->rows[*at];
    sheet->header = *row;
    if (*at + 1 < grid->row_count &&
        continues_header(sheet, row + 1, *at + 2 < grid->row_count ? row + 2 : NULL)) {
        sheet->header = join_rows(sheet, row, row + 1);
        return (*at)++;
    }
    if (*at > 0 && is_wordy(row - 1) && row[-1].number + 1 == row->number) {
        grid_row_t joined = join_rows(sheet, row - 1, row);
        if (count_roles(sheet, &joined) > count_roles(sheet, row)) {
            sheet->header = joined;
            return *at - 1;
        }
    }
    return *at;
}

/* Sorting a sheet can carry its header into the middle. Returns the new start of the data. */
static size_t settle_rows_above(sheet_t *sheet, grid_t *grid, size_t top, size_t first)
{
    if (first == grid->row_count && top < 2) {
        return first;
    }
    const grid_row_t data = grid->rows[first < grid->row_count ? first : top - 1];
    size_t count = 0;
    unsigned number = 0;
    for (size_t i = top; i-- > 0;) {
        grid_row_t row = grid->rows[i];
        if (!resembles(&row, &data)) {
            continue;
        }
        count++;
        number = row.number;
        if (sheet_is_set(sheet, AS_ABOVE_HEADER, "read")) {
            grid->rows[--first] = row;
        } else {
            sheet_set_aside(sheet, &row, false);
        }
    }
    if (count > 0 && !sheet_has(sheet, AS_ABOVE_HEADER)) {
        report_ask(sheet->report,
                   "%zu row%s above the header, from row %u, look%s like data. Read or skip?",
                   count, count == 1 ? "" : "s", number, count == 1 ? "s" : "");
        report_offer(sheet->report, "set", "above_header=read", NULL);
        report_offer(sheet->report, "set", "above_header=skip", NULL);
    }
    return first;
}

static size_t index_of_row(const grid_t *grid, int number)
{
    size_t index = 0;
    while (index < grid->row_count && grid->rows[index].number != (uint32_t)number) {
        index++;
    }
    return index;
}

static int take_given(sheet_t *sheet, const grid_t *grid, const char *given, size_t *first)
{
    int numbers[2] = {0, 0};
    const char *rest = given;
    *first = 0;
    if (strcmp(given, "none") == 0) {
        return 0;
    }
    cell_take_digits(&rest, &numbers[0]);
    numbers[1] = numbers[0];
    if (cell_take(&rest, "-")) {
        cell_take_digits(&rest, &numbers[1]);
    }
    size_t top = index_of_row(grid, numbers[0]);
    size_t last = index_of_row(grid, numbers[1]);
    if (*rest != '\0' || last == grid->row_count || top > last || top + 1 < last) {
        return report_error(sheet->report, 0, "header", given,
                            "is not \"none\", a row of the file, or two such as 3-4");
    }
    sheet->header =
        top == last ? grid->rows[top] : join_rows(sheet, &grid->rows[top], &grid->rows[last]);
    *first = last + 1;
    return 0;
}

int sheet_find_head(sheet_t *sheet, grid_t *grid, size_t likely, size_t *first)
{
    if (sheet_has(sheet, AS_HEADER)) {
        return take_given(sheet, grid, sheet->bindings[AS_HEADER].constant, first);
    }
    if (is_data(sheet, grid, likely)) {
        /* The header, if there is one, is the nearest row above that is as full and has no digits.
         */
        const grid_row_t *data = &grid->rows[likely];
        size_t start = likely;
        while (likely > 0 &&
               !(count_shaped(&grid->rows[likely - 1], LEADS_WITH_DIGIT | HAS_AT) == 0 &&
                 count_shaped(&grid->rows[likely - 1], 0) >= count_shaped(data, 0) &&
                 !resembles(&grid->rows[likely - 1], data))) {
            likely--;
            start = count_shaped(&grid->rows[likely], 0) > 1 || data->count == 1 ? likely : start;
        }
        if (likely == 0) {
            report_warn(sheet->report,
                        "the file is taken to have no header, since row %u looks like "
                        "data; --set header=ROW names one",
                        grid->rows[start].number);
            *first = start;
            return 0;
        }
        likely--;
    }
    size_t top = take_header(sheet, grid, &likely);
    *first = settle_rows_above(sheet, grid, top, likely + 1);
    return 0;
}
