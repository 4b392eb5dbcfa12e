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

/* Appends the members "dry_run", "affected", "promoted", "dropped" and "queued". */
void staff_render_effects(mmpool_buf_t *out, const office_order_t *order, const outcome_t *outcome);

/* Appends the member "warnings". */
void staff_render_warnings(mmpool_buf_t *out, const warning_t *warnings);

/* A `render` that gives the members of the order's student's file. */
int staff_render_file(call_t *call, const office_order_t *order);

#endif
