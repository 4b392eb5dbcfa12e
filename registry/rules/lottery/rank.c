/* Casting a ballot. */
#include "registry/model/format.h"
#include "registry/rules/lottery.h"
#include "registry/rules/lottery/choice.h"

static verdict_t check_window(draft_t *draft)
{
    const lottery_spec_t *spec = draft->term->lottery.spec;
    if (!term_lottery_pending(draft->term) || term_lottery_closed(draft->term, draft->now)) {
        return draft_tell(draft, VERDICT_REFUSED, MESSAGE(NOT_OPEN_NO_RANKING));
    }
    if (draft->now < spec->opens_at) {
        const char *zone = draft->term->settings->timezone;
        return draft_tell(draft, VERDICT_REFUSED,
                          MESSAGE(NOT_OPEN_EARLY_RANKING, .time = spec->opens_at, .zone = zone));
    }
    return VERDICT_DONE;
}

static bool had_choice(const student_t *student, const change_t *choice)
{
    for (size_t i = 0; student->ballot && i < student->ballot->choice_count; i++) {
        if (record_equal(&change_type, &student->ballot->choices[i].change, choice)) {
            return true;
        }
    }
    return false;
}

static verdict_t check_choice(draft_t *draft, const student_t *student, const change_t *choice,
                              int32_t rank)
{
    if (choice->add_count == 0 || choice->add_count > LOTTERY_CHOICE_SECTIONS ||
        choice->drop_count) {
        return draft_tell(draft, VERDICT_INVALID,
                          MESSAGE(INVALID_CHOICE, .rank = rank, .limit = LOTTERY_CHOICE_SECTIONS));
    }
    verdict_t verdict = change_check(draft->term, choice, draft->pool, &draft->problems);
    if (verdict || !draft->term->lottery.spec->section_count || had_choice(student, choice)) {
        return verdict;
    }
    /* The draw passes over a student's own times, so it must not be a way into other sections. */
    plan_t plan;
    plan_resolve(&plan, draft->term, student, choice);
    return choice_is_inside(&plan)
               ? VERDICT_DONE
               : draft_tell(draft, VERDICT_INVALID, MESSAGE(INVALID_CHOICE_OUTSIDE, .rank = rank));
}

static verdict_t check_ballot(draft_t *draft, const student_t *student, const ballot_t *ballot)
{
    const lottery_spec_t *spec = draft->term->lottery.spec;
    int32_t limit = spec->max_choices == UNSET ? LOTTERY_DEFAULT_CHOICES : spec->max_choices;
    if (ballot->choice_count > (size_t)limit) {
        return draft_tell(draft, VERDICT_INVALID, MESSAGE(INVALID_BALLOT_SIZE, .limit = limit));
    }
    if (spec->method == UNSET && format_of_record(&ballot_type, ballot) > FORMAT_FIRST) {
        return draft_tell(draft, VERDICT_INVALID, MESSAGE(INVALID_BALLOT_METHOD));
    }
    if (ballot->max_courses == 0 || ballot->max_credits == 0) {
        return draft_tell(draft, VERDICT_INVALID, MESSAGE(INVALID_BALLOT_LIMIT));
    }
    verdict_t verdict = VERDICT_DONE;
    for (size_t i = 0; i < ballot->choice_count && !verdict; i++) {
        verdict = check_choice(draft, student, &ballot->choices[i].change, (int32_t)i + 1);
    }
    return verdict;
}

verdict_t lottery_rank(draft_t *draft, const char *id, const ballot_t *ballot)
{
    student_t *student;
    ballot = ballot->choice_count ? ballot : &no_ballot;
    verdict_t verdict = draft_student(draft, id, &student);
    verdict = verdict ? verdict : check_window(draft);
    verdict = verdict ? verdict : check_ballot(draft, student, ballot);
    if (verdict ||
        record_equal(&ballot_type, ballot, student->ballot ? student->ballot : &no_ballot)) {
        return verdict;
    }
    return draft_emit(draft, (event_t){.kind = EVENT_BALLOT_CAST, .student = id, .record = ballot});
}
