/* The decider's life, and what other threads may ask of it. Its work is in rounds.c. */
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "registry/journal/threads.h"

static int fail_system(store_error_t *error, const char *action, int cause)
{
    snprintf(error->text, sizeof error->text, "cannot %s: %s", action, strerror(cause));
    return -1;
}

static int prepare(decider_t *decider, const char *location, store_error_t *error)
{
    decider->watcher_wakeup = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    if (decider->watcher_wakeup < 0 || !(decider->location = strdup(location)) ||
        !(decider->oldest = decider->newest = batch_create(decider->replica_count))) {
        return fail_system(error, "start the decider", errno);
    }
    store_t *store = decider->writer.store = store_open(location, error);
    if (!store || store_report(store, writer_open(&decider->writer, store), error) < 0 ||
        store_report(store, writer_check_zone(&decider->writer), error) < 0) {
        return -1;
    }
    decider->writer_store = store;
    decider->spoilt_recap = store->spoilt_recap;
    decider->shared = store->driver->shared;
    decider->stats.seq = decider->writer.seq;
    decider->newest->seq = decider->writer.seq;
    decider->watcher_store = store_open(location, error);
    return decider->watcher_store ? 0 : -1;
}

decider_t *decider_create(const char *location, store_error_t *error)
{
    decider_t *decider = malloc(sizeof *decider);
    if (!decider) {
        fail_system(error, "start the decider", ENOMEM);
        return NULL;
    }
    *decider = (decider_t){
        .failed_at = NEVER_FAILED,
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .work = PTHREAD_COND_INITIALIZER,
        .published = PTHREAD_COND_INITIALIZER,
        .rehearse = PTHREAD_COND_INITIALIZER,
        .keep = PTHREAD_COND_INITIALIZER,
    };
    if (prepare(decider, location, error) < 0) {
        decider_destroy(decider);
        return NULL;
    }
    return decider;
}

int decider_start(decider_t *decider, void (*log)(const char *line), store_error_t *error)
{
    void *(*const bodies[])(void *) = {decider_main, watcher_main, rehearser_main, keeper_main};
    const char *const names[] = {"decider", "watcher", "rehearser", "keeper"};
    sigset_t all, before;
    int cause = 0;
    decider->log = log;
    decider_probe(decider);
    /* A thread inherits its mask, and signals are for the loops. */
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    for (size_t i = 0; i < sizeof names / sizeof *names && cause == 0; i++) {
        cause = pthread_create(&decider->threads[i], NULL, bodies[i], decider);
        if (cause == 0) {
            pthread_setname_np(decider->threads[i], names[i]);
            decider->thread_count++;
        }
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return cause ? fail_system(error, "start a thread", cause) : 0;
}

static void stop(decider_t *decider)
{
    pthread_mutex_lock(&decider->lock);
    decider->stopping = true;
    pthread_cond_signal(&decider->work);
    pthread_cond_signal(&decider->published);
    pthread_cond_signal(&decider->rehearse);
    pthread_cond_signal(&decider->keep);
    pthread_mutex_unlock(&decider->lock);
    watcher_wake(decider);
    for (size_t i = 0; i < decider->thread_count; i++) {
        pthread_join(decider->threads[i], NULL);
    }
}

void decider_destroy(decider_t *decider)
{
    if (!decider) {
        return;
    }
    stop(decider);
    for (batch_t *batch = decider->oldest, *next; batch; batch = next) {
        next = batch->next;
        batch_destroy(batch);
    }
    for (replica_t *replica = decider->replicas, *next; replica; replica = next) {
        next = replica->next;
        replica_destroy(replica);
    }
    term_destroy(decider->writer.term);
    if (decider->thread_count > 0) {
        keeper_finish(decider);
    }
    /* The writer's goes last, since it is the one that knows whether the file is sound. */
    store_close(decider->watcher_store);
    store_close(decider->writer.store);
    if (decider->watcher_wakeup >= 0) {
        close(decider->watcher_wakeup);
    }
    pthread_cond_destroy(&decider->work);
    pthread_cond_destroy(&decider->published);
    pthread_cond_destroy(&decider->rehearse);
    pthread_cond_destroy(&decider->keep);
    pthread_mutex_destroy(&decider->lock);
    free(decider->location);
    free(decider);
}

bool decider_is_shared(const decider_t *decider)
{
    return decider->shared;
}

void decider_stats(decider_t *decider, decider_stats_t *stats)
{
    pthread_mutex_lock(&decider->lock);
    *stats = decider->stats;
    pthread_mutex_unlock(&decider->lock);
}

int decider_scan(const decider_t *decider, const store_query_t *query, event_visitor_t visit,
                 void *context, store_error_t *error)
{
    store_t *store = store_open(decider->location, error);
    int result = store ? store_scan(store, query, visit, context, error) : -1;
    store_close(store);
    return result;
}
