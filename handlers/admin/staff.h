/* A registrar's change, from a handler to the office and back. On the worker's thread. */
#ifndef HANDLERS_ADMIN_STAFF_H
#define HANDLERS_ADMIN_STAFF_H

#include "handlers/core/call.h"
#include "registry/office/actions.h"

/* How a change that was made is answered. The members of staff_render_effects follow its own. */
typedef struct {
    /* Appends members from `call->term`. May be NULL. -1 means that it has answered the call. */
    int (*render)(call_t *call, const office_order_t *order);
    bool creates;    /* 201 */
    bool in_dry_run; /* `render` runs in a dry run too, on the term as it still is */
} staff_reply_t;

/* Has the order decided, and answers. It is a dry run if the order or the query says so. Where the
 * body has been parsed, that is the order's patch. Replaces `call->data`; what the order points to
 * must be static or in the request's pool. */
void staff_submit(call_t *call, office_order_t order, staff_reply_t reply);

/* Appends the members "dry_run", "affected", "promoted", "dropped" and "queued" of the call's
 * outcome, as far as they are in the sender's scope. */
void staff_render_effects(call_t *call, const office_order_t *order);

/* The problems as the sender may see them. For a scoped role that is a copy in the request's pool
 * which names each rule and says no more, since the details tell of a student's grades, holds and
 * other courses. Without memory the reply fails. */
const problem_t *staff_redact(call_t *call, const problem_t *problems);

/* Appends the member "warnings". */
void staff_render_warnings(mmpool_buf_t *out, const warning_t *warnings);

/* A `render` that gives the members of the order's student's file, unless the role is scoped. */
int staff_render_file(call_t *call, const office_order_t *order);

#endif
