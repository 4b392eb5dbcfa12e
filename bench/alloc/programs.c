/* Lua and SQLite, each with all its memory from one allocator. */
#include <stdio.h>

#include <lauxlib.h>
#include <lualib.h>
#include <sqlite3.h>

#include <mmpool/classes.h>
#include <mmpool/heap.h>

#include "bench.h"

static const char script[] =
    "local function tree(depth)\n"
    "  if depth == 0 then return {} end\n"
    "  return {tree(depth - 1), tree(depth - 1)}\n"
    "end\n"
    "local kept = tree(13)\n"
    "for round = 1, 20 do\n"
    "  local words = {}\n"
    "  for i = 1, 3000 do words[i] = {name = 'word' .. i * round, tree(2)} end\n"
    "  kept[3] = tree(11)\n"
    "end\n";

static const char statements[] =
    "CREATE TABLE t(id INTEGER PRIMARY KEY, word TEXT);"
    "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT 30000)"
    "  INSERT INTO t SELECT i, printf('word%d', i * 7919 % 10007) FROM n;"
    "CREATE INDEX words ON t(word);"
    "SELECT upper(word), group_concat(id) FROM t GROUP BY 1;";

static const peer_t classes = {.alloc = mmpool_class_alloc,
                               .free = mmpool_class_free,
                               .resize = mmpool_class_resize,
                               .usable_size = mmpool_class_usable_size};

/* SQLite's hooks take no context, so the allocator under test is here. */
static peer_t current;
static mmpool_heap_t *heap;

static void *heap_alloc(size_t size)
{
    return mmpool_heap_alloc(heap, size);
}

static void heap_free(void *memory)
{
    mmpool_heap_free(heap, memory);
}

static void *heap_resize(void *memory, size_t size)
{
    return mmpool_heap_resize(heap, memory, size);
}

static size_t heap_usable_size(const void *memory)
{
    return mmpool_heap_usable_size(heap, memory);
}

static void *lua_hook(void *unused, void *memory, size_t old_size, size_t size)
{
    (void)unused;
    (void)old_size;
    if (size == 0) {
        current.free(memory);
        return NULL;
    }
    return memory ? current.resize(memory, size) : current.alloc(size);
}

static double run_lua(const void *peer)
{
    current = *(const peer_t *)peer;
    double start = now_ns();
    lua_State *lua = must(lua_newstate(lua_hook, NULL));
    luaL_openlibs(lua);
    if (luaL_dostring(lua, script)) {
        die(lua_tostring(lua, -1));
    }
    lua_close(lua);
    return (now_ns() - start) / 1e6;
}

static void *sql_alloc(int size)
{
    return current.alloc((size_t)size);
}

static void *sql_resize(void *memory, int size)
{
    return current.resize(memory, (size_t)size);
}

static int sql_size(void *memory)
{
    return (int)current.usable_size(memory);
}

static double run_sqlite(const void *peer)
{
    current = *(const peer_t *)peer;
    sqlite3_mem_methods methods;
    if (sqlite3_config(SQLITE_CONFIG_GETMALLOC, &methods) != SQLITE_OK) {
        die("cannot configure SQLite");
    }
    methods.xMalloc = sql_alloc;
    methods.xFree = current.free;
    methods.xRealloc = sql_resize;
    methods.xSize = sql_size;
    double start = now_ns();
    sqlite3 *database = NULL;
    if (sqlite3_config(SQLITE_CONFIG_MALLOC, &methods) != SQLITE_OK ||
        sqlite3_config(SQLITE_CONFIG_MEMSTATUS, 0) != SQLITE_OK ||
        sqlite3_open(":memory:", &database) != SQLITE_OK ||
        sqlite3_exec(database, statements, NULL, NULL, NULL) != SQLITE_OK) {
        die(sqlite3_errmsg(database));
    }
    for (int i = 0; i < 3000; i++) {
        if (sqlite3_exec(database, "SELECT max(id) FROM t WHERE word = 'word7'", NULL, NULL,
                         NULL) != SQLITE_OK) {
            die(sqlite3_errmsg(database));
        }
    }
    sqlite3_close(database);
    sqlite3_shutdown();
    return (now_ns() - start) / 1e6;
}

static void compare(const char *program, workload_t run, double heap_target)
{
    static const peer_t segregated = {.alloc = heap_alloc,
                                      .free = heap_free,
                                      .resize = heap_resize,
                                      .usable_size = heap_usable_size};
    contender_t contenders[] = {
        {.name = "segregated heap", .run = run, .argument = &segregated},
        {.name = "glibc", .run = run, .argument = &peers[GLIBC]},
        {.name = "mimalloc", .run = run, .argument = &peers[MIMALLOC]},
        {.name = "size classes", .run = run, .argument = &classes},
    };
    measure(contenders, COUNT(contenders));
    printf("\n%s: ms\n\n", program);
    print_heading("Program", contenders, COUNT(contenders));
    print_row(program, contenders, COUNT(contenders));
    for (size_t i = 0; i < COUNT(contenders); i += 3) {
        char label[64];
        snprintf(label, sizeof label, "%s on the %s", program, contenders[i].name);
        judge(label, &contenders[i], &contenders[1], i == 0 ? heap_target : 0);
        judge(label, &contenders[i], &contenders[2], 0);
    }
}

void bench_programs(void)
{
    heap = must(mmpool_heap_create((size_t)256 << 20, MMPOOL_SEGREGATED_FIT));
    compare("Lua", run_lua, 1 / 1.2);
    compare("SQLite", run_sqlite, 0);
    mmpool_heap_destroy(heap);
}
