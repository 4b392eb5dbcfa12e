/* Warnings about who may take a section, and until when. */
#include "registry/office/warnings.h"

#include <string.h>

#include "registry/rules/recheck.h"

/* One mistake is apt to be repeated down a whole file, and each group costs a walk of the students.
 */
#define SECTIONS_SHOWN 5
#define GROUPS_CHECKED 256

static void check_audience(warnings_t *warnings, const audience_t *audience, index_t *checked)
{
    for (; audience; audience = audience->next) {
        const char *group = audience->group;
        if (group && checked->count < GROUPS_CHECKED && !index_find(checked, group)) {
            warnings->failed |= index_add(checked, group, checked) < 0;
            warn_of_group(warnings, group);
        }
        check_audience(warnings, audience->parts, checked);
    }
}

static bool lacks_its_lecture(const section_t *section)
{
    bool course_has_one = false;
    const section_t *other = section->course->has_labels ? section->course->sections : NULL;
    for (; other; other = other->next_of_course) {
        if (section_is_lecture(other) && sections_combine(section, other)) {
            return false;
        }
        course_has_one |= section_is_lecture(other);
    }
    return course_has_one;
}

static const char *antirequisite_without_digit(const conditions_t *conditions)
{
    for (size_t i = 0; i < conditions->antirequisite_count; i++) {
        if (!strpbrk(conditions->antirequisites[i], "0123456789")) {
            return conditions->antirequisites[i];
        }
    }
    return NULL;
}

/* Returns whether it found anything. */
static bool check_section(warnings_t *warnings, const section_t *section)
{
    const settings_t *settings = warnings->term->settings;
    const conditions_t *conditions = section->conditions;
    const char *odd = antirequisite_without_digit(conditions);
    const char *remedy = NULL;
    const char *fault = NULL;
    if (conditions->orphaned) {
        fault = "cannot be taken, since its lecture has been cancelled";
    } else if (lacks_its_lecture(section)) {
        fault = "shares its link with no lecture, so it is taken without one";
    } else if (section->spec->block[0] && !conditions->block) {
        remedy = "term set blocks=...";
        fault = "is in a block that the term's settings do not have, so no limit applies";
    } else if (odd && !index_find(&warnings->term->courses, odd)) {
        fault = "has antirequisites that do not all look like course codes";
    } else if (settings->closes_at && section->spec->add_deadline > settings->closes_at) {
        remedy = "term set closes_at=TIME";
        fault = "has an add deadline after registration closes, and students are stopped by that";
    } else if ((settings->add_days != UNSET && !conditions->adds_until) ||
               (settings->drop_days != UNSET && !conditions->drops_until)) {
        remedy = "term set first_day=DATE";
        fault = "has no first meeting to count its deadlines from";
    }
    if (fault) {
        warnings_add(warnings, remedy, "section %s %s", section->id, fault);
    }
    return fault != NULL;
}

static void check_sections(warnings_t *warnings, const section_t *const *sections, size_t count)
{
    index_t checked = {0};
    size_t shown = 0;
    for (size_t i = 0; i < count; i++) {
        check_audience(warnings, sections[i]->conditions->allow, &checked);
        check_audience(warnings, sections[i]->conditions->deny, &checked);
        shown += shown < SECTIONS_SHOWN && check_section(warnings, sections[i]);
    }
    index_clear(&checked);
}

void warn_of_section_conditions(warnings_t *warnings, const section_t *section)
{
    check_sections(warnings, &section, 1);
}

void warn_of_conditions(warnings_t *warnings)
{
    const term_t *term = warnings->term;
    check_sections(warnings, (const section_t *const *)term->catalog, term->catalog_count);
    for (size_t i = 0; term->catalog_count && i < term->settings->block_count; i++) {
        if (!term->blocks[i].members) {
            warnings_add(warnings, NULL, "no section is in the block '%s'",
                         term->blocks[i].spec.name);
        }
    }
}

void warn_of_unqualified(warnings_t *warnings, const student_t *student)
{
    const term_t *term = warnings->term;
    size_t count = 0;
    const enrollment_t *held =
        student ? TAILQ_FIRST(&student->enrollments) : TAILQ_FIRST(&term->enrollments);
    for (; held; held = student ? TAILQ_NEXT(held, of_student) : TAILQ_NEXT(held, of_term)) {
        count += recheck_fails(term, held);
    }
    if (count > 0) {
        warnings_add(warnings, "recheck", "%zu enrolment%s%s%s no longer meet%s prerequisites",
                     count, count == 1 ? "" : "s", student ? " of " : "",
                     student ? student->id : "", count == 1 ? "s its" : " their");
    }
}
