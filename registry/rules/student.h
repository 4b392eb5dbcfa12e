/* Commands that students give, or that a registrar gives for them. See draft.h for the contract.
 * When the draft's actor is not ACTOR_STUDENT, the student gets a notice. */
#ifndef REGISTRY_RULES_STUDENT_H
#define REGISTRY_RULES_STUDENT_H

#include "base/result.h"
#include "registry/rules/draft.h"

/* A student's every reply explains each section of each entry, so entries are kept small. */
#define WAITLIST_ENTRY_SECTIONS 16

/* What a registrar may set aside. Pass NULL for a student's own request. */
typedef struct {
    rule_set_t overrides; /* each that the change breaks is recorded, for that enrolment */
    const char *reason;   /* needed if there are any */
    bool quiet;           /* leave no notice, as in an import */
} authority_t;

/* The rules that a change made with this authority need not meet. Pure; NULL waives none. */
rule_set_t authority_waives(const authority_t *authority);

/* Makes the change, all or nothing. With an authority, the term need not be open. */
MUST_CHECK verdict_t change_make(draft_t *draft, const char *student, const change_t *change,
                                 const authority_t *authority);

/* The same for a change that only drops, once the time for that is past. Each section leaves a W.
 */
MUST_CHECK verdict_t change_withdraw(draft_t *draft, const char *student, const change_t *change,
                                     const authority_t *authority);

/* Makes the change now if it can be. If only seats are lacking, queues it for every section that
 * it adds; any other broken rule refuses it, as does a full queue or one entry too many
 * ("waitlist_limit"). Asking again for the same sections, or with another lab, keeps the place. */
MUST_CHECK verdict_t waitlist_join(draft_t *draft, const char *student, const change_t *change,
                                   const authority_t *authority);

/* The same, with any section that fits for each component that the change lacks. */
MUST_CHECK verdict_t waitlist_join_any_lab(draft_t *draft, const char *student,
                                           const change_t *change, const authority_t *authority);

/* Removes the student's entry that adds this section, if there is one. */
MUST_CHECK verdict_t waitlist_leave(draft_t *draft, const char *student, const char *section);

/* Replaces the saved cart. Its sections must exist, and no rule is applied. */
MUST_CHECK verdict_t cart_save(draft_t *draft, const char *student, const change_t *cart);

/* After change_make has made this change: takes the courses that it added out of the saved cart. */
MUST_CHECK verdict_t cart_settle(draft_t *draft, const char *id, const change_t *made);

/* Marks the notices up to this sequence number as read. */
MUST_CHECK verdict_t notices_mark_read(draft_t *draft, const char *student, int64_t seq);

/* Voids every token that the student holds. */
MUST_CHECK verdict_t student_sign_out(draft_t *draft, const char *student);

#endif
