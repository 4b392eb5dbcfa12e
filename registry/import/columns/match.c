/* Which column plays which role. The header proposes, the values confirm, and a tie is asked. */
#include "registry/import/columns/sheet.h"

#include <string.h>

enum {
    FIT_SAMPLE = 200
};

bool sheet_column_fits(const sheet_t *sheet, size_t column, bool (*fits)(const char *value))
{
    size_t seen = 0;
    size_t passed = 0;
    for (size_t i = 0; i < sheet->row_count && seen < FIT_SAMPLE; i++) {
        const char *cell = grid_cell(&sheet->rows[i], column);
        char line[CELL_SHORT];
        cell += strspn(cell, "\n");
        size_t length = strcspn(cell, "\n;");
        length = length < CELL_SHORT ? length : CELL_SHORT - 1;
        *(char *)mempcpy(line, cell, length) = '\0';
        if (length > 0 && !cell_is_absent(line)) {
            seen++;
            passed += fits(line);
        }
    }
    return passed * 2 >= seen;
}

bool sheet_column_has(const sheet_t *sheet, size_t column, bool (*fits)(const char *value))
{
    for (size_t i = 0; i < sheet->row_count; i++) {
        const char *cell = grid_cell(&sheet->rows[i], column);
        if (cell[0] != '\0' && fits(cell)) {
            return true;
        }
    }
    return false;
}

static size_t count_filled(const sheet_t *sheet, size_t column)
{
    size_t filled = 0;
    for (size_t i = 0; i < sheet->row_count; i++) {
        filled += grid_cell(&sheet->rows[i], column)[0] != '\0';
    }
    return filled;
}

static bool columns_agree(const sheet_t *sheet, size_t a, size_t b)
{
    for (size_t i = 0; i < sheet->row_count; i++) {
        const char *left = grid_cell(&sheet->rows[i], a);
        const char *right = grid_cell(&sheet->rows[i], b);
        int times[2];
        if (strcasecmp(left, right) != 0 &&
            (cell_time(left, &times[0]) != 0 || cell_time(right, &times[1]) != 0 ||
             times[0] != times[1])) {
            return false;
        }
    }
    return true;
}

column_role_t sheet_role_of(const sheet_t *sheet, size_t column)
{
    column_role_t role = 0;
    while (role < ROLE_COUNT && sheet->bindings[role].column != column) {
        role++;
    }
    return role;
}

static bool header_holds(const sheet_t *sheet, size_t column, const char *parts)
{
    char key[CELL_SHORT];
    header_key(grid_cell(&sheet->header, column), key);
    return cell_holds_any(key, parts);
}

/* Of two columns with equal claims: 1 if the second is the better, -1 the first, 0 if in doubt. */
static int break_tie(const sheet_t *sheet, column_role_t role, size_t first, size_t second)
{
    size_t filled[2] = {count_filled(sheet, first), count_filled(sheet, second)};
    size_t less = filled[0] < filled[1] ? filled[0] : filled[1];
    bool required = role_is_required(role, sheet->table);
    /* A mostly blank `Section Title` is no rival to a full `Course Title`. */
    if (filled[0] != filled[1] && (required ? less == 0 : less * 3 < filled[0] + filled[1])) {
        return filled[1] > filled[0] ? 1 : -1;
    }
    /* Nor is any `Section Credits` that only some of the course's sections have. */
    size_t sparser = filled[0] < filled[1] ? first : second;
    if (filled[0] != filled[1] && (role == AS_TITLE || role == AS_CREDITS) &&
        header_holds(sheet, sparser, "section")) {
        return sparser == first ? 1 : -1;
    }
    /* OneRoster's `userId` is a person's name in some other system. */
    if (role == AS_STUDENT &&
        header_holds(sheet, first, "sourcedid") != header_holds(sheet, second, "sourcedid")) {
        return header_holds(sheet, first, "sourcedid") ? -1 : 1;
    }
    return role_is(role, ROLE_FILTER) || columns_agree(sheet, first, second) ? -1 : 0;
}

static bool choose_from(sheet_t *sheet, column_role_t role, rank_t lowest, column_test_t accepts)
{
    binding_t *binding = &sheet->bindings[role];
    if (binding->rank != RANK_NONE || !role_is_in(role, sheet->table)) {
        return sheet_has(sheet, role);
    }
    binding_t best = *binding;
    for (size_t column = 0; column < sheet->column_count; column++) {
        rank_t rank = sheet->ranks[column][role];
        if (rank < lowest || rank < best.rank || sheet_role_of(sheet, column) != ROLE_COUNT ||
            (accepts != NULL && !accepts(sheet, column))) {
            continue;
        }
        int better = rank > best.rank ? 1 : break_tie(sheet, role, best.column, column);
        if (better > 0) {
            best = (binding_t){.column = column, .rank = rank};
        }
        best.in_doubt |= better == 0;
    }
    *binding = best;
    return sheet_has(sheet, role);
}

bool sheet_choose(sheet_t *sheet, column_role_t role, column_test_t accepts)
{
    return choose_from(sheet, role, RANK_WEAK, accepts);
}

void sheet_unbind(sheet_t *sheet, column_role_t role)
{
    if (sheet->bindings[role].rank != RANK_CHOSEN) {
        sheet->bindings[role] = (binding_t){.column = NO_COLUMN};
    }
}

/* As a label, `MATH 101` would make every section that names it share one set of seats. */
static bool names_no_course(const char *value)
{
    return !(fits_course_code(value) && course_length_in(value) == 0) &&
           cell_take_any(&value, "Also |See ") < 0;
}

static void weigh_values(sheet_t *sheet)
{
    for (size_t column = 0; column < sheet->column_count; column++) {
        for (column_role_t role = 0; role < ROLE_COUNT; role++) {
            unsigned char *rank = &sheet->ranks[column][role];
            bool trusted = *rank == RANK_EXACT && (role == AS_TITLE || role == AS_CAPACITY);
            if (*rank != RANK_NONE && !trusted && roles[role].fits != NULL &&
                !sheet_column_fits(sheet, column, roles[role].fits)) {
                *rank = *rank >= RANK_STRONG ? RANK_UNFIT : RANK_NONE;
            }
        }
        if (sheet->ranks[column][AS_CROSSLIST] == RANK_WEAK &&
            !sheet_column_fits(sheet, column, names_no_course)) {
            sheet->ranks[column][AS_CROSSLIST] = RANK_UNFIT;
        }
    }
}

bool sheet_is_foreign(const sheet_t *sheet)
{
    for (column_role_t role = 0; role < ROLE_COUNT; role++) {
        size_t column = sheet->bindings[role].column;
        if (column != NO_COLUMN && (role_is(role, ROLE_KEY) || role == AS_CAPACITY) &&
            sheet->ranks[column][role] != RANK_EXACT) {
            return true;
        }
    }
    return false;
}

/* Days, times and dates are so plain to see that a hint in the header is enough: `Lec Start`. */
static void take_hinted(sheet_t *sheet)
{
    if (!sheet_is_foreign(sheet)) {
        return;
    }
    ROLE_FOREACH (role, ROLE_OBVIOUS) {
        for (size_t column = 0; column < sheet->column_count; column++) {
            if (sheet->ranks[column][role] == RANK_HINT && !sheet_has(sheet, role) &&
                sheet_column_has(sheet, column, roles[role].fits) &&
                (role != AS_DAYS || !sheet_column_has(sheet, column, fits_number_list))) {
                sheet->ranks[column][role] = RANK_WEAK;
            }
        }
        sheet_choose(sheet, role, NULL);
    }
}

static bool is_not_meetings(sheet_t *sheet, size_t column)
{
    return sheet->ranks[column][AS_MEETINGS] < RANK_WEAK;
}

/* A column whose header is plain but whose values are not is read, so that they are reported. */
static void take_unfit(sheet_t *sheet)
{
    ROLE_FOREACH (role, ROLE_STRICT) {
        choose_from(sheet, role, RANK_UNFIT, is_not_meetings);
    }
    choose_from(sheet, AS_RESERVED, sheet_is_foreign(sheet) ? RANK_WEAK : RANK_UNFIT, NULL);
}

/* Two roles say the same thing, so only one is kept: the first, unless the second is surer. */
static void prefer(sheet_t *sheet, column_role_t first, column_role_t second)
{
    rank_t ranks[2] = {sheet->bindings[first].rank, sheet->bindings[second].rank};
    if (sheet_has(sheet, first) && sheet_has(sheet, second)) {
        bool surer = ranks[1] > ranks[0] && (ranks[1] == RANK_CHOSEN || ranks[0] == RANK_UNFIT);
        sheet_unbind(sheet, surer ? first : second);
    }
}

static void drop_repeats(sheet_t *sheet)
{
    int flags = 0;
    for (int day = 0; day < 7; day++) {
        flags += sheet_has(sheet, weekday_roles[day]);
    }
    for (int day = 0; day < 7; day++) {
        if (flags < 3) {
            sheet_unbind(sheet, weekday_roles[day]);
        }
        prefer(sheet, AS_DAYS, weekday_roles[day]);
    }
    static const column_role_t pairs[][2] = {
        {AS_END, AS_TIME},
        {AS_TIME, AS_START},
        {AS_START_DATE, AS_DATES},
        {AS_END_DATE, AS_DATES},
        {AS_START, AS_PERIODS},
        {AS_TIME, AS_PERIODS},
        {AS_START, AS_LAST_PERIOD},
        {AS_START, AS_MEETINGS},
        {AS_END, AS_DURATION},
        {AS_START_DATE, AS_DATE},
        {AS_DATES, AS_DATE},
        {AS_INSTRUCTOR, AS_GIVEN_NAME},
        {AS_INSTRUCTOR, AS_FAMILY_NAME},
    };
    for (size_t i = 0; i < sizeof(pairs) / sizeof(pairs[0]); i++) {
        prefer(sheet, pairs[i][0], pairs[i][1]);
    }
    if (!sheet_has(sheet, AS_START) ||
        (sheet->bindings[AS_START].column != NO_COLUMN &&
         sheet_column_has(sheet, sheet->bindings[AS_START].column, fits_time_range))) {
        sheet_unbind(sheet, AS_DURATION);
    }
    if (!sheet_has(sheet, AS_START) && !sheet_has(sheet, AS_TIME) &&
        !sheet_has(sheet, AS_PERIODS)) {
        sheet_unbind(sheet, AS_DATE);
    }
    if (sheet_has(sheet, AS_DAYS) || flags >= 3) {
        prefer(sheet, AS_TIME, AS_MEETINGS);
        prefer(sheet, AS_PERIODS, AS_MEETINGS);
    }
}

/*
 * In another system's file, `Capacity` may be the room's and `Seats` those that are left, so
 * neither outranks a column such as `Cap Enrl`.
 */
static void doubt_capacity(sheet_t *sheet)
{
    binding_t *binding = &sheet->bindings[AS_CAPACITY];
    char key[CELL_SHORT];
    header_key(grid_cell(&sheet->header, binding->column), key);
    if (binding->rank == RANK_CHOSEN || !chars_in_list(key, "capacity|seats") ||
        !sheet_is_foreign(sheet)) {
        return;
    }
    rank_t lowest = binding->rank == RANK_EXACT ? RANK_STRONG : RANK_HINT;
    for (size_t column = 0; column < sheet->column_count; column++) {
        unsigned char *rank = &sheet->ranks[column][AS_CAPACITY];
        if (*rank >= lowest && *rank != RANK_UNFIT && sheet_role_of(sheet, column) == ROLE_COUNT &&
            header_holds(sheet, column, "cap|max|limit") && !header_holds(sheet, column, "room") &&
            count_filled(sheet, column) > 0 && !columns_agree(sheet, binding->column, column)) {
            *rank = binding->rank;
            binding->in_doubt = true;
        }
    }
}

static bool has_points(const sheet_t *sheet, size_t column)
{
    for (size_t i = 0; i < sheet->row_count; i++) {
        const char *cell = grid_cell(&sheet->rows[i], column);
        size_t digits = strspn(cell, "0123456789");
        if (cell[0] != '\0' && (digits == 0 || strcmp(cell + digits, ".0") != 0)) {
            return false;
        }
    }
    return true;
}

void sheet_match(sheet_t *sheet)
{
    weigh_values(sheet);
    sheet_set_twins_aside(sheet);
    if (!sheet_choose(sheet, AS_STUDENT, NULL)) {
        choose_from(sheet, AS_STUDENT, RANK_UNFIT, NULL);
    }
    sheet_match_course(sheet);
    sheet_match_section(sheet);
    for (column_role_t role = 0; role < ROLE_COUNT; role++) {
        if (!role_is(role, ROLE_KEY)) {
            sheet_choose(sheet, role, NULL);
        }
    }
    take_hinted(sheet);
    take_unfit(sheet);
    drop_repeats(sheet);
    doubt_capacity(sheet);
    ROLE_FOREACH (role, ROLE_KEY) {
        binding_t *binding = &sheet->bindings[role];
        binding->drops_point = binding->column != NO_COLUMN && has_points(sheet, binding->column);
    }
    sheet_ask(sheet);
    sheet_describe(sheet);
}
