/* One command from start to finish, on the calling thread: the command line's way to write. */
#include <sodium.h>

#include "registry/journal/writer.h"

static int decide(writer_t *writer, news_t *news, command_t *command)
{
    command->next = NULL;
    if (writer_decide(writer, news, command) < 0) {
        return -1;
    }
    if (command->outcome.status != OUTCOME_DECIDED) {
        writer->store->driver->unlock(writer->store);
        return store_fail_memory(writer->store);
    }
    return 0;
}

static int finish(writer_t *writer, news_t *news, command_t *command, int result,
                  store_error_t *error)
{
    if (result == 0 && command->done) {
        command->outcome.term = writer->term;
        command->done(command, &command->outcome);
    }
    term_destroy(writer->term);
    mmpool_destroy(news->pool);
    return store_report(writer->store, result, error);
}

static int transact(writer_t *writer, news_t *news, command_t *command)
{
    if (command->dry_run) {
        return decide(writer, news, command);
    }
    /* A running server waits while the lock is held, so all that can be read first is. */
    if (writer_follow(writer, news) < 0 || writer_lock(writer, news) < 0 ||
        decide(writer, news, command) < 0) {
        return -1;
    }
    return writer_commit(writer, news);
}

int store_run(store_t *store, command_t *command, store_error_t *error)
{
    writer_t writer = {.store = store};
    news_t news = {.pool = mmpool_create()};
    int result = news.pool ? writer_open(&writer, store) : store_fail_memory(store);
    if (result == 0) {
        result = transact(&writer, &news, command);
    }
    return finish(&writer, &news, command, result, error);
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
    news_t news = {.pool = mmpool_create()};
    int result = writer.term && news.pool && term_link(writer.term) == 0
                     ? decide(&writer, &news, command)
                     : store_fail_memory(store);
    if (result == 0 && command->outcome.verdict == VERDICT_DONE) {
        result = writer_commit(&writer, &news);
    }
    result = finish(&writer, &news, command, result, error);
    store_close(store);
    return result;
}
