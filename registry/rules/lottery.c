/* Scheduling, ballots and the seed. draw.c holds the draw itself. */
#include "registry/rules/lottery.h"

#include <inttypes.h>
#include <sodium.h>
#include <stdio.h>
#include <string.h>

#include "registry/model/access.h"
#include "registry/model/text.h"
#include "registry/rules/draw.h"
#include "registry/rules/plan.h"

#define HEX_SIZE 65
#define PRIORITIES_MAX 64

/* The seed follows from the term's keys, so any server can draw and the journal need not hold
 * it before the draw. */
static void derive_seed(const term_t *term, int64_t nonce, char seed[HEX_SIZE])
{
    char purpose[32];
    unsigned char key[ACCESS_KEY_SIZE];
    (void)snprintf(purpose, sizeof purpose, "lottery %" PRId64, nonce);
    access_derive_key(term, purpose, key);
    sodium_bin2hex(seed, HEX_SIZE, key, sizeof key);
}

static void hash_seed(const char *seed, char text[HEX_SIZE])
{
    unsigned char hash[crypto_hash_sha256_BYTES];
    crypto_hash_sha256(hash, (const unsigned char *)seed, strlen(seed));
    sodium_bin2hex(text, HEX_SIZE, hash, sizeof hash);
}

static verdict_t require_pending(draft_t *draft)
{
    if (term_lottery_pending(draft->term)) {
        return VERDICT_DONE;
    }
    return draft_tell(draft, VERDICT_REFUSED, MESSAGE(NO_LOTTERY_PENDING));
}

static const char *spec_fault(const lottery_spec_t *spec, int64_t now)
{
    if (spec->closes_at && (spec->closes_at <= spec->opens_at || spec->closes_at <= now)) {
        return "The lottery must close in the future, and later than it opens.";
    }
    if (spec->max_choices == 0 || spec->max_choices > LOTTERY_MAX_CHOICES) {
        return "max_choices must be from 1 to 50.";
    }
    if (spec->priority_count > PRIORITIES_MAX) {
        return "There can be 64 priority groups at most.";
    }
    for (size_t i = 0; i < spec->priority_count; i++) {
        if (!text_is_id(spec->priority[i].name)) {
            return "A priority group must be " TEXT_ID_RULE ".";
        }
    }
    return record_bad_field(&lottery_type, spec) ? "The lottery has a value out of range." : NULL;
}

static verdict_t publish(draft_t *draft, const lottery_spec_t *spec, int64_t nonce)
{
    char seed[HEX_SIZE];
    char hash[HEX_SIZE];
    derive_seed(draft->term, nonce, seed);
    hash_seed(seed, hash);
    return draft_emit(
        draft,
        (event_t){.kind = EVENT_LOTTERY_SCHEDULED, .name = hash, .number = nonce, .record = spec});
}

verdict_t lottery_schedule(draft_t *draft, const lottery_spec_t *spec)
{
    const term_t *term = draft->term;
    const char *fault = spec_fault(spec, draft->now);
    if (fault) {
        return draft_invalid(draft, "%s", fault);
    }
    bool pending = term_lottery_pending(term);
    if (pending && record_equal(&lottery_type, term->lottery.spec, spec)) {
        return VERDICT_DONE;
    }
    /* The time is part of the nonce so that a term restored from a backup gets a fresh seed. */
    int64_t nonce = pending ? term->lottery.nonce : draft->now + term->seq;
    return publish(draft, spec, nonce);
}

verdict_t lottery_reseed(draft_t *draft)
{
    const lottery_t *lottery = &draft->term->lottery;
    return term_lottery_pending(draft->term) ? publish(draft, lottery->spec, lottery->nonce)
                                             : VERDICT_DONE;
}

verdict_t lottery_cancel(draft_t *draft)
{
    verdict_t verdict = require_pending(draft);
    return verdict ? verdict : draft_emit(draft, (event_t){.kind = EVENT_LOTTERY_CANCELLED});
}

static verdict_t check_window(draft_t *draft)
{
    const lottery_spec_t *spec = draft->term->lottery.spec;
    if (!term_lottery_pending(draft->term) || (spec->closes_at && draft->now >= spec->closes_at)) {
        return draft_tell(draft, VERDICT_REFUSED, MESSAGE(NOT_OPEN_NO_RANKING));
    }
    if (draft->now < spec->opens_at) {
        const char *zone = draft->term->settings->timezone;
        return draft_tell(draft, VERDICT_REFUSED,
                          MESSAGE(NOT_OPEN_EARLY_RANKING, .time = spec->opens_at, .zone = zone));
    }
    return VERDICT_DONE;
}

static verdict_t check_ballot(draft_t *draft, const ballot_t *ballot)
{
    int32_t limit = draft->term->lottery.spec->max_choices;
    limit = limit == UNSET ? LOTTERY_DEFAULT_CHOICES : limit;
    if (ballot->choice_count > (size_t)limit) {
        return draft_tell(draft, VERDICT_INVALID, MESSAGE(INVALID_BALLOT_SIZE, .limit = limit));
    }
    verdict_t verdict = VERDICT_DONE;
    for (size_t i = 0; i < ballot->choice_count && !verdict; i++) {
        const change_t *choice = &ballot->choices[i];
        if (choice->add_count == 0 || choice->add_count > LOTTERY_CHOICE_SECTIONS ||
            choice->drop_count) {
            return draft_tell(
                draft, VERDICT_INVALID,
                MESSAGE(INVALID_CHOICE, .rank = (int32_t)i + 1, .limit = LOTTERY_CHOICE_SECTIONS));
        }
        verdict = change_check(draft->term, choice, draft->pool, &draft->problems);
    }
    return verdict;
}

verdict_t lottery_rank(draft_t *draft, const char *id, const ballot_t *ballot)
{
    static const ballot_t none;
    student_t *student;
    verdict_t verdict = draft_student(draft, id, &student);
    verdict = verdict ? verdict : check_window(draft);
    verdict = verdict ? verdict : check_ballot(draft, ballot);
    if (verdict || record_equal(&ballot_type, ballot, student->ballot ? student->ballot : &none)) {
        return verdict;
    }
    return draft_emit(draft, (event_t){.kind = EVENT_BALLOT_CAST, .student = id, .record = ballot});
}

verdict_t lottery_draw(draft_t *draft)
{
    char seed[HEX_SIZE];
    derive_seed(draft->term, draft->term->lottery.nonce, seed);
    return lottery_draw_with(draft, seed);
}

verdict_t lottery_draw_with(draft_t *draft, const char *seed)
{
    verdict_t verdict = require_pending(draft);
    if (verdict) {
        return verdict;
    }
    char hash[HEX_SIZE];
    hash_seed(seed, hash);
    if (strcmp(hash, draft->term->lottery.seed_hash) != 0) {
        return draft_refuse(draft, VERDICT_REFUSED, "wrong_seed",
                            "The seed does not match the hash that was published.");
    }
    verdict = draft_emit(draft, (event_t){.kind = EVENT_LOTTERY_DRAWN, .text = seed});
    return verdict ? verdict : draw_run(draft);
}
