/* The connection to PostgreSQL: making it, speaking on it, and making it again once it is lost. */
#include <errno.h>
#include <poll.h>
#include <sodium.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "registry/journal/clock.h"
#include "registry/journal/drivers/postgres.h"

#define STATE_NO_TABLE "42P01"
#define STATE_NO_COLUMN "42703"
#define STATE_LOCK_TIMEOUT "55P03"

/* How often a wait for the database looks whether its connection has become suspect. */
#define GLANCE_MS 100

/* Preparing waits only for a table that is being rewritten. */
#define PREPARE_PATIENCE_MS (2 * STORE_LOCK_WAIT_MS)

_Static_assert(STORE_LOCK_WAIT_MS == 5000, "the session's lock_timeout must match");

/* The two timeouts of 15 seconds free the lock of a server that has frozen, whether it stopped
 * between statements or while reading a result. An operator's own values stand.
 * With stale statistics, as after a copy, the planner would sort the rest of the journal for every
 * page of a scan. A warning is the only sign of a commit that did not wait for its standby. */
static const char session[] =
    "SET standard_conforming_strings = on;"
    "SET enable_sort = off;"
    "SET default_transaction_isolation = 'read committed';"
    "SET lock_timeout = 5000;"
    "SET client_min_messages = warning;"
    "SELECT set_config(name, wanted, false) FROM (VALUES"
    " ('idle_in_transaction_session_timeout', '0', '15s'),"
    " ('tcp_user_timeout', '0', '15s'),"
    " ('synchronous_commit', 'local', 'on'),"
    " ('synchronous_commit', 'off', 'on')) AS setting (name, unwanted, wanted) "
    "WHERE current_setting(name) = unwanted";

/* Arrays are far cheaper to parse than a list of VALUES. Left to itself, the planner would plan
 * each page anew, thinking that it might be long; before version 12 it cannot be told otherwise. */
static const char statements[] =
    "SELECT set_config(name, 'force_generic_plan', false) FROM pg_settings"
    " WHERE name = 'plan_cache_mode';"
    "PREPARE lock_head AS SELECT seq, format FROM millennium FOR UPDATE;"
    "PREPARE next_page (int8) AS SELECT " ROW_COLUMNS " FROM journal WHERE seq > $1"
    " ORDER BY seq LIMIT 10000;"
    "PREPARE append (int8[], int8[], text[], text[], text[], text[], text[], int8[], text[], int8)"
    " AS WITH appended AS (INSERT INTO journal (" ROW_COLUMNS ") SELECT unnest($1), unnest($2),"
    " unnest($3), unnest($4), unnest($5), unnest($6), unnest($7), unnest($8), unnest($9))"
    " UPDATE millennium SET seq = $10";

_Static_assert(POSTGRES_PAGE_ROWS == 10000, "the limit of next_page must match");

static const char *option(const PQconninfoOption *options, const char *keyword)
{
    for (; options->keyword; options++) {
        if (options->val && strcmp(options->keyword, keyword) == 0) {
            return options->val;
        }
    }
    return "";
}

/* libpq's complaints about a URL quote it, and an unescaped @ or / in a password spills the rest of
 * it into the host or the database's name. So neither is ever shown. */
static int read_url(postgres_store_t *store)
{
    PQconninfoOption *options = PQconninfoParse(store->base.location, NULL);
    const char *host = options ? option(options, "host") : "";
    const char *port = options ? option(options, "port") : "";
    const char *database = options ? option(options, "dbname") : "";
    bool valid = options && !strchr(host, '@') && !strchr(database, '@') &&
                 port[strspn(port, "0123456789,")] == '\0';
    if (valid) {
        store->several_hosts = strchr(host, ',') || strchr(option(options, "hostaddr"), ',');
        bool with_port = *port && !store->several_hosts;
        snprintf(store->base.name, sizeof store->base.name, "postgresql://%s%s%s/%s", host,
                 with_port ? ":" : "", with_port ? port : "", database);
    }
    PQconninfoFree(options);
    return valid ? 0
                 : store_fail(&store->base, "the URL is malformed; in a password, write @ as %%40, "
                                            "/ as %%2F and %% as %%25");
}

void postgres_disconnect(postgres_store_t *store)
{
    PQfinish(store->connection);
    store->connection = NULL;
    store->listening = false;
    store->sent_ahead = false;
    store->durable_seq = 0;
}

static int fail_link(postgres_store_t *store)
{
    return store_fail(&store->base, "%s", PQerrorMessage(store->connection));
}

/* A transaction is seen through, since only its own connection can tell what became of it. */
static bool should_reconnect(const postgres_store_t *store)
{
    return store->base.suspect && !store->locked;
}

static int await(postgres_store_t *store, short events, int64_t deadline)
{
    struct pollfd socket = {.fd = PQsocket(store->connection), .events = events};
    int64_t left;
    int ready;
    do {
        left = deadline - monotonic_ms();
        ready = poll(&socket, 1, left > GLANCE_MS ? GLANCE_MS : left > 0 ? (int)left : 0);
    } while (ready < 0 ? errno == EINTR : ready == 0 && left > 0 && !should_reconnect(store));
    if (ready <= 0) {
        return store_fail(&store->base, "the database did not answer in time");
    }
    return PQconsumeInput(store->connection) ? 0 : fail_link(store);
}

static int send_all(postgres_store_t *store, const char *sql, int64_t deadline)
{
    if (!PQsendQuery(store->connection, sql)) {
        return fail_link(store);
    }
    int unsent;
    while ((unsent = PQflush(store->connection)) > 0) {
        if (await(store, POLLIN | POLLOUT, deadline) < 0) {
            return -1;
        }
    }
    return unsent < 0 ? fail_link(store) : 0;
}

static int check_result(postgres_store_t *store, const PGresult *result)
{
    ExecStatusType status = PQresultStatus(result);
    if (status == PGRES_COMMAND_OK || status == PGRES_TUPLES_OK) {
        return 0;
    }
    const char *severity = PQresultErrorField(result, PG_DIAG_SEVERITY_NONLOCALIZED);
    const char *state = PQresultErrorField(result, PG_DIAG_SQLSTATE);
    const char *message = PQresultErrorField(result, PG_DIAG_MESSAGE_PRIMARY);
    /* Anything graver ends the session, and says nothing of the statement's fate. */
    if (state && severity && strcmp(severity, "ERROR") == 0) {
        snprintf(store->state, sizeof store->state, "%s", state);
    }
    if (strcmp(store->state, STATE_LOCK_TIMEOUT) == 0) {
        return store_fail_busy(&store->base);
    }
    return store_fail(&store->base, "%s", message ? message : PQresultErrorMessage(result));
}

static int receive(postgres_store_t *store, PGresult **last, int64_t deadline)
{
    for (;;) {
        while (PQisBusy(store->connection)) {
            if (await(store, POLLIN, deadline) < 0) {
                return -1;
            }
        }
        PGresult *next = PQgetResult(store->connection);
        if (!next) {
            return *last ? 0 : fail_link(store);
        }
        PQclear(*last);
        *last = next;
        if (check_result(store, next) < 0) {
            return -1;
        }
    }
}

/* Only simple queries are sent. They are one message each, so a frozen client is always idle in the
 * database's eyes, where its timeout applies; one frozen inside a COPY would keep the lock. */
static PGresult *exchange(postgres_store_t *store, const char *sql, int patience_ms)
{
    int64_t deadline = monotonic_ms() + patience_ms;
    PGresult *result = NULL;
    bool sent = store->sent_ahead;
    store->sent_ahead = false;
    store->state[0] = '\0';
    store->warning[0] = '\0';
    if ((!sent && send_all(store, sql, deadline) < 0) || receive(store, &result, deadline) < 0) {
        PQclear(result);
        postgres_disconnect(store);
        return NULL;
    }
    return result;
}

/* Clears a result that is of no interest. Returns 0, or -1 if there was none. */
static int discard(PGresult *result)
{
    int status = result ? 0 : -1;
    PQclear(result);
    return status;
}

static void note_warning(void *context, const PGresult *notice)
{
    postgres_store_t *store = context;
    const char *severity = PQresultErrorField(notice, PG_DIAG_SEVERITY_NONLOCALIZED);
    const char *message = PQresultErrorField(notice, PG_DIAG_MESSAGE_PRIMARY);
    if (severity && message && strcmp(severity, "WARNING") == 0) {
        snprintf(store->warning, sizeof store->warning, "%s", message);
    }
}

static int connect_session(postgres_store_t *store)
{
    /* What comes before the URL is a default that it may override. */
    const char *const keywords[] = {"connect_timeout",      "fallback_application_name",
                                    "target_session_attrs", "dbname",
                                    "client_encoding",      NULL};
    const char *const values[] = {getenv("PGCONNECT_TIMEOUT") ? NULL : "3",
                                  POSTGRES_SESSION_NAME,
                                  store->several_hosts ? "read-write" : NULL,
                                  store->base.location,
                                  "UTF8",
                                  NULL};
    store->state[0] = '\0';
    store->base.suspect = false;
    store->connection = PQconnectdbParams(keywords, values, 1);
    if (PQstatus(store->connection) != CONNECTION_OK || PQsetnonblocking(store->connection, 1)) {
        fail_link(store);
        postgres_disconnect(store);
        return -1;
    }
    PQsetNoticeReceiver(store->connection, note_warning, store);
    store->base.connections++;
    return discard(exchange(store, session, STORE_LOCK_WAIT_MS));
}

static int accept_head(postgres_store_t *store, const PGresult *head)
{
    store_t *base = &store->base;
    unsigned char secret[TERM_SECRET_SIZE];
    size_t length = 0;
    if (PQntuples(head) != 1) {
        return store_fail_damaged(base, "it has no head row");
    }
    if (store_accept_format(base, postgres_number_at(head, 0, 0)) < 0) {
        return -1;
    }
    if (sodium_hex2bin(secret, sizeof secret, PQgetvalue(head, 0, 1),
                       (size_t)PQgetlength(head, 0, 1), NULL, &length, NULL) != 0 ||
        length != sizeof secret) {
        return store_fail_damaged(base, "its secret is missing");
    }
    if (store->has_secret && sodium_memcmp(secret, base->secret, sizeof secret) != 0) {
        return store_fail(base, "the database now holds another term; restart to use it");
    }
    memcpy(base->secret, secret, sizeof secret);
    store->has_secret = true;
    return 0;
}

static int identify(postgres_store_t *store)
{
    PGresult *head = exchange(store, "SELECT format, encode(secret, 'hex') FROM millennium",
                              POSTGRES_PATIENCE_MS);
    int result = head ? accept_head(store, head) : -1;
    PQclear(head);
    if (strcmp(store->state, STATE_NO_TABLE) == 0) {
        store_fail_missing(&store->base);
    } else if (strcmp(store->state, STATE_NO_COLUMN) == 0) {
        store_fail(&store->base, "this is not a Millennium database");
    }
    if (result < 0) {
        postgres_disconnect(store);
    }
    return result;
}

int postgres_connect(postgres_store_t *store)
{
    return read_url(store) < 0 ? -1 : connect_session(store);
}

int postgres_open(store_t *base)
{
    postgres_store_t *store = (postgres_store_t *)base;
    return postgres_connect(store) < 0 ? -1 : identify(store);
}

void postgres_close(store_t *base)
{
    postgres_store_t *store = (postgres_store_t *)base;
    postgres_disconnect(store);
    mmpool_destroy(store->pool);
}

static int reconnect(postgres_store_t *store)
{
    if (connect_session(store) < 0 || identify(store) < 0) {
        return -1;
    }
    return store->prepared ? discard(exchange(store, statements, PREPARE_PATIENCE_MS)) : 0;
}

PGresult *postgres_query(postgres_store_t *store, const char *sql, int patience_ms)
{
    if (should_reconnect(store)) {
        postgres_disconnect(store);
    }
    if (store->connection) {
        int64_t deadline = monotonic_ms() + patience_ms;
        PGresult *result = exchange(store, sql, patience_ms);
        /* A connection that died while it was idle shows only now, and deserves a second try. */
        if (result || store->state[0] || monotonic_ms() >= deadline) {
            return result;
        }
    }
    if (store->locked || reconnect(store) < 0) {
        return NULL;
    }
    return exchange(store, sql, patience_ms);
}

int postgres_prepare(postgres_store_t *store)
{
    store->prepared =
        store->prepared || discard(postgres_query(store, statements, PREPARE_PATIENCE_MS)) == 0;
    return store->prepared ? 0 : -1;
}

void postgres_send_ahead(postgres_store_t *store, const char *sql)
{
    store->sent_ahead = send_all(store, sql, monotonic_ms() + POSTGRES_PATIENCE_MS) == 0;
    if (!store->sent_ahead) {
        postgres_disconnect(store);
    }
}

int postgres_run(postgres_store_t *store, const char *sql)
{
    return discard(postgres_query(store, sql, POSTGRES_PATIENCE_MS));
}

void postgres_clean_up(postgres_store_t *store, const char *sql)
{
    const store_error_t cause = store->base.error;
    if (postgres_run(store, sql) < 0) {
        store->base.error = cause;
    }
}
