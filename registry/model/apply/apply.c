/* term_apply, and the events about the term as a whole: sections and settings. */
#include "registry/model/apply/apply.h"

#include <string.h>

#include "registry/model/field.h"

#include "registry/model/access.h"

static bool copy_text(char *to, size_t size, const char *text)
{
    size_t length = strlen(text);
    if (length >= size) {
        return false;
    }
    memcpy(to, text, length + 1);
    return true;
}

static section_t *add_section(term_t *term, const char *id)
{
    size_t id_size = strlen(id) + 1;
    section_t *section = mmpool_tree_alloc(term->memory, sizeof *section + id_size);
    if (!section) {
        return NULL;
    }
    memset(section, 0, sizeof *section);
    memcpy(section->id, id, id_size);
    section->number = term->sections.count;
    section->crosslisted = section;
    section->conditions = &no_conditions;
    TAILQ_INIT(&section->roster);
    TAILQ_INIT(&section->queue);
    if (index_add(&term->sections, section->id, section) < 0) {
        mmpool_tree_free(section);
        return NULL;
    }
    return section;
}

/* Linking sorts the whole catalog, on every loop, so the commonest edits do without it. */
static bool keeps_links(const section_t *section, const section_spec_t *spec)
{
    bool keeps = section->spec && !section->cancelled;
    for (const field_t *field = section_type.fields; keeps && field->name; field++) {
        keeps = !field_differs(field, section->spec, spec, FIELD_UNLINKED);
    }
    return keeps;
}

static apply_status_t apply_section_changed(const step_t *step)
{
    section_spec_t *spec = step_keep_record(step);
    section_t *section = step->section;
    if (spec && !section) {
        section = add_section(step->term, step->event->section);
    }
    if (!spec || !section) {
        mmpool_tree_free(spec);
        return APPLY_NO_MEMORY;
    }
    step->term->catalog_version += !keeps_links(section, spec);
    mmpool_tree_free(section->spec);
    section->spec = spec;
    section->cancelled = false;
    section_touch(step->term, section, step->event->seq);
    step->term->agenda_version++;
    return APPLY_OK;
}

static apply_status_t apply_section_cancelled(const step_t *step)
{
    if (step->section->enrolled || step->section->waiting) {
        return APPLY_DAMAGED;
    }
    step->section->cancelled = true;
    step->section->missed = step->event->number & SECTION_MISSED;
    step->section->version = step->event->seq;
    step->term->catalog_version++;
    return APPLY_OK;
}

static apply_status_t apply_term_created(const step_t *step)
{
    term_t *term = step->term;
    if (!copy_text(term->id, sizeof term->id, step->event->name)) {
        return APPLY_DAMAGED;
    }
    access_derive_key(term, "sessions", term->session_key);
    return APPLY_OK;
}

static apply_status_t apply_settings_changed(const step_t *step)
{
    settings_t *settings = step_keep_record(step);
    if (!settings) {
        return APPLY_NO_MEMORY;
    }
    step->term->catalog_version += conditions_depend_on(step->term->settings, settings);
    mmpool_tree_free(step->term->settings);
    step->term->settings = settings;
    step->term->agenda_version++;
    return APPLY_OK;
}

enum {
    STUDENT = 1,
    SECTION = 2
};

static const struct {
    apply_t *apply;
    unsigned must_exist;
} appliers[EVENT_KIND_COUNT] = {
    [EVENT_ENROLLED] = {apply_enrolled, STUDENT | SECTION},
    [EVENT_DROPPED] = {apply_dropped, STUDENT | SECTION},
    [EVENT_WAITLISTED] = {apply_waitlisted, STUDENT | SECTION},
    [EVENT_UNWAITLISTED] = {apply_unwaitlisted, STUDENT | SECTION},
    [EVENT_CART_SAVED] = {apply_cart_saved, STUDENT},
    [EVENT_NOTICE] = {apply_notice, STUDENT},
    [EVENT_NOTICES_READ] = {apply_notices_read, STUDENT},
    [EVENT_SIGNED_OUT] = {apply_signed_out, STUDENT},
    [EVENT_CODE_ISSUED] = {apply_code_issued, STUDENT},
    [EVENT_COMPLETED] = {apply_completed, STUDENT},
    [EVENT_OVERRIDE_GRANTED] = {apply_override_granted, STUDENT | SECTION},
    [EVENT_OVERRIDE_REVOKED] = {apply_override_revoked, STUDENT | SECTION},
    [EVENT_STUDENT_CHANGED] = {apply_student_changed, 0},
    [EVENT_STUDENT_CANCELLED] = {apply_student_cancelled, STUDENT},
    [EVENT_STUDENT_ERASED] = {apply_student_erased, STUDENT},
    [EVENT_SECTION_CHANGED] = {apply_section_changed, 0},
    [EVENT_SECTION_CANCELLED] = {apply_section_cancelled, SECTION},
    [EVENT_TERM_CREATED] = {apply_term_created, 0},
    [EVENT_SETTINGS_CHANGED] = {apply_settings_changed, 0},
    [EVENT_REGISTRAR_ADDED] = {apply_registrar_added, 0},
    [EVENT_REGISTRAR_REVOKED] = {apply_registrar_revoked, 0},
    [EVENT_LOTTERY_SCHEDULED] = {apply_lottery_scheduled, 0},
    [EVENT_MAIL_STARTED] = {apply_mail_switched, 0},
    [EVENT_MAIL_STOPPED] = {apply_mail_switched, 0},
    [EVENT_MAIL_QUEUED] = {apply_mail_queued, STUDENT},
    [EVENT_MAIL_TAKEN] = {apply_mail_taken, 0},
    [EVENT_MAIL_DEFERRED] = {apply_mail_deferred, 0},
    [EVENT_MAIL_SENT] = {apply_mail_sent, STUDENT},
    [EVENT_MAIL_FAILED] = {apply_mail_failed, STUDENT},
    [EVENT_LOTTERY_CANCELLED] = {apply_lottery_cancelled, 0},
    [EVENT_BALLOT_CAST] = {apply_ballot_cast, STUDENT},
    [EVENT_LOTTERY_DRAWN] = {apply_lottery_drawn, 0},
    [EVENT_STAFF_ADDED] = {apply_staff_added, 0},
    [EVENT_STAFF_TOKEN_ISSUED] = {apply_staff_token_issued, 0},
    [EVENT_STAFF_SIGNED_OUT] = {apply_staff_signed_out, 0},
    [EVENT_KEY_REPLACED] = {apply_key_replaced, 0},
    [EVENT_WITHDRAWN] = {apply_withdrawn, STUDENT | SECTION},
    [EVENT_CONSENT_ASKED] = {apply_consent_noted, STUDENT | SECTION},
    [EVENT_CONSENT_DECLINED] = {apply_consent_noted, STUDENT | SECTION},
    [EVENT_CONSENT_CLOSED] = {apply_consent_closed, STUDENT | SECTION},
    [EVENT_LOTTERY_CLOSED] = {apply_lottery_closed, 0},
    [EVENT_LOTTERY_ORDERED] = {apply_lottery_ordered, 0},
    [EVENT_LOTTERY_RECEIPT] = {apply_lottery_receipt, STUDENT},
};

apply_status_t term_apply(term_t *term, const event_t *event)
{
    if (!event_is_whole(event)) {
        return APPLY_DAMAGED;
    }
    step_t step = {
        .term = term,
        .event = event,
        .student = event->student ? index_find(&term->students, event->student) : NULL,
        .section = event->section ? index_find(&term->sections, event->section) : NULL,
    };
    unsigned found = (step.student ? STUDENT : 0) | (step.section ? SECTION : 0);
    if (appliers[event->kind].must_exist & ~found) {
        return APPLY_DAMAGED;
    }
    noting_t noting = {0};
    if (term->lottery.spec && lottery_log_prepare(term, event, &noting) < 0) {
        return APPLY_NO_MEMORY;
    }
    apply_status_t status = appliers[event->kind].apply(&step);
    if (noting.note) {
        lottery_log_finish(term, event, noting, status == APPLY_OK);
    }
    if (status == APPLY_OK) {
        term->seq = event->seq;
    }
    return status;
}
