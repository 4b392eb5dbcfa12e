#include "system.h"

#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include "guard.h"

#if __has_include(<valgrind/memcheck.h>)
#include <valgrind/memcheck.h>
#else
#define VALGRIND_GET_VBITS(memory, bits, size) ((void)(memory), (void)(bits), 0)
#define VALGRIND_MAKE_MEM_NOACCESS(memory, size) 0
#define VALGRIND_MAKE_MEM_UNDEFINED(memory, size) 0
#define VALGRIND_MAKE_MEM_DEFINED(memory, size) 0
#endif

/* Weak, so that an ordinary build of the library poisons for a program that uses the sanitizer. */
__attribute__((weak)) void __asan_poison_memory_region(const volatile void *memory, size_t size);
__attribute__((weak)) void __asan_unpoison_memory_region(const volatile void *memory, size_t size);

/* LeakSanitizer looks for pointers in a mapped region only if it is told to. */
__attribute__((weak)) void __lsan_register_root_region(const void *memory, size_t size);
__attribute__((weak)) void __lsan_unregister_root_region(const void *memory, size_t size);

/* Set when something must see every allocation, which turns off the inline paths and recycling. */
bool mmpool_watched = MMPOOL_GUARDED;
size_t mmpool_inline_below = MMPOOL_GUARDED ? 0 : MMPOOL_MAX_ALLOC + 1;

/* Only the malloc back end has this, so its inline path cannot be linked with the pools. */
#if !MMPOOL_ARENA_POOLED
size_t mmpool_linked_below = MMPOOL_MAX_ALLOC + 1;
#endif

mmpool_gate_t mmpool_gate;
void *mmpool_gate_context;

/* Only Memcheck answers this request, so Valgrind's profilers still measure the fast paths. */
static bool under_memcheck(void)
{
    char byte = 0;
    char bits = 0;
    return VALGRIND_GET_VBITS(&byte, &bits, 1) == 1;
}

/* The priority puts this before a program's own constructors, which may allocate. */
__attribute__((constructor(101))) static void detect_tools(void)
{
    if (__asan_poison_memory_region || under_memcheck()) {
        mmpool_watched = true;
        mmpool_inline_below = 0;
    }
}

void mmpool_tell_tools(const void *memory, size_t size, mmpool_access_t access)
{
    if (__asan_poison_memory_region) {
        if (access == MMPOOL_POISONED) {
            __asan_poison_memory_region(memory, size);
        } else {
            __asan_unpoison_memory_region(memory, size);
        }
    } else if (access == MMPOOL_POISONED) {
        (void)VALGRIND_MAKE_MEM_NOACCESS(memory, size);
    } else if (access == MMPOOL_FRESH) {
        (void)VALGRIND_MAKE_MEM_UNDEFINED(memory, size);
    } else {
        (void)VALGRIND_MAKE_MEM_DEFINED(memory, size);
    }
}

void *mmpool_system_alloc_slow(size_t size, size_t align)
{
    void *memory = NULL;
    if (!mmpool_system_permits(size)) {
        return NULL;
    }
    if (align <= MMPOOL_ALIGNOF(max_align_t)) {
        memory = malloc(size);
    } else if (posix_memalign(&memory, align, size) != 0) {
        return NULL;
    }
    if (memory) {
        mmpool_count(&mmpool_thread()->bytes_held, size);
    }
    return memory;
}

void *mmpool_system_map(size_t size)
{
    if (!mmpool_system_permits(size)) {
        return NULL;
    }
    void *region = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (region == MAP_FAILED) {
        return NULL;
    }
    if (__lsan_register_root_region) {
        __lsan_register_root_region(region, size);
    }
    mmpool_count(&mmpool_thread()->bytes_held, size);
    return region;
}

void mmpool_system_unmap(void *region, size_t size)
{
    /* AddressSanitizer would keep the poison for whatever is mapped here next. */
    mmpool_allow(region, size, MMPOOL_FRESH);
    if (__lsan_unregister_root_region) {
        __lsan_unregister_root_region(region, size);
    }
    if (munmap(region, size) == 0) {
        mmpool_count(&mmpool_thread()->bytes_held, 0 - size);
    }
}

void mmpool_system_discard(char *memory, size_t size)
{
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    size_t before = (0 - (uintptr_t)memory) & (page - 1);
    if (size >= before + page) {
        /* Advice: if it is refused, the pages merely stay. */
        (void)madvise(memory + before, (size - before) & ~(page - 1), MADV_DONTNEED);
    }
}

void mmpool_system_trim(void)
{
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}

void mmpool_set_gate(mmpool_gate_t gate, void *context)
{
    mmpool_gate = gate;
#if !MMPOOL_ARENA_POOLED
    mmpool_linked_below = gate ? 0 : MMPOOL_MAX_ALLOC + 1;
#endif
    mmpool_gate_context = context;
}

const char *mmpool_backend(void)
{
    return MMPOOL_ARENA_POOLED ? "mmpool" : MMPOOL_POOLED ? "malloc arena" : "malloc";
}
