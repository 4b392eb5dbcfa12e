/* The tables that can be imported or exported. Pure. */
#ifndef REGISTRY_IMPORT_COLUMNS_TABLES_H
#define REGISTRY_IMPORT_COLUMNS_TABLES_H

#include <stdbool.h>

typedef enum {
    TABLE_SECTIONS,
    TABLE_STUDENTS,
    TABLE_COMPLETED,
    TABLE_ENROLLMENTS,
    TABLE_WAITLISTS,
    TABLE_JOURNAL,
    TABLE_COUNT,
} table_t;

/* The table's name in commands and routes. Static. */
const char *table_name(table_t table);

/* The table with this name, or TABLE_COUNT. */
table_t table_named(const char *name);

/* False of those that are only exported, and of TABLE_COUNT. */
bool table_is_importable(table_t table);

#endif
