/* Loads the plugins that it is given all at once, and then the first again and again. */
#include <dlfcn.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static void require(bool condition, const char *what)
{
    if (!condition) {
        fprintf(stderr, "%s\n", what);
        exit(1);
    }
}

static void *load_and_use(const char *path)
{
    void *plugin = dlopen(path, RTLD_NOW);
    require(plugin, plugin ? "" : dlerror());
    bool (*work)(void);
    *(void **)&work = dlsym(plugin, "plugin_work");
    require(work && work(), "the plugin failed");
    return plugin;
}

static pthread_barrier_t barrier;

static void *outlive_plugin(void *path)
{
    void *plugin = load_and_use(path);
    require(dlclose(plugin) == 0, "cannot unload");
    pthread_barrier_wait(&barrier);
    pthread_barrier_wait(&barrier);
    return NULL;
}

int main(int argc, char **argv)
{
    pthread_t thread;
    void *plugin = load_and_use(argv[1]);
    require(pthread_barrier_init(&barrier, NULL, 2) == 0 &&
                pthread_create(&thread, NULL, outlive_plugin, argv[1]) == 0,
            "no thread");
    pthread_barrier_wait(&barrier);
    require(dlclose(plugin) == 0, "cannot unload");
    pthread_barrier_wait(&barrier);
    require(pthread_join(thread, NULL) == 0, "cannot join");

    for (int i = 0; i < 1100; i++) {
        require(dlclose(load_and_use(argv[1])) == 0, "cannot unload");
    }
    pthread_key_t key;
    require(pthread_key_create(&key, NULL) == 0, "the thread keys are used up");

    for (int i = 1; i < argc; i++) {
        load_and_use(argv[i]);
    }
    return 0;
}
