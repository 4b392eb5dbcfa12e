#include "handlers/remote/errand.h"

#include <pthread.h>
#include <signal.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    crew_t *crew;
    pthread_t thread;
    CURL *curl;
} hand_t;

struct crew {
    pthread_mutex_t lock;
    pthread_cond_t work;
    STAILQ_HEAD(, errand) queue;
    unsigned unfinished; /* errands queued or running */
    unsigned count, most;
    bool stopping;
    hand_t hands[];
};

int64_t errand_clock(void)
{
    return (int64_t)(uv_hrtime() / 1000000);
}

int errand_fail(errand_t *errand, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(errand->fault, sizeof errand->fault, format, arguments);
    va_end(arguments);
    return -1;
}

static void *work(void *argument)
{
    const hand_t *hand = argument;
    crew_t *crew = hand->crew;
    pthread_mutex_lock(&crew->lock);
    while (!crew->stopping) {
        errand_t *errand = STAILQ_FIRST(&crew->queue);
        if (!errand) {
            pthread_cond_wait(&crew->work, &crew->lock);
            continue;
        }
        STAILQ_REMOVE_HEAD(&crew->queue, link);
        pthread_mutex_unlock(&crew->lock);
        errand->curl = hand->curl;
        errand->run(errand);
        pthread_mutex_lock(&crew->lock);
        crew->unfinished--;
        uv_async_send(&errand->finished);
    }
    pthread_mutex_unlock(&crew->lock);
    return NULL;
}

/* With the lock held. If it fails, the threads that there are do the work. */
static void add_hand(crew_t *crew)
{
    hand_t *hand = &crew->hands[crew->count];
    *hand = (hand_t){.crew = crew, .curl = curl_easy_init()};
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    if (hand->curl && pthread_create(&hand->thread, NULL, work, hand) == 0) {
        pthread_setname_np(hand->thread, "errands");
        crew->count++;
    } else {
        curl_easy_cleanup(hand->curl);
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
}

crew_t *crew_create(unsigned most_threads)
{
    crew_t *crew = malloc(sizeof *crew + most_threads * sizeof *crew->hands);
    if (!crew || curl_global_init(CURL_GLOBAL_DEFAULT) != CURLE_OK) {
        free(crew);
        return NULL;
    }
    *crew = (crew_t){
        .lock = PTHREAD_MUTEX_INITIALIZER, .work = PTHREAD_COND_INITIALIZER, .most = most_threads};
    STAILQ_INIT(&crew->queue);
    return crew;
}

void crew_destroy(crew_t *crew)
{
    if (!crew) {
        return;
    }
    pthread_mutex_lock(&crew->lock);
    crew->stopping = true;
    pthread_cond_broadcast(&crew->work);
    pthread_mutex_unlock(&crew->lock);
    for (unsigned i = 0; i < crew->count; i++) {
        pthread_join(crew->hands[i].thread, NULL);
        curl_easy_cleanup(crew->hands[i].curl);
    }
    pthread_cond_destroy(&crew->work);
    pthread_mutex_destroy(&crew->lock);
    curl_global_cleanup();
    free(crew);
}

static void on_closed(uv_handle_t *handle)
{
    errand_t *errand = handle->data;
    mmpool_t *pool = errand->pool;
    errand->done(errand);
    mmpool_destroy(pool);
}

static void on_finished(uv_async_t *handle)
{
    const errand_t *errand = handle->data;
    /* The thread signals with the lock held, so once it is free the thread has let go. */
    pthread_mutex_lock(&errand->crew->lock);
    pthread_mutex_unlock(&errand->crew->lock);
    uv_close((uv_handle_t *)handle, on_closed);
}

static int prepare(errand_t *errand, int64_t limit_ms)
{
    errand->deadline = errand_clock() + limit_ms;
    errand->fault[0] = '\0';
    errand->pool = mmpool_create();
    return errand->pool ? 0 : -1;
}

int errand_start(errand_t *errand, crew_t *crew, uv_loop_t *loop, int64_t limit_ms)
{
    if (prepare(errand, limit_ms) < 0) {
        return -1;
    }
    pthread_mutex_lock(&crew->lock);
    if (crew->unfinished >= crew->count && crew->count < crew->most) {
        add_hand(crew);
    }
    bool queued = crew->count > 0 && uv_async_init(loop, &errand->finished, on_finished) == 0;
    if (queued) {
        errand->crew = crew;
        errand->finished.data = errand;
        STAILQ_INSERT_TAIL(&crew->queue, errand, link);
        crew->unfinished++;
        pthread_cond_signal(&crew->work);
    } else {
        mmpool_destroy(errand->pool);
    }
    pthread_mutex_unlock(&crew->lock);
    return queued ? 0 : -1;
}

int errand_run_here(errand_t *errand, int64_t limit_ms)
{
    errand->curl = curl_easy_init();
    int status = errand->curl ? prepare(errand, limit_ms) : -1;
    if (status == 0) {
        errand->run(errand);
        mmpool_destroy(errand->pool);
    }
    curl_easy_cleanup(errand->curl);
    return status;
}
