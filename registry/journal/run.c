/* One command from start to finish, on the calling thread: the command line's way to write. */
#include <assert.h>
#include <sodium.h>

#include "registry/journal/writer.h"

static int decide(writer_t *writer, committed_t *committed, command_t *command)
{
    command->next = NULL;
    if (writer_decide(writer, committed, command) < 0) {
        return -1;
    }
    if (command->outcome.status != OUTCOME_DECIDED) {
        writer->store->driver->unlock(writer->store);
        return store_fail_memory(writer->store);
    }
    /* Checked only now, so that the one change that gets through is that to another zone. */
    if (writer_check_zone(writer) < 0) {
        writer->store->driver->unlock(writer->store);
        return -1;
    }
    return 0;
}

static int finish(writer_t *writer, committed_t *committed, command_t *command, int result,
                  store_error_t *error)
{
    if (result == 0 && command->done) {
        command->outcome.term = writer->term;
        command->done(command, &command->outcome);
    }
    term_destroy(writer->term);
    mmpool_destroy(committed->pool);
    return store_report(writer->store, result, error);
}

static int transact(writer_t *writer, committed_t *committed, command_t *command)
{
    assert(writer->term);
    if (command->dry_run) {
        /* Nothing here is stored, so a draw that fell due would give away a result still secret. */
        if (term_lottery_pending(writer->term) && writer->term->lottery.spec->closes_at) {
            writer->agenda.due = INT64_MAX;
        }
        return decide(writer, committed, command);
    }
    /* A running server waits while the lock is held, so all that can be read first is. */
    if (writer_follow(writer, committed) < 0 || writer_lock(writer, committed) < 0 ||
        decide(writer, committed, command) < 0) {
        return -1;
    }
    return writer_commit(writer, committed);
}

int store_run(store_t *store, command_t *command, store_error_t *error)
{
    writer_t writer = {.store = store};
    committed_t committed = {.pool = mmpool_create()};
    int result = committed.pool ? writer_open(&writer, store) : store_fail_memory(store);
    if (result == 0) {
        result = transact(&writer, &committed, command);
    }
    return finish(&writer, &committed, command, result, error);
}

int store_create(const char *location, const unsigned char *secret, command_t *command,
                 store_error_t *error)
{
    unsigned char fresh[TERM_SECRET_SIZE];
    if (sodium_init() < 0) {
        *error = (store_error_t){"there is no source of random numbers"};
        return -1;
    }
    randombytes_buf(fresh, sizeof fresh);
    store_t *store = store_begin(location, secret ? secret : fresh, error);
    sodium_memzero(fresh, sizeof fresh);
    if (!store) {
        return -1;
    }
    writer_t writer = {.store = store, .term = term_create(store->secret)};
    committed_t committed = {.pool = mmpool_create()};
    int result = writer.term && committed.pool && term_link(writer.term) == 0
                     ? decide(&writer, &committed, command)
                     : store_fail_memory(store);
    if (result == 0 && command->outcome.verdict == VERDICT_DONE) {
        result = writer_commit(&writer, &committed);
    }
    result = finish(&writer, &committed, command, result, error);
    store_close(store);
    return result;
}
