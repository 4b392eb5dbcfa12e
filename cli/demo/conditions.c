/* Who may take what at the demo school, and the office's work that comes of it. */
#include <string.h>

#include "cli/commands.h"
#include "cli/demo/school.h"
#include "registry/rules/consent.h"
#include "registry/rules/registrar.h"
#include "registry/rules/student.h"

#define EARLY_SECTION "HU170-04"
#define REQUESTS 4

static bool is_of(const section_spec_t *spec, const char *prefix)
{
    return strncmp(spec->id, prefix, strlen(prefix)) == 0;
}

/* Lecture 1 has labs 1 and 2, and so on. */
static const char *link_of(const section_spec_t *spec)
{
    static const char *const labels[] = {"A", "B", "C", "D"};
    size_t number = (size_t)(spec->id[strlen(spec->id) - 1] - '1');
    return labels[(is_of(spec, "PH101-L") ? number / LABS_PER_LECTURE : number) % COUNT_OF(labels)];
}

static void add_conditions(const school_t *school, section_spec_t *spec)
{
    spec->consent = spec->repeatable = spec->max_credits != UNSET;
    spec->block = is_of(spec, "HU") ? "Humanities" : "";
    spec->link = is_of(spec, "PH101") ? link_of(spec) : "";
    spec->allow = is_of(spec, "ME420") || is_of(spec, "HU310") ? "junior or senior" : "";
    spec->deny = is_of(spec, "HU101") ? "senior" : "";
    spec->antirequisites = is_of(spec, "PH110") ? "PH101, PH201" : "";
    spec->waitlist_capacity = is_of(spec, "HU150") ? 12 : UNSET;
    if (is_of(spec, EARLY_SECTION)) {
        spec->add_deadline = spec->drop_deadline = school->now / DAY_MS * DAY_MS;
    }
}

verdict_t school_add_conditions(school_t *school)
{
    const term_t *term = school->draft->term;
    verdict_t verdict = VERDICT_DONE;
    for (size_t i = 0; i < term->sections.count && verdict == VERDICT_DONE; i++) {
        section_spec_t spec = *((const section_t *)term->sections.items[i])->spec;
        add_conditions(school, &spec);
        verdict = section_put(school->draft, &spec);
    }
    if (verdict != VERDICT_DONE) {
        return verdict;
    }
    section_spec_t online = *term_section(term, "PH101-01")->spec;
    online.id = "PH101-05";
    online.link = "online";
    online.description = "The online lecture, which needs no lab.";
    online.meeting_count = 0;
    return section_put(school->draft, &online);
}

static verdict_t ask_for_consent(draft_t *draft)
{
    verdict_t verdict = draft_begin(draft, ACTOR_STUDENT);
    for (size_t i = 1; i <= REQUESTS && verdict == VERDICT_DONE; i++) {
        const student_t *student = draft->term->students.items[i];
        verdict = consent_ask(draft, student->id, i % 2 ? "CS490-01" : "PH490-01",
                              "I have an idea for a project, and a plan for its first month.");
    }
    return verdict;
}

static verdict_t withdraw_one(draft_t *draft)
{
    const enrollment_t *held = TAILQ_FIRST(&term_section(draft->term, EARLY_SECTION)->roster);
    change_t change = {.drop = &(pick_t){EARLY_SECTION, UNSET}, .drop_count = 1};
    return held ? change_withdraw(draft, held->student->id, &change, NULL) : VERDICT_DONE;
}

/* So that a recheck has someone to list. */
static verdict_t fail_one(draft_t *draft)
{
    const enrollment_t *held = TAILQ_FIRST(&term_section(draft->term, "CS240-01")->roster);
    verdict_t verdict = draft_begin(draft, "registrar:" FIRST_REGISTRAR);
    return held && verdict == VERDICT_DONE
               ? student_complete(draft, held->student->id, "CS102", "F")
               : verdict;
}

verdict_t school_make_work(school_t *school)
{
    agenda_t agenda = {0};
    verdict_t verdict = draft_catch_up(school->draft, &agenda);
    verdict = verdict ? verdict : ask_for_consent(school->draft);
    verdict = verdict ? verdict : withdraw_one(school->draft);
    return verdict ? verdict : fail_one(school->draft);
}
