/* What a person sees when signing on fails. On the worker's thread. */
#ifndef HANDLERS_SIGNON_PAGE_H
#define HANDLERS_SIGNON_PAGE_H

#include "handlers/core/call.h"
#include "handlers/signon/attempt.h"

/* Answers with a page that says why, and leads to another try and back to where the attempt began.
 * `account` is whom the provider named, or NULL. Where only a proxy's header is in use, a client
 * that does not ask for HTML gets a problem document. */
void page_fail(call_t *call, const attempt_t *attempt, message_id_t why, const char *account);

#endif
