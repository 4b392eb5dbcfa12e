/*
 * Runs a Lua script inside a fixed budget, which it cannot exceed.
 *
 *     cc lua_heap.c $(pkg-config --cflags --libs mmpool lua5.4) && ./a.out 'print(6 * 7)'
 */
#include <lauxlib.h>
#include <lualib.h>

#include <mmpool/heap.h>

#define BUDGET ((size_t)4 << 20)

static void *allocate(void *heap, void *memory, size_t old_size, size_t size)
{
    (void)old_size;
    if (size == 0) {
        mmpool_heap_free(heap, memory);
        return NULL;
    }
    return mmpool_heap_resize(heap, memory, size);
}

int main(int argc, char **argv)
{
    if (argc != 2) {
        fputs("usage: lua_heap SCRIPT\n", stderr);
        return 2;
    }
    mmpool_heap_t *heap = mmpool_heap_create(BUDGET, MMPOOL_SEGREGATED_FIT);
    lua_State *lua = heap ? lua_newstate(allocate, heap) : NULL;
    if (!lua) {
        fputs("not enough memory\n", stderr);
        mmpool_heap_destroy(heap);
        return 1;
    }
    luaL_openlibs(lua);
    int failed = luaL_dostring(lua, argv[1]);
    if (failed) {
        fprintf(stderr, "%s\n", luaL_tolstring(lua, -1, NULL));
    }
    lua_close(lua);
    printf("%zu blocks left\n", mmpool_heap_stats(heap).live);
    mmpool_heap_destroy(heap);
    return failed;
}
