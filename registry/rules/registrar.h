/* Commands that only a registrar gives. See draft.h for the contract. */
#ifndef REGISTRY_RULES_REGISTRAR_H
#define REGISTRY_RULES_REGISTRAR_H

#include "base/result.h"
#include "registry/rules/draft.h"

/* Gives an empty term its random id and first settings: closed, with ten waitlist entries a
 * student and no credit limit. `previous`, if not NULL, is a term with the same secret whose
 * students, codes, completed courses and limits carry over, but not its dates and times,
 * nor its key. A NULL name or zone means a default: the previous zone, or UTC. */
MUST_CHECK verdict_t term_found(draft_t *draft, const char *name, const char *zone,
                                const term_t *previous);

/* After term_found: turns `count_in_progress` on, and records each course that a student takes in
 * `previous` as in progress, unless they have passed it already. `*count` says how many. */
MUST_CHECK verdict_t term_carry_in_progress(draft_t *draft, const term_t *previous, size_t *count);

/* Replaces the settings. To change one, copy `*term->settings` and edit the copy. */
MUST_CHECK verdict_t settings_put(draft_t *draft, const settings_t *settings);

/* Why section_put or student_put would find the spec invalid, as a static phrase that starts with
 * the field's name; NULL if it is valid. Pure, so an importer can check every row first. */
const char *section_fault(const section_spec_t *spec);
const char *student_fault(const student_spec_t *spec);

/* Adds or replaces a section. Nobody is evicted: those now over capacity or in a conflict are
 * listed in `affected`, and everyone enrolled is told of a moved meeting. */
MUST_CHECK verdict_t section_put(draft_t *draft, const section_spec_t *spec);

/* Drops everyone from the section and its waitlist, with a notice, and removes it from the
 * catalog. They are listed in `affected`. `reason` may be NULL. */
MUST_CHECK verdict_t section_cancel(draft_t *draft, const char *section, const char *reason);

/* Adds or replaces a student. A new one cannot sign in before student_set_code. */
MUST_CHECK verdict_t student_put(draft_t *draft, const student_spec_t *spec);

/* Places these holds in the spec, or lifts those whose reason is empty, and leaves the others as
 * they are. The spec then points into `pool` and at the holds' text. Returns -1 without memory. */
MUST_CHECK int student_merge_holds(student_spec_t *spec, const hold_t *holds, size_t count,
                                   mmpool_t *pool);

/* Frees the student's seats and places, and ends their access. `reason` may be NULL. */
MUST_CHECK verdict_t student_cancel(draft_t *draft, const char *student, const char *reason);

/* Stores the hash of a code from access_new_code, voiding the old code and its tokens. */
MUST_CHECK verdict_t student_set_code(draft_t *draft, const char *student, const char *code);

/* Records a completed course, replacing any earlier grade for it. grade_points must know the
 * grade, which may be empty. */
MUST_CHECK verdict_t student_complete(draft_t *draft, const char *student, const char *course,
                                      const char *grade);

/* Lets one student pass one rule for one section, until it is revoked or, for `hold`, a new
 * hold is placed. A reason is required. */
MUST_CHECK verdict_t override_grant(draft_t *draft, const char *student, const char *section,
                                    const char *rule, const char *reason);

/* Withdraws an override, if it is there. An enrolment made under it stays. */
MUST_CHECK verdict_t override_revoke(draft_t *draft, const char *student, const char *section,
                                     const char *rule);

/* Stores the hash of a token from access_new_token. A name in use is refused ("name_taken"). */
MUST_CHECK verdict_t registrar_add(draft_t *draft, const char *name, const char *token);

/* The same for a member of staff in any role. */
MUST_CHECK verdict_t staff_add(draft_t *draft, const char *name, const staff_spec_t *spec,
                               const char *token);

/* Voids the named token and its sign-on. The last registrar is refused ("last_registrar"). */
MUST_CHECK verdict_t staff_revoke(draft_t *draft, const char *name);

/* Ends every session of the named member. Their token stays good. */
MUST_CHECK verdict_t staff_sign_out(draft_t *draft, const char *name);

/* Gives the term a new random key, which ends every session and gives a pending lottery a new
 * seed. Codes and staff tokens stay good. */
MUST_CHECK verdict_t key_replace(draft_t *draft);

#endif
