/* A server's commands on the outbox, in the sense of draft.h. outbox.h has the protocol. */
#ifndef REGISTRY_OFFICE_MAIL_H
#define REGISTRY_OFFICE_MAIL_H

#include "registry/rules/draft.h"

#define ACTOR_MAIL "mail"

typedef enum {
    MAIL_SENT,
    MAIL_SERVER_AWAY, /* nothing can be sent just now; the letter keeps its place */
    MAIL_PUT_OFF,     /* the mail server will not take this letter just now */
    MAIL_REFUSED,     /* nor ever */
} mail_result_t;

/* What came of trying to send a letter. */
typedef struct {
    mail_result_t result;
    char reason[OUTBOX_REASON_SIZE]; /* ASCII, with no address in it */
} mail_report_t;

/* Turns mail on, for the notices after `since` that were not made while it was last on. */
MUST_CHECK verdict_t mail_start(draft_t *draft, int64_t since);

/* Turns it off. Letters that wait go on waiting. */
MUST_CHECK verdict_t mail_stop(draft_t *draft);

/* Takes the next letter, unless any server took one less than `gap_ms` ago. `*id` is 0 for none. */
MUST_CHECK verdict_t mail_take(draft_t *draft, int64_t gap_ms, int64_t *id);

/* Records what came of a letter. `code` is the access code that it carried, if it was one: that
 * replaces the student's only now, so a letter that fails locks nobody out. */
MUST_CHECK verdict_t mail_settle(draft_t *draft, int64_t id, const mail_report_t *report,
                                 const char *code);

#endif
