#include "registry/import/columns/tables.h"

#include <string.h>

static const char *const table_names[TABLE_COUNT] = {
    "sections", "students", "completed", "enrollments", "waitlists", "journal",
};

const char *table_name(table_t table)
{
    return table_names[table];
}

table_t table_named(const char *name)
{
    table_t table = 0;
    while (table < TABLE_COUNT && strcmp(table_names[table], name) != 0) {
        table++;
    }
    return table;
}

bool table_is_importable(table_t table)
{
    return table != TABLE_WAITLISTS && table != TABLE_JOURNAL && table != TABLE_COUNT;
}
