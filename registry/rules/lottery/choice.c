#include "registry/rules/lottery/choice.h"

#include <string.h>

#include "registry/rules/judge.h"
#include "registry/rules/requisite.h"

#define BIT(index) (UINT64_C(1) << (index))
_Static_assert(CHANGE_MAX_SECTIONS <= 64, "a set of a bundle's sections is one word");

/* Sections that are taken together. needs[i] is the set of those that section i brings along. */
typedef struct {
    const plan_t *plan;
    size_t count;
    const section_t *sections[CHANGE_MAX_SECTIONS];
    uint64_t needs[CHANGE_MAX_SECTIONS];
    uint64_t present; /* those that has_course counts */
} bundle_t;

static void bundle_add(bundle_t *bundle, const section_t *section)
{
    size_t i = 0;
    while (i < bundle->count && bundle->sections[i] != section) {
        i++;
    }
    if (i == bundle->count && i < CHANGE_MAX_SECTIONS) {
        bundle->sections[bundle->count++] = section;
    }
}

static void bundle_start(bundle_t *bundle, const plan_t *plan)
{
    bundle->plan = plan;
    bundle->count = 0;
    for (size_t i = 0; i < plan->add_count; i++) {
        bundle_add(bundle, plan->add[i].section);
    }
}

static uint64_t sections_of(const bundle_t *bundle, const course_t *course)
{
    uint64_t set = 0;
    for (size_t i = 0; i < bundle->count; i++) {
        set |= bundle->sections[i]->course == course ? BIT(i) : 0;
    }
    return set;
}

static bool has_course(const void *context, const char *key, int minimum)
{
    const bundle_t *bundle = context;
    const plan_t *plan = bundle->plan;
    const course_t *course = index_find(&plan->term->courses, key);
    uint64_t own = sections_of(bundle, course);
    bool found = own & bundle->present;
    const enrollment_t *held = own ? NULL : TAILQ_FIRST(&plan->student->enrollments);
    for (; held && !found; held = TAILQ_NEXT(held, of_student)) {
        found = held->section->course == course && !plan_drops(plan, held->section);
    }
    return found || student_has_passed(plan->term, plan->student, key, minimum);
}

/* The section's course, and no more of the others than its corequisites need. So of `B or C` only
 * one rides along, and neither does if the student has passed one, or an override excuses both. */
static uint64_t least_support(bundle_t *bundle, const section_t *section)
{
    const char *needs = section_corequisites(section->spec);
    uint64_t own = sections_of(bundle, section->course);
    bundle->present = UINT64_MAX >> (64 - bundle->count);
    if (!requisite_is_expression(needs ? needs : "") ||
        !requisite_is_met(needs, has_course, bundle)) {
        return own;
    }
    for (size_t i = bundle->count; i-- > 0;) {
        uint64_t with = bundle->present;
        bundle->present = (with & ~sections_of(bundle, bundle->sections[i]->course)) | own;
        if (!requisite_is_met(needs, has_course, bundle)) {
            bundle->present = with;
        }
    }
    return bundle->present;
}

static void find_needs(bundle_t *bundle)
{
    for (size_t i = 0; i < bundle->count; i++) {
        bundle->needs[i] = least_support(bundle, bundle->sections[i]);
    }
    for (size_t via = 0; via < bundle->count; via++) {
        for (size_t i = 0; i < bundle->count; i++) {
            bundle->needs[i] |= bundle->needs[i] & BIT(via) ? bundle->needs[via] : 0;
        }
    }
}

/* The fewest sections that bring all the rest. Two courses that need the same lab are still two. */
static int32_t count_courses(bundle_t *bundle)
{
    find_needs(bundle);
    int32_t courses = 0;
    for (size_t i = 0; i < bundle->count; i++) {
        bool brought = false;
        for (size_t j = 0; j < bundle->count; j++) {
            bool mutual = bundle->needs[i] & BIT(j);
            brought |= bundle->needs[j] & BIT(i) && (!mutual || j < i);
        }
        courses += !brought;
    }
    return courses;
}

int32_t choice_turns(const plan_t *plan)
{
    if (plan->add_count == 1) {
        return 1;
    }
    bundle_t bundle;
    bundle_start(&bundle, plan);
    return count_courses(&bundle);
}

bool choice_is_inside(const plan_t *plan)
{
    if (!plan->term->lottery.spec->section_count || !plan->add_count) {
        return true;
    }
    bundle_t bundle;
    bundle_start(&bundle, plan);
    find_needs(&bundle);
    uint64_t inside = 0;
    for (size_t i = 0; i < bundle.count; i++) {
        inside |= term_lottery_covers(plan->term, bundle.sections[i]) ? bundle.needs[i] : 0;
    }
    return bundle.count == 0 || inside == UINT64_MAX >> (64 - bundle.count);
}

bool choice_has(const choice_t *choice, const section_t *section)
{
    for (size_t i = 0; i < choice->change.add_count; i++) {
        if (strcmp(choice->change.add[i].section, section->id) == 0) {
            return true;
        }
    }
    return false;
}

bool choice_is_kept(const choice_t *choice, const plan_t *plan)
{
    for (size_t i = 0; i < choice->change.add_count; i++) {
        const section_t *section = term_section(plan->term, choice->change.add[i].section);
        if (!section || !student_enrollment(plan->student, section) || plan_drops(plan, section)) {
            return false;
        }
    }
    return true;
}

const enrollment_t *choice_gain(const plan_t *plan, const section_t *section)
{
    const enrollment_t *held = section ? student_enrollment(plan->student, section) : NULL;
    return held && held->seq > plan->term->lottery.ordered_seq ? held : NULL;
}

/* Whether the lottery has given the student a section of `lower` that `choice` has no use for. */
static bool gained_beyond(const choice_t *lower, const choice_t *choice, const plan_t *plan)
{
    for (size_t i = 0; i < lower->change.add_count; i++) {
        const section_t *section = term_section(plan->term, lower->change.add[i].section);
        if (choice_gain(plan, section) && !choice_has(choice, section)) {
            return true;
        }
    }
    return false;
}

/* A lower alternative counts only if it can be given up for this one. */
static bool has_alternative(const plan_t *plan, size_t index, const receipt_t *receipt)
{
    const ballot_t *ballot = plan->student->ballot;
    const choice_t *choice = &ballot->choices[index];
    for (size_t i = 0; i < ballot->choice_count && choice->one_of != UNSET; i++) {
        const choice_t *other = &ballot->choices[i];
        if (i != index && other->one_of == choice->one_of && choice_is_kept(other, plan) &&
            (i < index ||
             (fate_may_seat(receipt->results[i].fate) && gained_beyond(other, choice, plan)))) {
            return true;
        }
    }
    return false;
}

/* The ballot's limits are on what its own choices bring, through the draw or its waitlists. */
static bool is_too_much(const plan_t *plan, const receipt_t *receipt)
{
    const ballot_t *ballot = plan->student->ballot;
    bundle_t bundle;
    bundle_start(&bundle, plan);
    int32_t credits = 0;
    for (size_t i = 0; i < plan->add_count; i++) {
        credits += plan->add[i].credits;
    }
    for (size_t i = 0; i < ballot->choice_count; i++) {
        const change_t *change = &ballot->choices[i].change;
        for (size_t j = 0; fate_may_seat(receipt->results[i].fate) && j < change->add_count; j++) {
            const enrollment_t *held =
                choice_gain(plan, term_section(plan->term, change->add[j].section));
            size_t before = bundle.count;
            if (held && !plan_drops(plan, held->section)) {
                bundle_add(&bundle, held->section);
                credits += bundle.count > before ? held->credits : 0;
            }
        }
    }
    return (ballot->max_credits != UNSET && credits > ballot->max_credits) ||
           (ballot->max_courses != UNSET && bundle.count > (size_t)ballot->max_courses &&
            count_courses(&bundle) > ballot->max_courses);
}

fate_t choice_unwanted(const plan_t *plan, size_t index, const receipt_t *receipt)
{
    const ballot_t *ballot = plan->student->ballot;
    if (has_alternative(plan, index, receipt)) {
        return FATE_ALTERNATIVE;
    }
    bool is_limited = ballot->max_courses != UNSET || ballot->max_credits != UNSET;
    return is_limited && is_too_much(plan, receipt) ? FATE_ENOUGH : FATE_OPEN;
}
