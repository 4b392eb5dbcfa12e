/* The rehearser's thread decides dry runs, which copy the term and may be whole imports, so that no
 * write waits behind one. It follows the journal as the command line does, and takes no lock. */
#include "registry/journal/clock.h"
#include "registry/journal/threads.h"

/* Dry runs come in bursts, while someone edits. Between them its copy of the term is not kept. */
#define KEEP_TERM_MS (5 * 60 * 1000)

static int catch_up(writer_t *writer, store_t *store, committed_t *committed)
{
    writer->store = store;
    return writer->term ? writer_follow(writer, committed) : writer_open(writer, store);
}

/* The connection lasts for one dry run, so that it cannot go stale in between. */
static void rehearse(decider_t *decider, writer_t *writer, command_t *command)
{
    store_error_t error;
    store_t *store = store_open(decider->location, &error);
    committed_t news = {.pool = mmpool_create()};
    bool ready =
        store && news.pool && catch_up(writer, store, &news) == 0 && writer_check_zone(writer) == 0;
    mmpool_destroy(news.pool);
    command->next = NULL;
    command->pool = ready ? mmpool_create() : NULL;
    /* Timed work is the decider's. Done here, it would put this term ahead of the journal. */
    writer->agenda = (agenda_t){.due = INT64_MAX};
    if (!command->pool ||
        writer_decide(writer, &(committed_t){.pool = command->pool}, command) < 0) {
        command->outcome = outcome_failed(OUTCOME_UNAVAILABLE);
    }
    store_close(store);
}

void *rehearser_main(void *argument)
{
    decider_t *decider = argument;
    writer_t writer = {0};
    pthread_mutex_lock(&decider->lock);
    while (!decider->stopping) {
        const bool erased = decider->erased;
        decider->erased = false;
        command_t *command = erased ? NULL : command_queue_pop(&decider->dry_runs);
        if (!command && !erased &&
            decider_wait(decider, &decider->rehearse, monotonic_ms() + KEEP_TERM_MS) == 0) {
            continue;
        }
        pthread_mutex_unlock(&decider->lock);
        if (command) {
            rehearse(decider, &writer, command);
        } else {
            term_destroy(writer.term);
            writer.term = NULL;
        }
        pthread_mutex_lock(&decider->lock);
        if (command) {
            decider->dry_run_count--;
            command_queue_push(&decider->barriers, command);
            watcher_wake(decider);
        }
    }
    pthread_mutex_unlock(&decider->lock);
    term_destroy(writer.term);
    return NULL;
}
