/* Which column plays which role. The header proposes, the values confirm, and a tie is asked. */
#include "registry/tables/sheet.h"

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

static column_role_t role_of(const sheet_t *sheet, size_t column)
{
    column_role_t role = 0;
    while (role < ROLE_COUNT && sheet->bindings[role].column != column) {
        role++;
    }
    return role;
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
    return role >= AS_TERM || columns_agree(sheet, first, second) ? -1 : 0;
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
        if (rank < lowest || rank < best.rank || role_of(sheet, column) != ROLE_COUNT ||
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

static void weigh_values(sheet_t *sheet)
{
    for (size_t column = 0; column < sheet->column_count; column++) {
        for (column_role_t role = 0; role < ROLE_FIRST_SETTING; role++) {
            unsigned char *rank = &sheet->ranks[column][role];
            bool trusted = *rank == RANK_EXACT && (role == AS_TITLE || role == AS_CAPACITY);
            if (*rank != RANK_NONE && !trusted && roles[role].fits != NULL &&
                !sheet_column_fits(sheet, column, roles[role].fits)) {
                *rank = *rank >= RANK_STRONG ? RANK_UNFIT : RANK_NONE;
            }
        }
    }
}

/* Whether the file came from another system, whose `Reserved` or `Weeks` may not be ours. */
static bool is_foreign(const sheet_t *sheet)
{
    for (column_role_t role = 0; role < ROLE_FIRST_SETTING; role++) {
        size_t column = sheet->bindings[role].column;
        if (column != NO_COLUMN && role <= AS_CAPACITY &&
            sheet->ranks[column][role] != RANK_EXACT) {
            return true;
        }
    }
    return false;
}

/* A column whose header is plain but whose values are not is read, so that they are reported. */
static void take_unfit(sheet_t *sheet)
{
    for (column_role_t role = AS_CAPACITY; role <= AS_WEEKS; role++) {
        choose_from(sheet, role, RANK_UNFIT, NULL);
    }
    choose_from(sheet, AS_RESERVED, is_foreign(sheet) ? RANK_WEAK : RANK_UNFIT, NULL);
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
    for (column_role_t day = AS_MONDAY; day <= AS_SUNDAY; day++) {
        flags += sheet_has(sheet, day);
    }
    for (column_role_t day = AS_MONDAY; day <= AS_SUNDAY; day++) {
        if (flags < 3) {
            sheet_unbind(sheet, day);
        }
        prefer(sheet, AS_DAYS, day);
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
        {AS_NAME, AS_GIVEN_NAME},
        {AS_NAME, AS_FAMILY_NAME},
        {AS_INSTRUCTOR, AS_GIVEN_NAME},
        {AS_INSTRUCTOR, AS_FAMILY_NAME},
    };
    for (size_t i = 0; i < sizeof(pairs) / sizeof(pairs[0]); i++) {
        prefer(sheet, pairs[i][0], pairs[i][1]);
    }
    if (sheet_has(sheet, AS_DAYS) || flags >= 3) {
        prefer(sheet, AS_TIME, AS_MEETINGS);
        prefer(sheet, AS_PERIODS, AS_MEETINGS);
    }
}

static void offer_column(sheet_t *sheet, column_role_t role, size_t column)
{
    const char *header = column != NO_COLUMN ? sheet->columns[column].header : "";
    report_offer(sheet->report, "map",
                 scratch_format(sheet->scratch, "%s=%s", roles[role].name, header), NULL);
}

/* Offers each free column that has at least this rank, and returns how many there are. */
static size_t offer_columns(sheet_t *sheet, column_role_t role, rank_t lowest, bool quietly)
{
    size_t count = 0;
    for (size_t column = 0; column < sheet->column_count; column++) {
        column_role_t taken = role_of(sheet, column);
        if (sheet->columns[column].header != NULL && sheet->ranks[column][role] >= lowest &&
            (taken == ROLE_COUNT || taken == role)) {
            count++;
            if (!quietly) {
                offer_column(sheet, role, column);
            }
        }
    }
    return count;
}

void sheet_ask_for(sheet_t *sheet, column_role_t role)
{
    const char *name = roles[role].name;
    size_t hints = offer_columns(sheet, role, RANK_HINT, true);
    report_ask(sheet->report,
               hints > 0 ? "Which column is the %s, if any?"
                         : "The file has no column for the required field %s. "
                           "Where is it to come from?",
               name);
    if (offer_columns(sheet, role, RANK_HINT, false) == 0) {
        report_offer(sheet->report, "map", scratch_format(sheet->scratch, "%s=", name), "HEADER");
    }
    if (role == AS_CAPACITY) {
        report_offer(sheet->report, "set", "capacity=", "NUMBER");
    } else if (role == AS_COURSE && sheet_has(sheet, AS_NUMBER)) {
        report_offer(sheet->report, "set", "subject=", "CODE");
    } else if (role == AS_SECTION) {
        report_offer(sheet->report, "set",
                     "section=", sheet->table == TABLE_SECTIONS ? "LABEL" : "ID");
    }
}

static bool is_count_of_weeks(const char *value)
{
    uint32_t count = 0;
    return cell_count(value, &count) == 0 && count > 1;
}

static void ask_about_ties(sheet_t *sheet)
{
    binding_t *weeks = &sheet->bindings[AS_WEEKS];
    if (weeks->column != NO_COLUMN && weeks->rank != RANK_CHOSEN && is_foreign(sheet) &&
        count_filled(sheet, weeks->column) > 0 &&
        sheet_column_fits(sheet, weeks->column, is_count_of_weeks)) {
        report_ask(sheet->report,
                   "Does %s say in which weeks a class meets (the first choice), or "
                   "for how many (the second)?",
                   sheet->columns[weeks->column].header);
        offer_column(sheet, AS_WEEKS, weeks->column);
        offer_column(sheet, AS_WEEKS, NO_COLUMN);
    }
    for (column_role_t role = 0; role < ROLE_FIRST_SETTING; role++) {
        if (sheet->bindings[role].in_doubt) {
            report_ask(sheet->report, "Which column is the %s?", roles[role].name);
            offer_columns(sheet, role, sheet->bindings[role].rank, false);
        }
    }
}

/* A file that only updates sections needs neither course nor capacity. Whether this is one is not
 * known yet, so they are asked for now only if a column may hold them or the import stops anyway.
 */
static void ask_about_missing(sheet_t *sheet)
{
    bool stops = !report_is_clear(sheet->report);
    for (column_role_t role = 0; role <= AS_CAPACITY; role++) {
        bool found =
            sheet_has(sheet, role) ||
            (role == AS_COURSE && (sheet->course_in_section ||
                                   (sheet_has(sheet, AS_SUBJECT) && sheet_has(sheet, AS_NUMBER))));
        bool can_wait = sheet->table == TABLE_SECTIONS && sheet_has(sheet, AS_SECTION) &&
                        (sheet->bindings[role].rank == RANK_CHOSEN || !is_foreign(sheet) ||
                         offer_columns(sheet, role, RANK_HINT, true) == 0);
        if (role_is_required(role, sheet->table) && !found && (stops || !can_wait)) {
            sheet_ask_for(sheet, role);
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

/* Says of a column that is not read what it might have been. */
static const char *note_on_unread(sheet_t *sheet, size_t column)
{
    column_role_t best = 0;
    for (column_role_t role = 0; role < ROLE_FIRST_SETTING; role++) {
        best = sheet->ranks[column][role] > sheet->ranks[column][best] ? role : best;
    }
    rank_t rank = sheet->ranks[column][best];
    const binding_t *binding = &sheet->bindings[best];
    const char *header = sheet->columns[column].header;
    if (rank == RANK_UNFIT && best >= AS_CROSSLIST && !sheet_has(sheet, best)) {
        report_warn(sheet->report,
                    "column %s is not read: its values are not in the form that %s "
                    "takes",
                    header, roles[best].name);
    }
    if (rank >= RANK_WEAK && binding->column != NO_COLUMN && !binding->in_doubt) {
        return scratch_format(sheet->scratch, "%s is read from %s", roles[best].name,
                              sheet->columns[binding->column].header);
    }
    bool open =
        binding->in_doubt || (!sheet_has(sheet, best) && rank == RANK_HINT &&
                              (best == AS_CAPACITY || best == AS_CREDITS || best >= AS_COMPONENT));
    return rank != RANK_NONE && open
               ? scratch_format(sheet->scratch, "could be %s", roles[best].name)
               : NULL;
}

static void describe_columns(sheet_t *sheet)
{
    for (size_t index = 0; index < sheet->column_count; index++) {
        report_column_t *column = &sheet->columns[index];
        column_role_t role = role_of(sheet, index);
        if (role != ROLE_COUNT && !sheet->bindings[role].in_doubt) {
            column->field = roles[role].name;
        } else if (column->note == NULL && column->header != NULL) {
            column->note = note_on_unread(sheet, index);
        }
    }
}

void sheet_match(sheet_t *sheet)
{
    weigh_values(sheet);
    sheet_choose(sheet, AS_STUDENT, NULL);
    sheet_match_course(sheet);
    sheet_match_section(sheet);
    for (column_role_t role = AS_CAPACITY; role < ROLE_FIRST_SETTING; role++) {
        sheet_choose(sheet, role, NULL);
    }
    take_unfit(sheet);
    drop_repeats(sheet);
    for (column_role_t role = 0; role <= AS_SECTION; role++) {
        binding_t *binding = &sheet->bindings[role];
        binding->drops_point = binding->column != NO_COLUMN && has_points(sheet, binding->column);
    }
    ask_about_ties(sheet);
    ask_about_missing(sheet);
    describe_columns(sheet);
}
