/* Plays out the days since registration opened, one student's visit at a time. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/demo/school.h"
#include "registry/rules/judge.h"
#include "registry/rules/student.h"

#define TRIES_PER_VISIT 24

typedef struct {
    int64_t time;
    const student_t *student;
} visit_t;

static int compare_visits(const void *left, const void *right)
{
    int64_t a = ((const visit_t *)left)->time;
    int64_t b = ((const visit_t *)right)->time;
    return (a > b) - (a < b);
}

/* Most students come soon after their year's opening, and the rest trail in until now. */
static visit_t plan_visit(school_t *school, const student_t *student)
{
    int64_t opens_at = school->opens_at[school_year_of(student->number)];
    double share = (double)school_random(school, 1000000) / 1e6;
    return (visit_t){opens_at + (int64_t)(share * share * (double)(school->now - opens_at)),
                     student};
}

/* Few students may take a course with prerequisites, so each must consider it more often. */
static size_t weight_of(const offering_t *offering)
{
    bool is_large = offering->form == COURSE_LECTURE || offering->form == COURSE_WITH_LAB;
    int level = offering->prerequisites ? offering->code[2] - '0' + 1 : 1;
    return (size_t)offering->appeal * (size_t)(offering->sections * level * (is_large ? 4 : 1));
}

static const offering_t *choose_offering(school_t *school, size_t total_weight)
{
    const offering_t *offering = school_offerings;
    for (size_t at = school_random(school, total_weight); at >= weight_of(offering); offering++) {
        at -= weight_of(offering);
    }
    return offering;
}

/* Asks for one course, and waits for it if it is full. A refusal is just part of the visit. */
static verdict_t try_course(school_t *school, const student_t *student, const offering_t *offering)
{
    draft_t *draft = school->draft;
    const char *course =
        offering->crosslist && school_random(school, 3) == 0 ? offering->crosslist : offering->code;
    size_t sections = (size_t)offering->sections;
    char lecture[DEMO_ID_SIZE];
    char lab[DEMO_ID_SIZE];
    (void)snprintf(lecture, sizeof lecture, "%s-%02d", course,
                   1 + (int)school_random(school, sections));
    (void)snprintf(lab, sizeof lab, "%s-L%d", course,
                   1 + (int)school_random(school, sections * LABS_PER_LECTURE));
    if (student_completion(student, offering->code) ||
        (size_t)(offering->code[2] - '1') > school_year_of(student->number) + 1 ||
        term_section(draft->term, lecture)->waiting >= offering->appeal / 2) {
        return VERDICT_DONE;
    }
    const pick_t picks[] = {{lecture, UNSET}, {lab, UNSET}};
    bool any_lab = term_section(draft->term, lecture)->course->has_labels;
    change_t change = {.add = picks,
                       .add_count = offering->form == COURSE_WITH_LAB && !any_lab ? 2 : 1};
    verdict_t verdict = draft_begin(draft, ACTOR_STUDENT);
    if (verdict == VERDICT_DONE) {
        verdict =
            (any_lab ? waitlist_join_any_lab : waitlist_join)(draft, student->id, &change, NULL);
    }
    if (verdict == VERDICT_DONE) {
        verdict = draft_promote(draft);
    }
    return verdict == VERDICT_REFUSED ? VERDICT_DONE : verdict;
}

static verdict_t make_visit(school_t *school, const visit_t *visit, size_t total_weight)
{
    int32_t credits_wanted = 600 + 100 * (int32_t)school_random(school, 6);
    verdict_t verdict = VERDICT_DONE;
    school->draft->now = visit->time;
    for (int tries = 0; tries < TRIES_PER_VISIT && verdict == VERDICT_DONE &&
                        visit->student->credits < credits_wanted;
         tries++) {
        verdict = try_course(school, visit->student, choose_offering(school, total_weight));
    }
    return verdict;
}

static verdict_t suggest_section(school_t *school, const student_t *visitor)
{
    draft_t *draft = school->draft;
    for (size_t i = 0; i < draft->term->catalog_count; i++) {
        pick_t pick = {draft->term->catalog[i]->id, UNSET};
        change_t change = {.add = &pick, .add_count = 1};
        problem_t *problems = NULL;
        if (judge_change(draft->term, visitor, &change, school->now, RULE_NONE, draft->pool,
                         &problems) == VERDICT_DONE) {
            (void)snprintf(school->demo->section, DEMO_ID_SIZE, "%s", pick.section);
            return VERDICT_DONE;
        }
    }
    return VERDICT_FAILED;
}

/* The first student is left with an empty timetable, for whoever tries the demo. */
verdict_t school_register(school_t *school)
{
    const index_t *students = &school->draft->term->students;
    size_t count = students->count - 1;
    visit_t *visits = MMPOOL_ARRAY(school->draft->pool, visit_t, count);
    if (!visits) {
        return VERDICT_FAILED;
    }
    for (size_t i = 0; i < count; i++) {
        visits[i] = plan_visit(school, students->items[i + 1]);
    }
    qsort(visits, count, sizeof *visits, compare_visits);

    size_t total_weight = 0;
    for (size_t i = 0; i < school_offering_count; i++) {
        total_weight += weight_of(&school_offerings[i]);
    }
    verdict_t verdict = VERDICT_DONE;
    for (size_t i = 0; i < count && verdict == VERDICT_DONE; i++) {
        verdict = make_visit(school, &visits[i], total_weight);
    }
    school->draft->now = school->now;
    return verdict == VERDICT_DONE ? suggest_section(school, students->items[0]) : verdict;
}
