/* Uses every header as an outside program would. It is compiled both as C and as C++. */
#include <mmpool/buf.h>
#include <mmpool/check.h>
#include <mmpool/classes.h>
#include <mmpool/front.h>
#include <mmpool/heap.h>
#include <mmpool/mmpool.h>
#include <mmpool/slab.h>
#include <mmpool/tree.h>

int main(void)
{
    mmpool_front_config_t config = {{16, 32, 64}, {4, 4, 4}, 4096, MMPOOL_BEST_FIT};
    mmpool_front_t *front = mmpool_front_create(&config);
    mmpool_slab_t *slab = mmpool_slab_create(24, 5);
    mmpool_t *pool = mmpool_create();
    if (!front || !slab || !pool || mmpool_tree_init() != 0 || !MMPOOL_NEW(pool, double)) {
        return 1;
    }
    mmpool_buf_t buf;
    mmpool_buf_init(&buf, pool);
    mmpool_buf_puts(&buf, mmpool_backend());
    if (!mmpool_buf_string(&buf)) {
        return 1;
    }
    puts(buf.data);
    mmpool_slab_free(slab, mmpool_slab_alloc(slab));
    mmpool_slab_destroy(slab);
    mmpool_front_destroy(front);
    mmpool_destroy(pool);

    /* These two are left live, to be reported at exit. */
    mmpool_set_leak_reports(true);
    mmpool_tree_t forgotten = mmpool_tree_create(mmpool_tree_root(), "forgotten", 0);
    return mmpool_tree_alloc(forgotten, 10) && mmpool_class_alloc(16) ? 0 : 1;
}
