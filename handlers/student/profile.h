/* A student as JSON: /me, and what a registrar sees besides. On the worker's thread. */
#ifndef HANDLERS_STUDENT_PROFILE_H
#define HANDLERS_STUDENT_PROFILE_H

#include "handlers/core/call.h"

/* Appends the student's members to the reply, without braces, in the form for the call's role. */
void profile_render_members(call_t *call, const student_t *student);

/* Why the entry is still waiting, in the request's pool. Without memory the reply fails. */
const problem_t *profile_judge_waiter(call_t *call, const waiter_t *waiter);

/* Appends the members "position", "since" and "problems" of a place on a waitlist. */
void profile_render_place(mmpool_buf_t *out, const place_t *place, int32_t position,
                          const problem_t *problems);

/* Appends the members "block", "chosen" and "least". */
void profile_render_shortfall(mmpool_buf_t *out, const student_t *student, const block_t *block);

/* How many of the student's notices are unread. */
int64_t profile_unread(const student_t *student);

#endif
