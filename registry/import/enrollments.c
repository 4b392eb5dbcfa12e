#include "registry/import/enrollments.h"

#include <string.h>

#include "registry/import/cells/format.h"
#include "registry/import/columns/fits.h"
#include "registry/import/columns/names.h"
#include "registry/import/ids.h"
#include "registry/import/sections_plan.h"
#include "registry/import/sync.h"
#include "registry/model/snapshot.h"
#include "registry/rules/overrides.h"
#include "registry/rules/plan.h"
#include "registry/rules/registrar.h"
#include "registry/rules/student.h"

/* Other systems put the date of the withdrawal here. */
static int read_withdrawn(const sheet_t *sheet, const grid_row_t *row, enrollment_record_t *record)
{
    const char *text = sheet_text(sheet, row, AS_WITHDRAWN);
    char folded[CELL_SHORT];
    cell_fold_start(text, folded);
    if (cell_is_absent(text) || cell_is_no(text)) {
        return 0;
    }
    record->withdrawn = chars_in_list(folded, "w|withdrawn|y|yes|true|1|1.0|x") || fits_date(text);
    return record->withdrawn
               ? 0
               : sheet_error(sheet, row, AS_WITHDRAWN, text, "is not W, a date, or blank");
}

static int read_row(const sheet_t *sheet, const grid_row_t *row, enrollment_record_t *record)
{
    const char *text = sheet_text(sheet, row, AS_CREDITS);
    const char *override = sheet_text(sheet, row, AS_OVERRIDE);
    cell_credits_t credits;
    *record = (enrollment_record_t){
        .student = sheet_id(sheet, row, AS_STUDENT),
        .section = sheet_section(sheet, row),
        .course = sheet_course(sheet, row),
        .override = cell_is_no(override) ? "" : override,
        .credits = UNSET,
        .row = row,
    };
    bool failed = sheet_check_id(sheet, row, AS_STUDENT, record->student) != 0;
    failed |= sheet_check_id(sheet, row, AS_SECTION, record->section) != 0;
    failed |= read_withdrawn(sheet, row, record) != 0;
    if (cell_is_absent(text)) {
        return failed ? -1 : 0;
    }
    if (cell_credits(text, &credits) != 0 || credits.least != credits.most) {
        return sheet_error(sheet, row, AS_CREDITS, text, "is not a number of credits");
    }
    record->credits = (int32_t)credits.least;
    return failed ? -1 : 0;
}

void enrollments_read(import_t *import)
{
    const sheet_t *sheet = &import->sheet;
    index_t by_student = {0};
    import->enrollments =
        scratch_array(sheet->scratch, sheet->row_count, sizeof(enrollment_record_t));
    for (size_t i = 0; i < sheet->row_count && !sheet->scratch->exhausted; i++) {
        enrollment_record_t *record = &import->enrollments[import->count];
        import_progress(import, "reading", i, sheet->row_count);
        if (read_row(sheet, &sheet->rows[i], record) != 0) {
            continue;
        }
        enrollment_record_t *last = import_intern(import, &by_student, record->student, record);
        size_t place = 1;
        record->leads = last == record;
        for (; last->next != NULL; last = last->next) {
            place++;
        }
        if (place >= CHANGE_MAX_SECTIONS) {
            sheet_error(sheet, record->row, AS_STUDENT, record->student,
                        "has more than the limit of 64 rows");
            continue;
        }
        last->next = record->leads ? NULL : record;
        import->count++;
    }
    index_clear(&by_student);
}

/* The rule whose name and a colon begin the text, if any. */
static rule_t rule_at(const char *text)
{
    char name[32];
    size_t length = strcspn(text, ":");
    if (text[length] != ':' || length >= sizeof(name)) {
        return RULE_NONE;
    }
    *(char *)mempcpy(name, text, length) = '\0';
    return rule_named(name);
}

/* It is for the enrolment that the row makes. Where that has been made already, a new one stands.
 */
static verdict_t grant_override(draft_t *draft, const enrollment_record_t *record, const char *rule,
                                const char *reason)
{
    const student_t *student = term_student(draft->term, record->student);
    const section_t *section = term_section(draft->term, record->section);
    if (student_enrollment(student, section) == NULL) {
        return override_grant_once(draft, student->id, section->id, rule, reason);
    }
    const override_t *there = student_override(student, section, rule);
    bool same = there != NULL && strcmp(there->grant.text, reason) == 0;
    return same ? VERDICT_DONE : override_grant(draft, student->id, section->id, rule, reason);
}

/* Grants each of `section_full: a reason; hold: another`. */
static verdict_t grant_overrides(scratch_t *scratch, draft_t *draft,
                                 const enrollment_record_t *record)
{
    verdict_t verdict = VERDICT_DONE;
    const char *text = record->override;
    for (rule_t rule; verdict == VERDICT_DONE && (rule = rule_at(text)) != RULE_NONE;) {
        const char *reason = strchr(text, ':') + 1;
        const char *end = strstr(reason, "; ");
        while (end != NULL && rule_at(end + 2) == RULE_NONE) {
            end = strstr(end + 1, "; ");
        }
        text = end != NULL ? end + 2 : "";
        reason =
            scratch_trim(scratch, reason, end != NULL ? (size_t)(end - reason) : strlen(reason));
        verdict = grant_override(draft, record, rule_name(rule), reason);
    }
    return verdict;
}

/* The file records what has happened, so no rule is asked. */
static verdict_t withdraw(draft_t *draft, const enrollment_record_t *record)
{
    const student_t *student = term_student(draft->term, record->student);
    verdict_t verdict = VERDICT_DONE;
    for (; record != NULL && verdict == VERDICT_DONE; record = record->next) {
        const section_t *section =
            record->withdrawn ? term_section(draft->term, record->section) : NULL;
        if (section == NULL || marks_find(student->withdrawals, section) != NULL) {
            continue;
        }
        if (student_enrollment(student, section) != NULL) {
            plan_t plan = {.term = draft->term,
                           .student = student,
                           .withdraws = true,
                           .drop_count = 1,
                           .drop = {section}};
            verdict = plan_carry_out(&plan, draft);
            verdict = verdict ? verdict
                              : draft_notify(draft, student, section, MESSAGE(NOTICE_WITHDRAWN));
        } else {
            int32_t credits = record->credits != UNSET && record->credits <= CREDITS_MAX
                                  ? record->credits
                                  : section_lowest_credits(section->spec);
            verdict = draft_emit(draft, (event_t){.kind = EVENT_WITHDRAWN,
                                                  .student = student->id,
                                                  .section = section->id,
                                                  .number = credits});
        }
    }
    return verdict;
}

static verdict_t enroll(import_t *import, draft_t *draft, const enrollment_record_t *first)
{
    pick_t picks[CHANGE_MAX_SECTIONS];
    change_t change = {.add = picks};
    authority_t authority = {.reason = import->options.override, .quiet = true};
    if (withdraw(draft, first) != VERDICT_DONE) {
        return VERDICT_FAILED;
    }
    for (const enrollment_record_t *record = first; record != NULL; record = record->next) {
        if (record->withdrawn) {
            continue;
        }
        verdict_t verdict = grant_overrides(&import->report.scratch, draft, record);
        if (verdict != VERDICT_DONE) {
            return verdict;
        }
        if (record->override[0] != '\0' && rule_at(record->override) == RULE_NONE) {
            authority.reason = record->override;
        }
        picks[change.add_count++] = (pick_t){record->section, record->credits};
    }
    authority.overrides = authority.reason != NULL ? IMPORT_OVERRIDABLE : 0;
    return change_make(draft, first->student, &change, &authority);
}

/* Turns the student's section cells into ids, and drops rows that repeat or are left out.
 * Returns -1 if there is nothing to enrol, or after an error. */
static int find_sections(import_t *import, const term_t *term, enrollment_record_t *first)
{
    const sheet_t *sheet = &import->sheet;
    size_t errors = sheet->report->error_count;
    const student_t *student = ids_refer(import, term, first->row, AS_STUDENT, first->student);
    const char *id = student != NULL && strcmp(student->id, first->student) != 0
                         ? scratch_copy(sheet->scratch, student->id, strlen(student->id))
                         : first->student;
    for (enrollment_record_t *record = first; record != NULL; record = record->next) {
        const section_t *section = section_find(term, record->section, record->course);
        if (section == NULL) {
            const char *near = section_near(import, term, record->section, record->course);
            section = ids_refer(import, term, record->row, AS_SECTION,
                                near != NULL ? near : record->section);
        }
        record->student = id;
        record->left_out = student == NULL || section == NULL;
        if (section == NULL) {
            continue;
        }
        if (record->course[0] != '\0' && fits_label(record->section) &&
            !course_is_same(record->course, section->spec->course)) {
            sheet_error(sheet, record->row, AS_SECTION, record->section,
                        "is not a section of this row's course");
        } else {
            record->section = scratch_copy(sheet->scratch, section->id, strlen(section->id));
        }
    }
    for (enrollment_record_t *record = first; record != NULL; record = record->next) {
        for (enrollment_record_t **link = &record->next; *link != NULL;) {
            if ((*link)->left_out || strcmp((*link)->section, record->section) == 0) {
                *link = (*link)->next;
            } else {
                link = &(*link)->next;
            }
        }
    }
    if (first->left_out && first->next != NULL) {
        *first = *first->next;
    }
    first->leads = !first->left_out;
    return first->leads && sheet->report->error_count == errors ? 0 : -1;
}

static void count_rows(import_t *import, const term_t *term, const enrollment_record_t *first)
{
    report_t *report = &import->report;
    const student_t *student = term_student(term, first->student);
    for (const enrollment_record_t *record = first; record != NULL; record = record->next) {
        const enrollment_t *stored =
            student_enrollment(student, term_section(term, record->section));
        bool has_mark =
            record->withdrawn &&
            marks_find(student->withdrawals, term_section(term, record->section)) != NULL;
        if (record->withdrawn && !has_mark) {
            report_change(stored != NULL ? &report->changed : &report->added, record->student,
                          scratch_join(&report->scratch, record->section, " ", "withdrawn"));
        } else if (!has_mark && stored == NULL) {
            report_change(&report->added, record->student, record->section);
        } else if (!has_mark && record->credits != UNSET && record->credits != stored->credits) {
            report_change(&report->changed, record->student,
                          scratch_format(&report->scratch, "%s credits %s -> %s", record->section,
                                         format_hundredths(&report->scratch, stored->credits),
                                         format_hundredths(&report->scratch, record->credits)));
        } else {
            report->unchanged++;
        }
    }
}

/* The student's row for the section, or else their first. */
static const enrollment_record_t *record_to_blame(const enrollment_record_t *first,
                                                  const char *section)
{
    const enrollment_record_t *record = first;
    while (section != NULL && strcmp(record->section, section) != 0) {
        if (record->next == NULL) {
            return first;
        }
        record = record->next;
    }
    return record;
}

/* Returns whether an override would have let the change through. */
static bool report_refusal(import_t *import, const enrollment_record_t *first,
                           const problem_t *problem)
{
    bool by_rule = false;
    for (; problem != NULL; problem = problem->next) {
        const enrollment_record_t *record = record_to_blame(first, problem->section);
        sheet_error(&import->sheet, record->row, AS_SECTION, record->section,
                    scratch_format(&import->report.scratch, "is refused for student %s (%s): %s",
                                   record->student, problem->code, problem->detail));
        by_rule |= problem->rule != RULE_NONE;
    }
    return by_rule;
}

static void warn_of_overrides(report_t *report, const draft_t *draft)
{
    size_t count = 0;
    for (const event_t *event = draft->first; event != NULL; event = event->next) {
        count += event->kind == EVENT_OVERRIDE_GRANTED;
    }
    if (count > 0) {
        report_warn(report, "%zu override%s of the rules, recorded with the reason given", count,
                    count == 1 ? "" : "s");
    }
}

/* Whether a seat is free depends on the rows before, so the plan is a rehearsal on a copy. */
static void rehearse(import_t *import, draft_t *draft)
{
    report_t *report = &import->report;
    bool by_rule = false;
    for (size_t i = 0; i < import->count && !report->scratch.exhausted; i++) {
        enrollment_record_t *first = &import->enrollments[i];
        import_progress(import, "checking", i, import->count);
        if (!first->leads || find_sections(import, draft->term, first) != 0 ||
            report->scratch.exhausted) {
            continue;
        }
        count_rows(import, draft->term, first);
        draft->problems = NULL;
        verdict_t verdict = enroll(import, draft, first);
        report->scratch.exhausted |= verdict == VERDICT_FAILED;
        if (verdict != VERDICT_DONE) {
            by_rule |= report_refusal(import, first, draft->problems);
        }
    }
    warn_of_overrides(report, draft);
    if (by_rule) {
        report_ask(report,
                   "Some enrolments break the rules. Should they be recorded as overrides?");
        report_offer(report, "override_reason", "", "TEXT");
    }
}

void enrollments_plan(import_t *import, const term_t *term, int64_t now)
{
    term_t *copy = term_clone(term);
    mmpool_t *pool = mmpool_create();
    draft_t draft;
    import->report.scratch.exhausted |= copy == NULL || pool == NULL;
    if (copy != NULL && pool != NULL) {
        draft_init(&draft, copy, pool, now);
        import->report.scratch.exhausted |= draft_begin(&draft, "import") != VERDICT_DONE;
        import->report.scratch.exhausted |= sync_apply(import, &draft) != VERDICT_DONE;
        rehearse(import, &draft);
    }
    mmpool_destroy(pool);
    term_destroy(copy);
}

verdict_t enrollments_apply(import_t *import, draft_t *draft)
{
    verdict_t verdict = VERDICT_DONE;
    for (size_t i = 0; i < import->count && verdict == VERDICT_DONE; i++) {
        import_progress(import, "importing", i, import->count);
        if (import->enrollments[i].leads) {
            verdict = enroll(import, draft, &import->enrollments[i]);
        }
    }
    return import->report.scratch.exhausted ? VERDICT_FAILED : verdict;
}
