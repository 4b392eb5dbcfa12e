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

/* Whether the student has an override of the current rule for the section, not used up. */
bool trial_excuses(const trial_t *trial, const section_t *section);

/* Reports that `section` breaks the current rule, unless that is excused. `other` may be NULL.
 * It fills in the message's section, course, other, other_course and zone. */
void trial_report(trial_t *trial, const section_t *section, const section_t *other,
                  message_t *message);

/* A rule that two sections can break between them. */
typedef struct {
    bool (*clash)(const term_t *term, const section_t *added, const section_t *other);
    void (*report)(trial_t *trial, const section_t *added, const section_t *other);
} pair_rule_t;

/* Reports each section that the plan brings in and that clashes with another of the timetable. */
void trial_check_pairs(trial_t *trial, pair_rule_t rule);

/* The rules' functions, which are in the rule_*.c files. */
#define RULE_AS_PROTOTYPE(name, code, topic, title) void rule_##code(trial_t *trial);
RULE_MAP(RULE_AS_PROTOTYPE)

#endif
