/* The arena for C++17: an owning handle, and a memory resource for the std::pmr containers. */
#ifndef MMPOOL_MMPOOL_HPP
#define MMPOOL_MMPOOL_HPP

#include <memory>
#include <memory_resource>
#include <new>

#include <mmpool/mmpool.h>

/* `mmpool` itself names the C struct. */
namespace mmp {

struct pool_deleter {
    void operator()(mmpool_t *pool) const noexcept { mmpool_destroy(pool); }
};

/* Owns an arena. It can be moved but not copied, and get() serves the C functions. */
using pool = std::unique_ptr<mmpool_t, pool_deleter>;

/* Throws std::bad_alloc without memory. */
inline pool make_pool()
{
    pool made(mmpool_create());
    if (!made) {
        throw std::bad_alloc();
    }
    return made;
}

/* Allocates from an arena, which must outlive it and its containers. Frees only large entries. */
class resource final : public std::pmr::memory_resource {
public:
    explicit resource(mmpool_t *arena) noexcept : arena_(arena) {}

private:
    void *do_allocate(std::size_t size, std::size_t align) override
    {
        void *memory = mmpool_alloc_aligned(arena_, size > 0 ? size : 1, align);
        if (!memory) {
            throw std::bad_alloc();
        }
        return memory;
    }

    void do_deallocate(void *memory, std::size_t size, std::size_t) override
    {
        if (size > MMPOOL_MAX_ALLOC) {
            mmpool_free_large(arena_, memory);
        }
    }

    bool do_is_equal(const std::pmr::memory_resource &other) const noexcept override
    {
        return this == &other;
    }

    mmpool_t *arena_;
};

} // namespace mmp

#endif
