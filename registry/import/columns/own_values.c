#include "registry/import/columns/own_values.h"

#include "registry/import/columns/column.h"

/* The best column for the role among the section's own, or among the others. */
static size_t find_column(const sheet_t *sheet, column_role_t role, bool own)
{
    size_t best = NO_COLUMN;
    for (size_t column = 0; column < sheet->column_count; column++) {
        rank_t rank = sheet->ranks[column][role];
        if (rank < RANK_WEAK || (best != NO_COLUMN && rank <= sheet->ranks[best][role]) ||
            !(sheet_is_unread(sheet, column) || column == sheet->bindings[role].column) ||
            sheet_header_holds(sheet, column, "section|教学班") != own) {
            continue;
        }
        /* A `Section Name` is often an id, and `Seats` may be those that are left. */
        if (own ? role != AS_TITLE || sheet_header_holds(sheet, column, "title")
                : role != AS_CAPACITY || sheet_header_holds(sheet, column, "course|crse|课程")) {
            best = column;
        }
    }
    return best;
}

void sheet_prefer_own_values(sheet_t *sheet)
{
    static const column_role_t shared[] = {AS_TITLE, AS_CREDITS, AS_CAPACITY};
    for (size_t i = 0; i < sizeof(shared) / sizeof(shared[0]); i++) {
        column_role_t role = shared[i];
        binding_t *binding = &sheet->bindings[role];
        size_t own = find_column(sheet, role, true);
        size_t courses = find_column(sheet, role, false);
        if (binding->rank == RANK_CHOSEN || own == NO_COLUMN || courses == NO_COLUMN ||
            !sheet_is_foreign(sheet)) {
            continue;
        }
        *binding = (binding_t){.column = own, .rank = sheet->ranks[own][role]};
        sheet->columns[courses].field = roles[role].name;
        sheet->columns[courses].note =
            scratch_format(sheet->scratch, "where %s is blank", sheet->columns[own].header);
        for (size_t j = 0; j < sheet->row_count; j++) {
            grid_row_t *row = &sheet->rows[j];
            if (cell_is_absent(grid_cell(row, own))) {
                sheet_put(sheet, row, own, grid_cell(row, courses));
            }
        }
    }
}
