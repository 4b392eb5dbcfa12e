/* A server's sender of the term's outbox: see registry/model/outbox.h. It runs on one worker's loop
 * and reads that worker's copy of the term. Only its errands wait for the mail server. */
#ifndef HANDLERS_MAIL_MAILER_H
#define HANDLERS_MAIL_MAILER_H

#include "handlers/mail/smtp.h"
#include "registry/journal/replica.h"

typedef struct mailer mailer_t;

typedef struct {
    uint64_t sent, deferred, failed;
} mailer_counts_t;

/* A mailer that borrows its arguments, which have been checked; or NULL. With no URL all it does is
 * turn the term's mail off. Notices up to `seq` are old. Call it before the process has other
 * threads. */
mailer_t *mailer_create(const mail_options_t *options, const char *ca_file, const char *site,
                        int64_t seq);

/* NULL is allowed. */
void mailer_destroy(mailer_t *mailer);

/* Starts on the replica's loop, before the server takes any change. */
void mailer_start(mailer_t *mailer, uv_loop_t *loop, replica_t *replica);

/* Records what came of the letter in hand, closes its handles, and then calls `stopped` on the
 * loop. The replica must be pumped until then. */
void mailer_stop(mailer_t *mailer, void (*stopped)(void *context), void *context);

/* The rest are safe on any thread. */

/* The route, or NULL if this server sends no mail. */
const mail_route_t *mailer_route(const mailer_t *mailer);

/* The crew for deliveries, if there is a route. */
crew_t *mailer_crew(const mailer_t *mailer);

/* This server's attempts since it started. */
mailer_counts_t mailer_counts(const mailer_t *mailer);

#endif
