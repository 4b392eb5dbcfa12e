/* Scheduling, the seed and the public value. The folder lottery/ holds ballots and the draw. */
#include "registry/rules/lottery.h"

#include <inttypes.h>
#include <sodium.h>
#include <stdio.h>
#include <string.h>

#include "registry/model/access.h"
#include "registry/model/format.h"
#include "registry/rules/lottery/draw.h"

#define PRIORITIES_MAX 64
#define SOURCE_MAX 1000
#define FIRST_METHOD_LACKS                                                                         \
    "This lottery was scheduled by release 1 and keeps its method, which has no source, sections " \
    "or fill. Cancel it and schedule another."

/* The seed follows from the term's keys, so any server can draw and the journal need not hold
 * it before the draw. */
static void derive_seed(const term_t *term, int64_t nonce, char seed[LOTTERY_HEX_SIZE])
{
    char purpose[32];
    unsigned char key[ACCESS_KEY_SIZE];
    (void)snprintf(purpose, sizeof purpose, "lottery %" PRId64, nonce);
    access_derive_key(term, purpose, key);
    sodium_bin2hex(seed, LOTTERY_HEX_SIZE, key, sizeof key);
}

static void hash_seed(const char *seed, char text[LOTTERY_HEX_SIZE])
{
    unsigned char hash[crypto_hash_sha256_BYTES];
    crypto_hash_sha256(hash, (const unsigned char *)seed, strlen(seed));
    sodium_bin2hex(text, LOTTERY_HEX_SIZE, hash, sizeof hash);
}

static verdict_t require_pending(draft_t *draft)
{
    if (term_lottery_pending(draft->term)) {
        return VERDICT_DONE;
    }
    return draft_tell(draft, VERDICT_REFUSED, MESSAGE(NO_LOTTERY_PENDING));
}

static verdict_t check_seed(draft_t *draft, const char *seed)
{
    char hash[LOTTERY_HEX_SIZE];
    hash_seed(seed, hash);
    if (strcmp(hash, draft->term->lottery.seed_hash) == 0) {
        return VERDICT_DONE;
    }
    return draft_refuse(draft, VERDICT_REFUSED, "wrong_seed",
                        "The seed does not match the hash that was published.");
}

static bool has_unread(const student_t *student, message_id_t id)
{
    const notice_t *notice = student->notices;
    while (notice && notice->event.seq > student->notices_read) {
        if (strstr(notice->event.name, message_key(id))) {
            return true;
        }
        notice = notice->next;
    }
    return false;
}

verdict_t lottery_tell_entrants(draft_t *draft, message_id_t id)
{
    const term_t *term = draft->term;
    verdict_t verdict = VERDICT_DONE;
    for (size_t i = 0; i < term->students.count && !verdict; i++) {
        const student_t *student = term->students.items[i];
        if (student->ballot && !student->cancelled &&
            !(id == MESSAGE_NOTICE_SCHOOL_CHANGED && has_unread(student, id))) {
            verdict = draft_notify(draft, student, NULL, &(message_t){.id = id});
        }
    }
    return verdict;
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
    if (!text_is_empty(spec->source) && !spec->closes_at) {
        return "A lottery with a source needs closes_at, a time before the source's value appears.";
    }
    if (!text_is_empty(spec->source) && strlen(spec->source) > SOURCE_MAX) {
        return "The source can have 1000 bytes at most.";
    }
    if (spec->method == UNSET && format_of_record(&lottery_type, spec) > FORMAT_FIRST) {
        return FIRST_METHOD_LACKS;
    }
    return record_bad_field(&lottery_type, spec) ? "The lottery has a value out of range." : NULL;
}

/* Whoever can read the database knows the seed, so each of these would let them know the result
 * while ballots are open. */
static const char *edit_fault(const lottery_t *lottery, const lottery_spec_t *spec)
{
    if (!lottery->contested || !lottery->spec->source[0]) {
        return NULL;
    }
    if (text_is_empty(spec->source)) {
        return "Ballots were cast on the promise of a public source, so it cannot be removed.";
    }
    if (spec->closes_at > lottery->spec->closes_at &&
        strcmp(spec->source, lottery->spec->source) == 0) {
        return "The source's value could appear before a later closing. Name a source that "
               "follows the new time, in the same change.";
    }
    return NULL;
}

static verdict_t check_edit(draft_t *draft, const lottery_spec_t *spec)
{
    const term_t *term = draft->term;
    bool pending = term_lottery_pending(term);
    if (term_lottery_awaits_value(term, draft->now)) {
        return draft_refuse(draft, VERDICT_REFUSED, "lottery_closed",
                            "The lottery has closed and its public value may be known, so it can "
                            "only be drawn or cancelled.");
    }
    const char *fault = spec_fault(spec, draft->now);
    fault = fault || !pending ? fault : edit_fault(&term->lottery, spec);
    verdict_t verdict = fault ? draft_invalid(draft, "%s", fault) : VERDICT_DONE;
    for (size_t i = 0; i < spec->section_count && !verdict; i++) {
        const char *id = spec->sections[i].name;
        section_t *section;
        if (!pending || !id || !index_find(&term->lottery.sections, id)) {
            verdict = draft_section(draft, id, &section);
        }
    }
    return verdict;
}

static verdict_t publish(draft_t *draft, const lottery_spec_t *spec, int64_t nonce,
                         message_id_t notice)
{
    char seed[LOTTERY_HEX_SIZE];
    char hash[LOTTERY_HEX_SIZE];
    derive_seed(draft->term, nonce, seed);
    hash_seed(seed, hash);
    verdict_t verdict = draft_emit(
        draft,
        (event_t){.kind = EVENT_LOTTERY_SCHEDULED, .name = hash, .number = nonce, .record = spec});
    return verdict ? verdict : lottery_tell_entrants(draft, notice);
}

verdict_t lottery_schedule(draft_t *draft, const lottery_spec_t *wanted)
{
    const term_t *term = draft->term;
    bool pending = term_lottery_pending(term);
    lottery_spec_t spec = *wanted;
    spec.method = pending ? term->lottery.spec->method : LOTTERY_METHOD;
    if (wanted->method > 0 && wanted->method != (spec.method == UNSET ? 1 : spec.method)) {
        return draft_invalid(draft, "A lottery's method is recorded, and cannot be chosen.");
    }
    verdict_t verdict = check_edit(draft, &spec);
    if (verdict || (pending && record_equal(&lottery_type, term->lottery.spec, &spec))) {
        return verdict;
    }
    /* The time is part of the nonce so that a term restored from a backup gets a fresh seed. */
    int64_t nonce = pending ? term->lottery.nonce : draft->now + term->seq;
    return publish(draft, &spec, nonce, MESSAGE_NOTICE_RESCHEDULED);
}

verdict_t lottery_reseed(draft_t *draft)
{
    const lottery_t *lottery = &draft->term->lottery;
    if (!term_lottery_pending(draft->term) || term_lottery_awaits_value(draft->term, draft->now)) {
        return VERDICT_DONE;
    }
    return publish(draft, lottery->spec, lottery->nonce, MESSAGE_NOTICE_NEW_SEED);
}

verdict_t lottery_cancel(draft_t *draft)
{
    verdict_t verdict = require_pending(draft);
    verdict = verdict ? verdict : lottery_tell_entrants(draft, MESSAGE_NOTICE_CALLED_OFF);
    return verdict ? verdict : draft_emit(draft, (event_t){.kind = EVENT_LOTTERY_CANCELLED});
}

verdict_t lottery_close(draft_t *draft)
{
    const lottery_t *lottery = &draft->term->lottery;
    if (!lottery->spec->source[0]) {
        return lottery_draw(draft, NULL);
    }
    char seed[LOTTERY_HEX_SIZE];
    derive_seed(draft->term, lottery->nonce, seed);
    return draft_emit(draft, (event_t){.kind = EVENT_LOTTERY_CLOSED, .text = seed});
}

verdict_t lottery_check_draw(draft_t *draft, const char *text, char value[LOTTERY_VALUE_SIZE])
{
    verdict_t verdict = require_pending(draft);
    value[0] = '\0';
    if (verdict) {
        return verdict;
    }
    const char *source = draft->term->lottery.spec->source;
    if (!source[0]) {
        return text ? draft_invalid(draft, "The lottery names no source, so it takes no value.")
                    : VERDICT_DONE;
    }
    if (!term_lottery_closed(draft->term, draft->now)) {
        return draft_refuse(draft, VERDICT_REFUSED, "lottery_open",
                            "The lottery has a public source, so it can be drawn only after it "
                            "has closed.");
    }
    if (!text) {
        return draft_refuse(draft, VERDICT_REFUSED, "value_needed",
                            "Give the value of the lottery's source: %s", source);
    }
    if (line_read_value(text, value) < 0) {
        return draft_invalid(draft, "The value must be numbers or words of ASCII letters and "
                                    "digits, with spaces or commas between, under 1024 bytes.");
    }
    return VERDICT_DONE;
}

verdict_t lottery_draw(draft_t *draft, const char *text)
{
    const lottery_t *lottery = &draft->term->lottery;
    char value[LOTTERY_VALUE_SIZE];
    char seed[LOTTERY_HEX_SIZE];
    derive_seed(draft->term, lottery->nonce, seed);
    if (lottery->sealed_seed[0]) {
        memcpy(seed, lottery->sealed_seed, sizeof seed);
    }
    verdict_t verdict = lottery_check_draw(draft, text, value);
    verdict = verdict ? verdict : check_seed(draft, seed);
    if (!verdict && draft->now < lottery->spec->closes_at) {
        verdict = lottery_tell_entrants(draft, MESSAGE_NOTICE_DRAWN_EARLY);
    }
    return verdict ? verdict : lottery_draw_with(draft, seed, text);
}

verdict_t lottery_draw_with(draft_t *draft, const char *seed, const char *text)
{
    char value[LOTTERY_VALUE_SIZE];
    verdict_t verdict = lottery_check_draw(draft, text, value);
    verdict = verdict ? verdict : check_seed(draft, seed);
    if (!verdict) {
        verdict = draft_emit(
            draft,
            (event_t){.kind = EVENT_LOTTERY_DRAWN, .name = text ? value : NULL, .text = seed});
    }
    return verdict ? verdict : draw_run(draft);
}
