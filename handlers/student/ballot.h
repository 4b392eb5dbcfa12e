/* A ballot as its student sees it. On the worker's thread. */
#ifndef HANDLERS_STUDENT_BALLOT_H
#define HANDLERS_STUDENT_BALLOT_H

#include "handlers/core/call.h"

/* Appends a ballot_t's members. A limit or a `one_of` is there only if it is set. */
void ballot_render_members(mmpool_buf_t *out, const void *record);

/* Appends the member "warnings" to the call's reply, if a pending lottery has any for the student.
 */
void ballot_render_warnings(call_t *call, const student_t *student);

#endif
