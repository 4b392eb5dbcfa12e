/* What a choice costs, and whether its ballot still wants it. Pure. */
#ifndef REGISTRY_RULES_LOTTERY_CHOICE_H
#define REGISTRY_RULES_LOTTERY_CHOICE_H

#include "registry/rules/lottery/receipt.h"
#include "registry/rules/plan.h"

/* Whether the choice names the section. */
bool choice_has(const choice_t *choice, const section_t *section);

/* Whether the student is in every section of the choice, and the plan drops none of them. */
bool choice_is_kept(const choice_t *choice, const plan_t *plan);

/* The turns that the plan costs: one for each course that it adds, other than a course that
 * another of them needs as a corequisite. */
int32_t choice_turns(const plan_t *plan);

/* Whether all that the plan adds is the lottery's to give: its own sections, with their courses'
 * other components and the corequisites that they need. */
bool choice_is_inside(const plan_t *plan);

/* The student's enrolment in the section, if it dates from the draw or later; or NULL. */
const enrollment_t *choice_gain(const plan_t *plan, const section_t *section);

/* Why the student's ballot would not have the plan, which is for its choice at `index`:
 * FATE_ALTERNATIVE or FATE_ENOUGH. Otherwise FATE_OPEN. The receipt may be unfinished. */
fate_t choice_unwanted(const plan_t *plan, size_t index, const receipt_t *receipt);

#endif
