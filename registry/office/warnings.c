#include "registry/office/warnings.h"

#include <stdarg.h>
#include <string.h>

#include "registry/import/requisites/derive.h"
#include "registry/office/scope.h"
#include "registry/rules/meetings.h"
#include "registry/rules/requisite.h"

static bool is_listed(const warning_t *warning, const char *text)
{
    while (warning && strcmp(warning->text, text) != 0) {
        warning = warning->next;
    }
    return warning != NULL;
}

void warnings_add(warnings_t *warnings, const char *remedy, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *text = mmpool_vprintf(warnings->pool, format, arguments);
    va_end(arguments);
    warning_t *warning = text ? MMPOOL_NEW(warnings->pool, warning_t) : NULL;
    warnings->failed |= !warning;
    if (!warning || is_listed(warnings->known, text) || is_listed(warnings->first, text)) {
        return;
    }
    *warning = (warning_t){.text = text, .remedy = remedy};
    warning_t **end = &warnings->first;
    while (*end) {
        end = &(*end)->next;
    }
    *end = warning;
}

static bool has_members(const term_t *term, const char *group)
{
    for (size_t i = 0; i < term->students.count; i++) {
        const student_t *student = term->students.items[i];
        if (!student->cancelled && student_in_group(student, group)) {
            return true;
        }
    }
    return false;
}

void warn_of_group(warnings_t *warnings, const char *group)
{
    if (warnings->term->students.count > 0 && !has_members(warnings->term, group)) {
        warnings_add(warnings, NULL, "no student is in the group '%s'", group);
    }
}

static void check_windows(warnings_t *warnings)
{
    const settings_t *settings = warnings->term->settings;
    bool some_open_later = false;
    for (size_t i = 0; i < settings->window_count; i++) {
        warn_of_group(warnings, settings->windows[i].group);
        some_open_later |= settings->windows[i].opens_at > warnings->now;
    }
    if (some_open_later && !settings->opens_at) {
        warnings_add(
            warnings, "term set opens_at=TIME",
            "students outside the groups with times of their own need not wait, since the term "
            "has no opening time");
    }
}

static void check_lottery(warnings_t *warnings)
{
    const lottery_spec_t *spec = warnings->term->lottery.spec;
    for (size_t i = 0; i < spec->priority_count; i++) {
        warn_of_group(warnings, spec->priority[i].name);
    }
    if (!warnings->term->settings->open) {
        warnings_add(
            warnings, "open",
            "the lottery runs although the term is closed, but its waitlists will not move until "
            "the term is opened");
    }
    if (!spec->closes_at) {
        warnings_add(warnings, "lottery draw",
                     "the lottery has no closing time, so it waits for a registrar to draw it");
    }
    if (term_lottery_awaits_value(warnings->term, warnings->now)) {
        warnings_add(warnings, "lottery draw --value VALUE",
                     "the lottery has closed, and waits for the value of its source");
    }
}

static bool crosslist_is_unmatched(const section_t *section)
{
    return section->spec->crosslist[0] && section->crosslisted == section;
}

static void check_crosslists(warnings_t *warnings)
{
    const term_t *term = warnings->term;
    const section_t *example = NULL;
    size_t count = 0;
    for (size_t i = 0; i < term->catalog_count; i++) {
        if (crosslist_is_unmatched(term->catalog[i])) {
            example = example ? example : term->catalog[i];
            count++;
        }
    }
    if (example) {
        warnings_add(
            warnings, NULL,
            "%zu crosslist%s, such as that of section %s, matched no other section's id or "
            "crosslist, so those seats are not shared",
            count, count == 1 ? "" : "s", example->id);
    }
}

/* Whether two meetings with week lists disagree on which week is the first. */
static bool week_numbers_differ(const term_t *term)
{
    int32_t seen = 0;
    for (size_t i = 0; i < term->catalog_count; i++) {
        const section_spec_t *spec = term->catalog[i]->spec;
        for (size_t j = 0; j < spec->meeting_count; j++) {
            const meeting_t *meeting = &spec->meetings[j];
            int32_t first =
                meeting->weeks ? meeting_week_one(meeting, term->settings->first_day) : 0;
            if (first && seen && first != seen) {
                return true;
            }
            seen = first ? first : seen;
        }
    }
    return false;
}

static void check_open_term(warnings_t *warnings)
{
    const term_t *term = warnings->term;
    if (term->catalog_count == 0) {
        warnings_add(warnings, "import sections FILE", "there are no sections");
    }
    check_crosslists(warnings);
    if (week_numbers_differ(term)) {
        warnings_add(
            warnings, "term set first_day=DATE",
            "sections count their weeks from different start dates, since the term has no first "
            "day of classes");
    }
    if (term->students.count == 0) {
        warnings_add(warnings, "import students FILE", "there are no students");
    }
    if (term->settings->closes_at && term->settings->closes_at <= warnings->now) {
        warnings_add(warnings, "term set closes_at=", "the closing time has passed");
    }
}

void warn_of_term(warnings_t *warnings)
{
    const settings_t *settings = warnings->term->settings;
    if (settings->open) {
        check_open_term(warnings);
    } else if (settings->opens_at || settings->closes_at > warnings->now ||
               settings->window_count) {
        warnings_add(warnings, "open",
                     "the term is closed, and its times do nothing until it is opened");
    }
    check_windows(warnings);
    if (term_lottery_pending(warnings->term)) {
        check_lottery(warnings);
    }
}

static void check_requisites(warnings_t *warnings, const section_spec_t *spec)
{
    scratch_t scratch = {.pool = warnings->pool};
    coverage_t coverage = requisites_coverage(&scratch, spec);
    const char *words =
        scratch_join(&scratch, requisites_words(spec), "' and '", spec->corequisites);
    const char *name = !*spec->corequisites      ? "prerequisites"
                       : *requisites_words(spec) ? "requisites"
                                                 : "corequisites";
    const char *before = section_prerequisites(spec);
    const char *concurrent = section_corequisites(spec);
    if (coverage == COVERAGE_NONE) {
        warnings_add(warnings, NULL, "the %s '%s' are shown to students, but not enforced", name,
                     words);
    } else if (coverage == COVERAGE_OVERRULED) {
        warnings_add(warnings, NULL, "the %s '%s' are overruled by an expression, and not enforced",
                     name, words);
    } else if (coverage == COVERAGE_PART) {
        warnings_add(
            warnings, NULL,
            "of the %s '%s', only %s is enforced; the rest is shown to students, but not enforced",
            name, words,
            scratch_join(&scratch, requisite_is_expression(before) ? before : "", ", and ",
                         requisite_is_expression(concurrent) ? concurrent : ""));
    }
    warnings->failed |= scratch.exhausted;
}

void warn_of_section(warnings_t *warnings, const section_t *section)
{
    const section_spec_t *spec = section->spec;
    if (crosslist_is_unmatched(section)) {
        warnings_add(
            warnings, NULL,
            "the crosslist '%s' matches no other section's id or crosslist, so no seats are shared",
            spec->crosslist);
    }
    check_requisites(warnings, spec);
    for (size_t i = 0; i < spec->reservation_count; i++) {
        warn_of_group(warnings, spec->reservations[i].group);
    }
}

void warn_of_staff(warnings_t *warnings, const staff_t *member)
{
    const term_t *term = warnings->term;
    for (size_t i = 0; i < member->spec->subject_count; i++) {
        const char *subject = member->spec->subjects[i].name;
        bool found = false;
        for (size_t j = 0; j < term->catalog_count && !found; j++) {
            found = scope_is_subject(subject, term->catalog[j]->spec->course);
        }
        if (!found) {
            warnings_add(warnings, NULL, "no section is of the subject '%s'", subject);
        }
    }
    bool teaches = member->role != ROLE_INSTRUCTOR;
    for (size_t i = 0; i < term->catalog_count && !teaches; i++) {
        teaches = scope_covers(member, term->catalog[i]->spec);
    }
    if (!teaches) {
        warnings_add(warnings, "section edit SECTION instructor_logins=NAME",
                     "no section has '%s' in instructor_logins, so this instructor sees none",
                     member->grant.name);
    }
}

void warn_of_new_seed(warnings_t *warnings)
{
    if (term_lottery_pending(warnings->term) &&
        !term_lottery_awaits_value(warnings->term, warnings->now)) {
        warnings_add(
            warnings, "lottery status",
            "the pending lottery keeps its ballots and has a new seed, so announce its new hash");
    }
}

void warn_of_public_value(warnings_t *warnings, const char *value)
{
    warnings_add(warnings, NULL, "the value will be published as '%s', and cannot be corrected",
                 value);
}

void warn_of_still_waitlists(warnings_t *warnings)
{
    if (!warnings->term->settings->open && warnings->term->waiter_count > 0) {
        warnings_add(warnings, "open",
                     "the term is closed, so waitlists do not move until it is opened");
    }
}

void warn_of_due_lottery(warnings_t *warnings)
{
    const lottery_spec_t *spec = warnings->term->lottery.spec;
    if (term_lottery_pending(warnings->term) && spec->closes_at && !spec->source[0] &&
        spec->closes_at <= warnings->now) {
        warnings_add(
            warnings, "lottery draw",
            "the lottery's closing time has passed, so it will be drawn before the next change; "
            "what is shown here leaves its result out");
    }
}
