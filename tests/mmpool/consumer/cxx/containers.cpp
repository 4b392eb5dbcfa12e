#include <cstdio>
#include <vector>

#include <mmpool/mmpool.hpp>

int main()
{
    mmp::pool first = mmp::make_pool();
    mmp::pool pool = std::move(first);
    if (mmpool_add_cleanup(
            pool.get(), [](void *) { std::puts("destroyed"); }, nullptr) != 0 ||
        mmpool_set_limit(pool.get(), 1 << 20) != 0) {
        return 1;
    }
    mmp::resource memory(pool.get());
    std::pmr::vector<int> numbers(&memory);
    for (int i = 0; i < 10000; i++) {
        numbers.push_back(i);
    }
    std::printf("%d in %zu large entry\n", numbers.back(), mmpool_stats(pool.get()).large_entries);
    try {
        numbers.resize(1 << 20);
    } catch (const std::bad_alloc &) {
        std::puts("over the limit");
    }
}
