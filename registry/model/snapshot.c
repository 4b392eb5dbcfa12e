#include "registry/model/snapshot.h"

#include <sodium.h>
#include <string.h>

/* The first failure sticks, and later events are passed over. */
typedef struct {
    event_visitor_t visit;
    void *context;
    int status;
} walk_t;

static void tell(walk_t *walk, event_t event)
{
    if (walk->status == 0) {
        event.actor = event.actor ? event.actor : "";
        walk->status = walk->visit(walk->context, &event);
    }
}

static void describe_section(walk_t *walk, const section_t *section)
{
    tell(walk,
         (event_t){.kind = EVENT_SECTION_CHANGED, .section = section->id, .record = section->spec});
    if (section->cancelled) {
        tell(walk, (event_t){.kind = EVENT_SECTION_CANCELLED,
                             .section = section->id,
                             .number = section->missed ? SECTION_MISSED : 0});
    }
}

static void describe_notices(walk_t *walk, const notice_t *notice)
{
    if (notice) {
        describe_notices(walk, notice->next);
        tell(walk, notice->event);
    }
}

static void describe_marks(walk_t *walk, const mark_t *mark)
{
    for (; mark; mark = mark->next) {
        tell(walk, mark->event);
    }
}

static void describe_student(walk_t *walk, const student_t *student)
{
    const char *id = student->id;
    tell(walk, (event_t){.kind = EVENT_STUDENT_CHANGED, .student = id, .record = student->spec});
    event_t access = {.kind = EVENT_SIGNED_OUT,
                      .seq = student->epoch,
                      .time = student->epoch_time,
                      .student = id};
    if (student->cancelled) {
        access.kind = EVENT_STUDENT_CANCELLED;
    } else if (student->code_hash[0]) {
        access.kind = EVENT_CODE_ISSUED;
        access.text = student->code_hash;
    }
    tell(walk, access);
    for (const completion_t *done = student->completions; done; done = done->next) {
        tell(walk, (event_t){.kind = EVENT_COMPLETED,
                             .student = id,
                             .name = done->course,
                             .text = done->grade});
    }
    for (const override_t *granted = student->overrides; granted; granted = granted->next) {
        tell(walk, granted->grant);
    }
    describe_marks(walk, student->requests);
    describe_marks(walk, student->withdrawals);
    describe_notices(walk, student->notices);
    if (student->notices_read) {
        tell(walk,
             (event_t){.kind = EVENT_NOTICES_READ, .student = id, .number = student->notices_read});
    }
    if (student->cart) {
        tell(walk, (event_t){.kind = EVENT_CART_SAVED, .student = id, .record = student->cart});
    }
    if (student->ballot) {
        tell(walk, (event_t){.kind = EVENT_BALLOT_CAST, .student = id, .record = student->ballot});
    }
    if (student->receipt) {
        tell(walk, *student->receipt);
    }
}

static void describe_member(walk_t *walk, const staff_t *member)
{
    const char *name = member->grant.name;
    tell(walk, member->grant);
    if (member->grant.kind == EVENT_STAFF_ADDED) {
        tell(walk,
             (event_t){.kind = EVENT_STAFF_TOKEN_ISSUED, .name = name, .text = member->token_hash});
    }
    if (member->epoch != member->grant.seq) {
        tell(walk, (event_t){.kind = EVENT_STAFF_SIGNED_OUT,
                             .seq = member->epoch,
                             .time = member->epoch_time,
                             .name = name});
    }
}

static void describe_lottery(walk_t *walk, const lottery_t *lottery)
{
    if (lottery->spec) {
        tell(walk, (event_t){.kind = EVENT_LOTTERY_SCHEDULED,
                             .name = lottery->seed_hash,
                             .number = lottery->nonce,
                             .record = lottery->spec});
    }
    if (lottery->sealed_seed[0]) {
        tell(walk, (event_t){.kind = EVENT_LOTTERY_CLOSED, .text = lottery->sealed_seed});
    }
    if (lottery->seed[0]) {
        tell(walk, (event_t){.kind = EVENT_LOTTERY_DRAWN,
                             .time = lottery->drawn_at,
                             .name = lottery->value,
                             .text = lottery->seed});
    }
    if (lottery->order_hash[0]) {
        tell(walk, (event_t){.kind = EVENT_LOTTERY_ORDERED,
                             .seq = lottery->ordered_seq,
                             .name = lottery->order_hash});
    }
}

static void describe_seats(walk_t *walk, const term_t *term)
{
    const enrollment_t *enrollment;
    TAILQ_FOREACH (enrollment, &term->enrollments, of_term) {
        tell(walk, (event_t){.kind = EVENT_ENROLLED,
                             .seq = enrollment->seq,
                             .time = enrollment->time,
                             .student = enrollment->student->id,
                             .section = enrollment->section->id,
                             .number = enrollment->credits});
    }
    const waiter_t *waiter;
    TAILQ_FOREACH (waiter, &term->waiters, of_term) {
        tell(walk, (event_t){.kind = EVENT_WAITLISTED,
                             .seq = waiter->seq,
                             .time = waiter->time,
                             .student = waiter->student->id,
                             .section = waiter->change->add[0].section,
                             .number = waiter->any_lab ? WAIT_ANY_LAB : 0,
                             .record = waiter->change});
    }
}

static void describe_letter(walk_t *walk, const letter_t *letter)
{
    int64_t id = letter->event.number;
    event_t refusal = {.kind = EVENT_MAIL_DEFERRED, .name = OUTBOX_THIS_LETTER, .number = id};
    tell(walk, letter->event);
    if (letter->refused_at) {
        refusal.time = letter->refused_since;
        tell(walk, refusal);
        refusal.time = letter->refused_at;
        tell(walk, refusal);
    }
    if (letter->taken_at) {
        tell(walk, (event_t){.kind = EVENT_MAIL_TAKEN, .time = letter->taken_at, .number = id});
    }
}

/* After the notices, which would otherwise be queued again. */
static void describe_outbox(walk_t *walk, const term_t *term)
{
    const outbox_t *outbox = &term->outbox;
    if (!outbox->on && !outbox->stopped_seq) {
        return;
    }
    tell(walk, (event_t){.kind = outbox->on ? EVENT_MAIL_STARTED : EVENT_MAIL_STOPPED,
                         .seq = outbox->stopped_seq});
    for (size_t i = 0; i < term->students.count; i++) {
        const student_t *student = term->students.items[i];
        if (student->mailbox.code_sent) {
            tell(walk,
                 (event_t){.kind = EVENT_MAIL_SENT, .student = student->id, .name = OUTBOX_CODE});
        }
    }
    const letter_t *letter;
    TAILQ_FOREACH (letter, &outbox->failures, link) {
        tell(walk, letter->event);
    }
    TAILQ_FOREACH (letter, &outbox->letters, link) {
        describe_letter(walk, letter);
    }
    tell(walk, (event_t){.kind = EVENT_MAIL_TAKEN, .time = outbox->taken_at});
    tell(walk, (event_t){.kind = EVENT_MAIL_DEFERRED, .text = outbox->trouble});
}

int term_describe(const term_t *term, event_visitor_t visit, void *context)
{
    walk_t walk = {visit, context, 0};
    tell(&walk, (event_t){.kind = EVENT_TERM_CREATED, .name = term->id});
    tell(&walk, (event_t){.kind = EVENT_SETTINGS_CHANGED, .record = term->settings});
    if (term->key[0]) {
        tell(&walk, (event_t){.kind = EVENT_KEY_REPLACED, .text = term->key});
    }
    for (const staff_t *member = term->staff; member; member = member->next) {
        describe_member(&walk, member);
    }
    describe_lottery(&walk, &term->lottery);
    for (size_t i = 0; i < term->sections.count; i++) {
        describe_section(&walk, term->sections.items[i]);
    }
    for (size_t i = 0; i < term->students.count; i++) {
        describe_student(&walk, term->students.items[i]);
    }
    describe_seats(&walk, term);
    describe_outbox(&walk, term);
    return walk.status;
}

static int apply_to_clone(void *clone, const event_t *event)
{
    return term_apply(clone, event);
}

term_t *term_clone(const term_t *term)
{
    term_t *clone = term_create(term->secret);
    if (!clone || term_describe(term, apply_to_clone, clone) != 0 ||
        lottery_log_copy(clone, term) < 0 || term_link(clone) < 0) {
        term_destroy(clone);
        return NULL;
    }
    clone->seq = term->seq;
    for (size_t i = 0; i < term->sections.count; i++) {
        section_t *section = clone->sections.items[i];
        section->version = ((const section_t *)term->sections.items[i])->version;
    }
    term_gather_versions(clone);
    return clone;
}

typedef struct {
    crypto_generichash_state hash;
    mmpool_t *pool;
} digest_t;

static int digest_event(void *context, const event_t *event)
{
    digest_t *digest = context;
    const char *texts[] = {event_kind_name(event->kind),
                           event->actor,
                           event->student,
                           event->section,
                           event->name,
                           NULL};
    mmpool_reset(digest->pool);
    if (event_encode(event, digest->pool, &texts[5]) < 0) {
        return -1;
    }
    mmpool_buf_t line;
    mmpool_buf_init(&line, digest->pool);
    /* Release 1 kept no time with a student's epoch, and its digests must still match. */
    bool is_epoch = event->kind == EVENT_SIGNED_OUT || event->kind == EVENT_CODE_ISSUED ||
                    event->kind == EVENT_STUDENT_CANCELLED;
    int64_t numbers[] = {event->seq, is_epoch ? 0 : event->time, event->number};
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
        json_put_comma(&line);
        json_put_int(&line, numbers[i]);
    }
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        json_put_string(&line, texts[i] ? texts[i] : "");
    }
    return line.failed
               ? -1
               : crypto_generichash_update(&digest->hash, (unsigned char *)line.data, line.length);
}

int term_digest(const term_t *term, char text[TERM_DIGEST_SIZE])
{
    unsigned char hash[TERM_DIGEST_SIZE / 2];
    digest_t digest = {.pool = mmpool_create()};
    bool done = digest.pool && crypto_generichash_init(&digest.hash, NULL, 0, sizeof hash) == 0 &&
                term_describe(term, digest_event, &digest) == 0 &&
                crypto_generichash_final(&digest.hash, hash, sizeof hash) == 0;
    mmpool_destroy(digest.pool);
    if (done) {
        sodium_bin2hex(text, TERM_DIGEST_SIZE, hash, sizeof hash);
    }
    return done ? 0 : -1;
}
