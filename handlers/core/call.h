/* A call is one request on its way through a handler. It lives in the request's pool, and
 * everything here runs on the worker's thread, except a call_decide_t.
 *
 * A handler ends in exactly one of a reply, call_submit, or a call_refresh that returned true. */
#ifndef HANDLERS_CORE_CALL_H
#define HANDLERS_CORE_CALL_H

#include "handlers/auth/identity.h"
#include "handlers/core/route.h"
#include "handlers/core/worker.h"

#define CALL_MAX_PARAMS 3
#define NO_STORE "Cache-Control: no-store\r\nX-Content-Type-Options: nosniff\r\n"

/* Runs on the decider's thread. It may read the call and write to `call->data`, but must not touch
 * `call->term` or allocate from the request's pool. */
typedef verdict_t (*call_decide_t)(call_t *call, draft_t *draft);

/* Replies, once the outcome is durable and in `call->term`. A handler that only reads will do. */
typedef void (*call_answer_t)(call_t *call);

struct call {
    command_t command;
    request_t *request;
    worker_t *worker;
    const route_t *route;
    const char *params[CALL_MAX_PARAMS]; /* the path's {variables}, in order */
    term_t *term;                        /* valid only until the handler returns */
    identity_t identity;                 /* of the sender, on a route that needs a role */
    const char *actor;                   /* the same, as the journal names it */
    json_t *body;                        /* after args_parse */
    void *data;                          /* the handler's own */
    const outcome_t *outcome;            /* during a call_answer_t */
    call_answer_t refused;               /* if set, answers a refusal in place of call_refuse */

    /* Private. */
    call_decide_t decide;
    call_answer_t answer;
    unsigned barriers;
    bool fresh, counted, revoked;
};

/* Checks the route's role and runs its handler against the term, or answers 503 if that is NULL. */
void call_run(call_t *call, term_t *term);

/* Queues a change. `answer` runs if the verdict is DONE; anything else gets a problem document. */
void call_submit(call_t *call, call_decide_t decide, call_answer_t answer);

/* For an answer that may be wrong only because another process has just changed the term. Returns
 * true if the handler should return at once: it will run again, on a copy that has caught up. */
bool call_refresh(call_t *call);

/* Checks that the sender has this role, or another that the route admits, and is within the rate
 * limit, and sets `identity` and `actor`.
 * -1 means that the call has been answered or refreshed. */
MUST_CHECK int call_authorize(call_t *call, role_t role);

/* Whether the sender is a department or an instructor, who may learn nothing of a student beyond
 * their own sections. Any thread. */
bool call_is_scoped(const call_t *call);

/* Whether the section is the sender's own, as every one is for a role that is not scoped. */
bool call_covers(const call_t *call, const section_t *section);

/* The student whom the call is about: the one signed in, or the one in a registrar's path. Any
 * thread. */
const char *call_student_id(const call_t *call);

/* That student in `call->term`. NULL means that the call has been answered. */
student_t *call_student(call_t *call);

/* The section whose id is the first parameter. NULL means answered or refreshed. */
section_t *call_section(call_t *call);

/* Zeroed memory that becomes `call->data`. NULL means that the call has been answered. */
void *call_alloc_data(call_t *call, size_t size);

/* Answers with `request->reply` as JSON. */
void call_send(call_t *call, int status);

/* Answers with a problem that a student may read. A 401 or a 503 gets the header that it needs. */
void call_tell(call_t *call, int status, const message_t *message);

/* Answers 400 "invalid_request", and returns -1. */
int call_invalid(call_t *call, const char *detail);

/* Answers staff with 503 "unavailable" and Retry-After. */
void call_unavailable(call_t *call, const char *detail);

/* Answers a verdict other than DONE with its status and every problem. */
void call_refuse(call_t *call, verdict_t verdict, const problem_t *problems);

#endif
