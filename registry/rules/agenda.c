/* Timed work. Nothing records that a moment has passed: its outcomes are in the journal, and a
 * second look, on this server or another, finds nothing left to do. */
#include "registry/rules/draft.h"
#include "registry/rules/lottery.h"
#include "registry/rules/promotion.h"

static void consider(agenda_t *agenda, int64_t moment)
{
    if (moment > agenda->checked_at && moment < agenda->due) {
        agenda->due = moment;
    }
}

static int64_t closing_time(const term_t *term)
{
    bool timed = term_lottery_pending(term) && term->lottery.spec->closes_at &&
                 !term->lottery.sealed_seed[0];
    return timed ? term->lottery.spec->closes_at : INT64_MAX;
}

static void plan_ahead(agenda_t *agenda, const term_t *term)
{
    agenda->version = term->agenda_version;
    agenda->due = closing_time(term);
    consider(agenda, term->settings->opens_at);
    for (size_t i = 0; i < term->settings->window_count; i++) {
        consider(agenda, term->settings->windows[i].opens_at);
    }
    for (size_t i = 0; i < term->students.count; i++) {
        const student_t *student = term->students.items[i];
        consider(agenda, student->spec->opens_at);
    }
    for (size_t i = 0; i < term->sections.count; i++) {
        const section_t *section = term->sections.items[i];
        consider(agenda, section->conditions->adds_until);
        for (size_t j = 0; j < section->spec->reservation_count; j++) {
            consider(agenda, section->spec->reservations[j].until);
        }
    }
}

int64_t agenda_due(agenda_t *agenda, const term_t *term)
{
    if (agenda->checked_at && agenda->version != term->agenda_version) {
        plan_ahead(agenda, term);
    }
    return agenda->due;
}

verdict_t draft_catch_up(draft_t *draft, agenda_t *agenda)
{
    bool clock_went_back = draft->now < agenda->checked_at;
    if (draft->now < agenda_due(agenda, draft->term) && !clock_went_back) {
        return VERDICT_DONE;
    }
    const char *actor = draft->actor;
    verdict_t verdict = VERDICT_DONE;
    if (draft->now >= closing_time(draft->term)) {
        draft->actor = ACTOR_LOTTERY;
        verdict = lottery_close(draft);
        draft->actor = actor;
    }
    if (verdict != VERDICT_DONE || promotion_review_all(draft) != VERDICT_DONE) {
        return VERDICT_FAILED;
    }
    agenda->checked_at = draft->now;
    plan_ahead(agenda, draft->term);
    return VERDICT_DONE;
}
