/* A draft is a term plus the events decided for it and not yet committed.
 *
 * A command is a function that takes a draft, judges a request, and either emits events or says
 * why not. Events are applied as they are emitted, so the next command sees them. Every command
 * in this folder keeps one contract:
 *   - INVALID, UNKNOWN and REFUSED emit nothing, and `problems` says why;
 *   - a request that would change nothing is DONE and emits nothing;
 *   - FAILED may leave part of a change behind, so the draft and its term must be thrown away;
 *   - arguments are copied into the draft's pool, and need not outlive the call.
 * Commands read no clock and no database. A draft belongs to the thread that owns its term. */
#ifndef REGISTRY_RULES_DRAFT_H
#define REGISTRY_RULES_DRAFT_H

#include "base/result.h"
#include "registry/model/term.h"
#include "registry/rules/problem.h"
#include "registry/rules/reach.h"

/* A student has left this section's course, by choice or at the registrar's hand. */
typedef struct departure {
    const student_t *student;
    const section_t *section;
    struct departure *next;
} departure_t;

typedef struct draft {
    term_t *term;
    mmpool_t *pool; /* owns the events and problems */
    int64_t now;
    const char *actor;
    event_t *first, *last;
    size_t event_count;
    event_t *promoted_through; /* the last event that draft_promote has dealt with */
    problem_t *problems;       /* why the current command was refused */
    problem_t *affected;       /* students whom the current command left outside a rule */
    problem_t *last_affected;
    departure_t *departures; /* in the current command */
    edits_t edits;           /* those that draft_promote has yet to deal with */
    size_t effort; /* entries that it has judged and enrolments that it has counted, for tests */
} draft_t;

/* When timed work was last done and is next due. All zero means that it is due now, so zero
 * it whenever the term is reloaded. */
typedef struct {
    int64_t checked_at, due, version;
} agenda_t;

/* Starts an empty draft on a linked term. It borrows both the term and the pool. */
void draft_init(draft_t *draft, term_t *term, mmpool_t *pool, int64_t now);

/* Starts a command: copies the actor and clears `problems` and `affected`. */
MUST_CHECK verdict_t draft_begin(draft_t *draft, const char *actor);

/* Ends a command that was DONE: promotes every waiter whom its events made eligible, cascades
 * included. Call it before the next command, so that no newcomer passes a waiter. */
MUST_CHECK verdict_t draft_promote(draft_t *draft);

/* Does the timed work that is due at `now`: the draw, promotions after an opening or a release,
 * and the end of waitlists at an add deadline. Call it before each batch of commands, and at
 * agenda_due. Repeating it is harmless. */
MUST_CHECK verdict_t draft_catch_up(draft_t *draft, agenda_t *agenda);

/* When draft_catch_up will next have work, or INT64_MAX for never. Call it after each batch. */
int64_t agenda_due(agenda_t *agenda, const term_t *term);

/* For commands: stamps a copy of the event with sequence number, time and actor, and applies it. */
MUST_CHECK verdict_t draft_emit(draft_t *draft, event_t event);

/* For commands: adds a problem that a student may read, and returns `verdict`. */
MUST_CHECK verdict_t draft_tell(draft_t *draft, verdict_t verdict, const message_t *message);

/* For commands: the same for a problem that only staff can meet, worded by a printf format. */
#define draft_refuse(draft, verdict, problem_code, ...)                                            \
    problem_add((draft)->pool, &(draft)->problems, verdict, (problem_t){.code = (problem_code)},   \
                __VA_ARGS__)

/* For commands: finds a student or section, or refuses with VERDICT_UNKNOWN. */
MUST_CHECK verdict_t draft_student(draft_t *draft, const char *id, student_t **student);
MUST_CHECK verdict_t draft_section(draft_t *draft, const char *id, section_t **section);

/* For commands: leaves the student a notice. `section`, unless it is NULL, gives the message its
 * section and course. */
MUST_CHECK verdict_t draft_notify(draft_t *draft, const student_t *student,
                                  const section_t *section, message_t *message);

/* For commands: adds the message's student to `affected`. */
MUST_CHECK verdict_t draft_affect(draft_t *draft, rule_t rule, const message_t *message);

/* For commands: refuses with VERDICT_INVALID. */
#define draft_invalid(draft, ...)                                                                  \
    draft_refuse(draft, VERDICT_INVALID, "invalid_request", __VA_ARGS__)

/* For commands: refuses a reason that is blank, overlong or not text. */
MUST_CHECK verdict_t draft_require_reason(draft_t *draft, const char *reason);

#endif
