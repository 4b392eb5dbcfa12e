#include "registry/import/columns/choose.h"

#include "registry/import/columns/column.h"

/* Of two columns with equal claims: 1 if the second is the better, -1 the first, 0 if in doubt. */
static int break_tie(const sheet_t *sheet, column_role_t role, size_t first, size_t second)
{
    size_t filled[2] = {sheet_column_filled(sheet, first), sheet_column_filled(sheet, second)};
    size_t less = filled[0] < filled[1] ? filled[0] : filled[1];
    bool required = role_is_required(role, sheet->table);
    /* A mostly blank `Section Title` is no rival to a full `Course Title`. */
    if (filled[0] != filled[1] && (required ? less == 0 : less * 3 < filled[0] + filled[1])) {
        return filled[1] > filled[0] ? 1 : -1;
    }
    /* Nor is any `Section Credits` that only some of the course's sections have. */
    size_t sparser = filled[0] < filled[1] ? first : second;
    if (filled[0] != filled[1] && (role == AS_TITLE || role == AS_CREDITS) &&
        sheet_header_holds(sheet, sparser, "section")) {
        return sparser == first ? 1 : -1;
    }
    /* OneRoster's `userId` is a person's name in some other system. */
    if (role == AS_STUDENT && sheet_header_holds(sheet, first, "sourcedid") !=
                                  sheet_header_holds(sheet, second, "sourcedid")) {
        return sheet_header_holds(sheet, first, "sourcedid") ? -1 : 1;
    }
    return role_is(role, ROLE_FILTER) || sheet_columns_agree(sheet, first, second) ? -1 : 0;
}

bool sheet_choose_from(sheet_t *sheet, column_role_t role, rank_t lowest, column_test_t accepts)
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
    return sheet_choose_from(sheet, role, RANK_WEAK, accepts);
}

void sheet_unbind(sheet_t *sheet, column_role_t role)
{
    if (sheet->bindings[role].rank != RANK_CHOSEN) {
        sheet->bindings[role] = (binding_t){.column = NO_COLUMN};
    }
}
