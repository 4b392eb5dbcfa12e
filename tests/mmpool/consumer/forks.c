/* Forks while other threads are inside the library. Each child must be able to use all of it. */
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include <mmpool/classes.h>
#include <mmpool/mmpool.h>
#include <mmpool/slab.h>
#include <mmpool/tree.h>

static atomic_bool stop;

static void *use_everything(void *unused)
{
    mmpool_class_free(mmpool_class_alloc(24));
    mmpool_release_caches();
    (void)mmpool_class_stats();
    (void)mmpool_totals();
    mmpool_destroy(mmpool_create());
    mmpool_slab_destroy(mmpool_slab_create(8, 8));
    mmpool_tree_free(mmpool_tree_alloc(mmpool_tree_root(), 100));
    mmpool_tree_destroy(mmpool_tree_create(mmpool_tree_root(), NULL, MMPOOL_TREE_LOCKED));
    return unused;
}

static void *keep_busy(void *unused)
{
    while (!stop) {
        use_everything(NULL);
    }
    return unused;
}

/* Its new thread may be given the stack, and so the thread storage, of one of the parent's. */
static int be_child(void)
{
    pthread_t thread;
    alarm(20);
    use_everything(NULL);
    if (pthread_create(&thread, NULL, use_everything, NULL) != 0 ||
        pthread_join(thread, NULL) != 0) {
        return 1;
    }
    use_everything(NULL);
    return 0;
}

int main(void)
{
    pthread_t thread;
    if (mmpool_tree_init() != 0 || pthread_create(&thread, NULL, keep_busy, NULL) != 0) {
        return 2;
    }
    int status = 0;
    for (int i = 0; i < 40 && status == 0; i++) {
        pid_t child = fork();
        if (child == 0) {
            exit(be_child());
        }
        if (child < 0 || waitpid(child, &status, 0) != child) {
            status = 1;
        }
    }
    stop = true;
    return pthread_join(thread, NULL) != 0 || status != 0;
}
