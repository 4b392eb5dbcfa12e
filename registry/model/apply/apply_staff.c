/* The events about staff and the term's key. */
#include <string.h>

#include "registry/model/access.h"
#include "registry/model/apply/apply.h"

/* The link that points at the named member, or else the one that ends the list. */
static staff_t **member_link(const step_t *step)
{
    const staff_t *member = term_staff(step->term, step->event->name);
    staff_t **link = &step->term->staff;
    while (*link != member) {
        link = &(*link)->next;
    }
    return link;
}

static void start_epoch(staff_t *member, const event_t *event)
{
    member->epoch = event->seq;
    member->epoch_time = event->time;
}

static apply_status_t add_member(const step_t *step, role_t role)
{
    static const staff_spec_t plain = {.role = "registrar", .sign_on = ""};
    staff_t **link = member_link(step);
    if (*link || role == ROLE_NONE) {
        return APPLY_DAMAGED;
    }
    void *spec = step->event->record ? step_keep_record(step) : NULL;
    staff_t *member = step_keep_event(step, sizeof *member, offsetof(staff_t, grant));
    if (!member || (step->event->record && !spec)) {
        mmpool_tree_free(spec);
        mmpool_tree_free(member);
        return APPLY_NO_MEMORY;
    }
    member->grant.record = spec;
    member->spec = spec ? spec : &plain;
    member->role = role;
    start_epoch(member, step->event);
    *link = member;
    return APPLY_OK;
}

apply_status_t apply_staff_added(const step_t *step)
{
    const staff_spec_t *spec = step->event->record;
    return add_member(step, spec->role ? staff_role_named(spec->role) : ROLE_NONE);
}

apply_status_t apply_staff_token_issued(const step_t *step)
{
    staff_t *member = term_staff(step->term, step->event->name);
    if (!member || strlen(step->event->text) != sizeof member->token_hash - 1) {
        return APPLY_DAMAGED;
    }
    memcpy(member->token_hash, step->event->text, sizeof member->token_hash);
    return APPLY_OK;
}

apply_status_t apply_staff_signed_out(const step_t *step)
{
    staff_t *member = term_staff(step->term, step->event->name);
    if (!member) {
        return APPLY_DAMAGED;
    }
    start_epoch(member, step->event);
    return APPLY_OK;
}

apply_status_t apply_registrar_added(const step_t *step)
{
    if (step->event->number == REGISTRAR_SIGNS_OUT) {
        return apply_staff_signed_out(step);
    }
    if (strlen(step->event->text) != TERM_HASH_TEXT_SIZE - 1) {
        return APPLY_DAMAGED;
    }
    apply_status_t status = add_member(step, ROLE_REGISTRAR);
    return status == APPLY_OK ? apply_staff_token_issued(step) : status;
}

apply_status_t apply_registrar_revoked(const step_t *step)
{
    staff_t **link = member_link(step);
    staff_t *member = *link;
    if (!member) {
        return APPLY_DAMAGED;
    }
    if (step->event->number != REGISTRAR_SIGNS_OUT) {
        *link = member->next;
        mmpool_tree_free((void *)member->grant.record);
        mmpool_tree_free(member);
    }
    return APPLY_OK;
}

apply_status_t apply_key_replaced(const step_t *step)
{
    term_t *term = step->term;
    if (strlen(step->event->text) != sizeof term->key - 1) {
        return APPLY_DAMAGED;
    }
    memcpy(term->key, step->event->text, sizeof term->key);
    access_derive_key(term, "sessions", term->session_key);
    return APPLY_OK;
}
