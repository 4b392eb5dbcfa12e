/* Finds the overrides that an export of enrolments needs, by doing what its import will do. */
#include "registry/export/export.h"

#include "registry/import/enrollments.h"
#include "registry/rules/student.h"

int32_t export_credits(const enrollment_t *enrollment)
{
    const section_spec_t *spec = enrollment->section->spec;
    int32_t least = spec->credits != UNSET ? spec->credits : 0;
    int32_t most = spec->max_credits != UNSET ? spec->max_credits : least;
    int32_t credits = enrollment->credits;
    bool offered = credits == least || credits == most ||
                   (credits > least && credits < most && !spec->credits_either);
    return offered ? credits : UNSET;
}

static int apply_unless_seat(void *copy, const event_t *event)
{
    bool is_seat = event->kind == EVENT_ENROLLED || event->kind == EVENT_WAITLISTED;
    return is_seat || term_apply(copy, event) == APPLY_OK ? 0 : -1;
}

static verdict_t enroll_again(draft_t *draft, const student_t *student)
{
    static const authority_t authority = {
        .overrides = IMPORT_OVERRIDABLE, .reason = "enrolled before the export", .quiet = true};
    pick_t picks[CHANGE_MAX_SECTIONS];
    change_t change = {.add = picks};
    const enrollment_t *enrollment = NULL;
    TAILQ_FOREACH (enrollment, &student->enrollments, of_student) {
        if (change.add_count < CHANGE_MAX_SECTIONS) {
            picks[change.add_count++] =
                (pick_t){enrollment->section->id, export_credits(enrollment)};
        }
    }
    return change.add_count > 0 ? change_make(draft, student->id, &change, &authority)
                                : VERDICT_DONE;
}

term_t *export_rehearsal(const term_t *term, int64_t now, const atomic_bool *abandoned)
{
    term_t *copy = term_create(term->secret);
    mmpool_t *pool = mmpool_create();
    bool failed = copy == NULL || pool == NULL ||
                  term_describe(term, apply_unless_seat, copy) != 0 || term_link(copy) != 0;
    if (!failed) {
        copy->seq = term->seq; /* so that the seats come after the overrides, and use them */
    }
    for (size_t i = 0; !failed && i < term->students.count; i++) {
        draft_t draft;
        mmpool_reset(pool);
        draft_init(&draft, copy, pool, now);
        failed = (abandoned != NULL && *abandoned) ||
                 draft_begin(&draft, "export") != VERDICT_DONE ||
                 enroll_again(&draft, term->students.items[i]) == VERDICT_FAILED;
    }
    mmpool_destroy(pool);
    if (failed) {
        term_destroy(copy);
        return NULL;
    }
    return copy;
}
