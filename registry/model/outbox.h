/* The mail that waits to be sent. Like the rest of a term it follows from the journal alone, so it
 * survives a restart and is the same on every server.
 *
 * While mail is on, a notice to a student who has an address is also a letter. A server takes one
 * letter at a time, which holds it for OUTBOX_LEASE_MS, sends it, and records that it was sent,
 * deferred or has failed. If the server dies, the hold runs out and any server takes it again. */
#ifndef REGISTRY_MODEL_OUTBOX_H
#define REGISTRY_MODEL_OUTBOX_H

#include <sys/queue.h>

#include "registry/model/event.h"

#define OUTBOX_LEASE_MS 90000
#define OUTBOX_REASON_SIZE 200

/* The name of a letter that will carry a new access code. Any other is a notice. */
#define OUTBOX_CODE "access_code"

/* The name of a deferral that concerns one letter, and not the mail server as a whole. */
#define OUTBOX_THIS_LETTER "recipient"

typedef struct letter {
    struct student *student;
    event_t event;         /* number is its id; also time, section, name and text */
    int64_t taken_at;      /* 0 unless a server holds it */
    int64_t refused_since; /* the first and last times that the mail server put it off; or 0 */
    int64_t refused_at;
    TAILQ_ENTRY(letter) link;
} letter_t;

typedef TAILQ_HEAD(letters, letter) letters_t;

/* A student's part. */
typedef struct {
    letter_t *failure; /* of their latest letter: its event's text says why; or NULL */
    bool code_waits, code_sent;
} mailbox_t;

typedef struct {
    bool on;
    int64_t stopped_seq; /* at which it was last turned off; or 0 */
    letters_t letters;   /* in order, but that one which is put off goes to the end */
    letters_t failures;  /* at most one a student, oldest first */
    size_t letter_count, failure_count;
    int64_t taken_at;                 /* when any server last took a letter */
    char trouble[OUTBOX_REASON_SIZE]; /* why the last attempt was deferred; "" if it was not */
} outbox_t;

/* The waiting letter with this id, or NULL. It is quick for one that has been taken. */
letter_t *outbox_find(const outbox_t *outbox, int64_t id);

/* The first letter that may be taken now, or NULL. */
letter_t *outbox_next(const outbox_t *outbox, int64_t now);

/* The time of the oldest letter, or 0 if none waits. */
int64_t outbox_oldest(const outbox_t *outbox);

/* Whether it will carry an access code. */
bool letter_is_code(const letter_t *letter);

/* When it may next be taken. The wait after each refusal doubles, up to an hour. */
int64_t letter_due(const letter_t *letter);

#endif
