/* One judging of a plan, shared by the files that hold the rules. A rule is a function that looks
 * at the trial and reports each breach; it changes nothing else. */
#ifndef REGISTRY_RULES_TRIAL_H
#define REGISTRY_RULES_TRIAL_H

#include "registry/rules/plan.h"

typedef struct {
    const plan_t *plan;
    int64_t now;
    rule_t rule;    /* the one being applied */
    mmpool_t *pool; /* NULL if no explanation is wanted */
    problem_t **problems;
    rule_set_t broken;
    bool out_of_memory;
} trial_t;

/* Whether the student has an override of the current rule for the section. */
bool trial_excuses(const trial_t *trial, const section_t *section);

/* Reports that `section` breaks the current rule, unless that is excused. `other` may be NULL. */
void trial_report(trial_t *trial, const section_t *section, const section_t *other,
                  const char *format, ...) __attribute__((format(printf, 4, 5)));

/* rule_access.c */
void rule_not_open(trial_t *trial);
void rule_hold(trial_t *trial);

/* rule_curriculum.c */
void rule_prerequisite(trial_t *trial);
void rule_corequisite(trial_t *trial);

/* rule_timetable.c */
void rule_duplicate_course(trial_t *trial);
void rule_time_conflict(trial_t *trial);
void rule_credit_limit(trial_t *trial);

/* rule_seats.c */
void rule_section_full(trial_t *trial);
void rule_reserved(trial_t *trial);

#endif
