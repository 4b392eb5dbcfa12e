/* A plugin with its own copy of the library. */
#include <mmpool/classes.h>
#include <mmpool/mmpool.h>

bool plugin_work(void);

bool plugin_work(void)
{
    mmpool_t *pool = mmpool_create();
    void *object = mmpool_class_alloc(24);
    bool worked = pool && object && mmpool_alloc(pool, 5000);
    mmpool_class_free(object);
    mmpool_destroy(pool);
    return worked;
}
