/*
 * Runs SQL with all of SQLite's memory from the size classes.
 *
 *     cc sqlite_classes.c $(pkg-config --cflags --libs mmpool sqlite3) && ./a.out 'SELECT 6 * 7'
 */
#include <stdio.h>

#include <sqlite3.h>

#include <mmpool/classes.h>

static void *allocate(int size)
{
    return mmpool_class_alloc((size_t)size);
}

static void *resize(void *memory, int size)
{
    return mmpool_class_resize(memory, (size_t)size);
}

static int size_of(void *memory)
{
    return (int)mmpool_class_usable_size(memory);
}

static int round_up(int size)
{
    return (size + MMPOOL_CLASS_STEP - 1) / MMPOOL_CLASS_STEP * MMPOOL_CLASS_STEP;
}

static int start(void *unused)
{
    (void)unused;
    return SQLITE_OK;
}

static void stop(void *unused)
{
    (void)unused;
    mmpool_class_trim();
}

static int print_row(void *unused, int count, char **values, char **names)
{
    (void)unused;
    (void)names;
    for (int i = 0; i < count; i++) {
        printf("%s%c", values[i] ? values[i] : "", i + 1 < count ? '|' : '\n');
    }
    return 0;
}

int main(int argc, char **argv)
{
    if (argc != 2) {
        fputs("usage: sqlite_classes SQL\n", stderr);
        return 2;
    }
    sqlite3_mem_methods methods = {
        allocate, mmpool_class_free, resize, size_of, round_up, start, stop, NULL};
    sqlite3 *database = NULL;
    bool failed = sqlite3_config(SQLITE_CONFIG_MALLOC, &methods) != SQLITE_OK ||
                  sqlite3_open(":memory:", &database) != SQLITE_OK ||
                  sqlite3_exec(database, argv[1], print_row, NULL, NULL) != SQLITE_OK;
    if (failed) {
        fprintf(stderr, "%s\n", sqlite3_errmsg(database));
    }
    size_t in_use = mmpool_class_stats().live;
    sqlite3_close(database);
    sqlite3_shutdown();
    printf("%zu of %zu objects left\n", mmpool_class_stats().live, in_use);
    return failed;
}
