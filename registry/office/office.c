#include "registry/office/office.h"

#include <sodium.h>
#include <string.h>

#include "registry/office/scope.h"
#include "registry/rules/lottery.h"

static warnings_t find_warnings(const office_order_t *order, const draft_t *draft,
                                const warning_t *known)
{
    warnings_t warnings = {
        .term = draft->term, .now = draft->now, .pool = draft->pool, .known = known};
    if (order->action->warn) {
        order->action->warn(order, &warnings);
    }
    return warnings;
}

static verdict_t check_scope(const office_order_t *order, draft_t *draft)
{
    if (!order->by) {
        return VERDICT_DONE;
    }
    const staff_t *member = term_staff(draft->term, order->by);
    if (!member) {
        return draft_refuse(draft, VERDICT_REFUSED, OUT_OF_SCOPE, "Your token has been revoked.");
    }
    return scope_check(draft->term, member, order->section, draft->pool, &draft->problems);
}

verdict_t office_decide(office_order_t *order, draft_t *draft)
{
    verdict_t verdict = check_scope(order, draft);
    if (verdict != VERDICT_DONE) {
        return verdict;
    }
    warnings_t before = {0};
    if (order->action->warns_once) {
        before = find_warnings(order, draft, NULL);
    }
    int64_t pressing = draft->term->lottery_log.pressing;
    verdict = before.failed ? VERDICT_FAILED : order->action->decide(order, draft);
    if (verdict == VERDICT_DONE && draft->term->lottery_log.pressing != pressing) {
        verdict = lottery_tell_entrants(draft, MESSAGE_NOTICE_SCHOOL_CHANGED);
    }
    if (order->dry_run) {
        sodium_memzero(order->credential, sizeof order->credential);
    }
    if (verdict != VERDICT_DONE) {
        return verdict;
    }
    if (term_link(draft->term) < 0) {
        return VERDICT_FAILED;
    }
    warnings_t after = find_warnings(order, draft, before.first);
    warn_of_due_lottery(&after);
    order->warnings = after.first;
    return after.failed ? VERDICT_FAILED : VERDICT_DONE;
}

verdict_t office_patch(const office_order_t *order, draft_t *draft, const record_type_t *type,
                       void *record, const char *const *id)
{
    const char *before = *id;
    verdict_t verdict = order->patch(order->context, draft, type, record);
    if (verdict == VERDICT_DONE && (!*id || strcmp(*id, before) != 0)) {
        return draft_invalid(draft, "The id %s cannot be changed.", before);
    }
    return verdict;
}

office_effect_t office_effect_of(const event_t *event)
{
    if (strcmp(event->actor, ACTOR_LOTTERY) == 0) {
        return EFFECT_NONE;
    }
    if (event->kind == EVENT_ENROLLED && strcmp(event->actor, ACTOR_WAITLIST) == 0) {
        return EFFECT_PROMOTED;
    }
    if (event->kind == EVENT_WAITLISTED) {
        return EFFECT_QUEUED;
    }
    return event->kind == EVENT_DROPPED ? EFFECT_DROPPED : EFFECT_NONE;
}
