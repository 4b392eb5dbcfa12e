/* A number ends with a space. A text is its length and its bytes, or the length -1 for NULL. An
 * event starts with its kind. After the last come END, the term's seq, the lottery's log and each
 * section's version. */
#include "registry/model/recap_text.h"

#include <sodium.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define END (-1)

const char recap_text_build[] = MODEL_SOURCE_HASH;

typedef struct {
    mmpool_buf_t out;
    mmpool_t *scratch;
    size_t size;
    piece_visitor_t visit;
    void *context;
    int64_t events;
    bool with_versions;
} scribe_t;

typedef struct {
    const char *at, *end;
    mmpool_t *pool;
    bool failed;
} cursor_t;

static void put_number(mmpool_buf_t *out, int64_t number)
{
    json_put_int(out, number);
    mmpool_buf_putc(out, ' ');
}

static void put_text(mmpool_buf_t *out, const char *text)
{
    put_number(out, text ? (int64_t)strlen(text) : -1);
    mmpool_buf_puts(out, text ? text : "");
}

static int hand_over(scribe_t *scribe)
{
    const char *piece = mmpool_buf_string(&scribe->out);
    int result = piece && scribe->visit(scribe->context, piece) == 0 ? 0 : -1;
    mmpool_t *pool = scribe->out.pool;
    mmpool_reset(pool);
    mmpool_buf_init(&scribe->out, pool);
    return result;
}

static int put_event(void *context, const event_t *event)
{
    scribe_t *scribe = context;
    const int64_t numbers[] = {event->kind, event->seq, event->time, event->number};
    const char *texts[] = {event->actor, event->student, event->section, event->name, NULL};
    mmpool_reset(scribe->scratch);
    if (event_encode(event, scribe->scratch, &texts[4]) < 0) {
        return -1;
    }
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
        put_number(&scribe->out, numbers[i]);
    }
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        put_text(&scribe->out, texts[i]);
    }
    scribe->events++;
    return scribe->out.length >= scribe->size ? hand_over(scribe) : 0;
}

static void put_lottery_log(mmpool_buf_t *out, const term_t *term)
{
    put_number(out, term->lottery.contested);
    for (const lottery_note_t *note = term->lottery_log.first; note; note = note->next) {
        const int64_t numbers[] = {
            note->kind,         note->time, note->last_time, note->count, (int64_t)note->ballots,
            note->after_closing};
        for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
            put_number(out, numbers[i]);
        }
        put_text(out, note->seed_hash);
        put_text(out, note->section);
        put_text(out, note->before);
        put_text(out, note->before + note->after_at);
    }
    put_number(out, NOTE_NONE);
}

static int put_end(scribe_t *scribe, const term_t *term)
{
    put_number(&scribe->out, END);
    put_number(&scribe->out, term->seq);
    put_lottery_log(&scribe->out, term);
    for (size_t i = 0; scribe->with_versions && i < term->sections.count; i++) {
        put_number(&scribe->out, ((const section_t *)term->sections.items[i])->version);
    }
    return hand_over(scribe);
}

static int64_t put_term(scribe_t scribe, const term_t *term)
{
    scribe.scratch = mmpool_create();
    mmpool_t *pool = mmpool_create();
    bool done = false;
    if (pool && scribe.scratch) {
        mmpool_buf_init(&scribe.out, pool);
        done = term_describe(term, put_event, &scribe) == 0 && put_end(&scribe, term) == 0;
    }
    mmpool_destroy(pool);
    mmpool_destroy(scribe.scratch);
    return done ? scribe.events : -1;
}

int64_t recap_text_write(const term_t *term, size_t size, piece_visitor_t visit, void *context)
{
    return put_term(
        (scribe_t){.size = size, .visit = visit, .context = context, .with_versions = true}, term);
}

static int hash_piece(void *state, const char *piece)
{
    return crypto_generichash_update(state, (const unsigned char *)piece, strlen(piece));
}

int recap_text_digest(const term_t *term, char digest[TERM_DIGEST_SIZE])
{
    unsigned char hash[TERM_DIGEST_SIZE / 2];
    crypto_generichash_state state;
    if (crypto_generichash_init(&state, NULL, 0, sizeof hash) != 0 ||
        put_term((scribe_t){.size = BUFSIZ, .visit = hash_piece, .context = &state}, term) < 0 ||
        crypto_generichash_final(&state, hash, sizeof hash) != 0) {
        return -1;
    }
    sodium_bin2hex(digest, TERM_DIGEST_SIZE, hash, sizeof hash);
    return 0;
}

static int64_t take_number(cursor_t *cursor)
{
    char *after;
    int64_t number = strtoll(cursor->at, &after, 10);
    cursor->failed |= after == cursor->at || *after != ' ';
    cursor->at = cursor->failed ? cursor->end : after + 1;
    return number;
}

static const char *take_text(cursor_t *cursor)
{
    int64_t length = take_number(cursor);
    if (length < 0) {
        return NULL;
    }
    char *text = length <= cursor->end - cursor->at
                     ? mmpool_alloc_aligned(cursor->pool, (size_t)length + 1, 1)
                     : NULL;
    if (!text) {
        cursor->failed = true;
        return NULL;
    }
    memcpy(text, cursor->at, (size_t)length);
    text[length] = '\0';
    cursor->at += length;
    return text;
}

static int take_event(cursor_t *cursor, event_kind_t kind, term_t *term)
{
    event_t event = {.kind = kind};
    mmpool_reset(cursor->pool);
    event.seq = take_number(cursor);
    event.time = take_number(cursor);
    event.number = take_number(cursor);
    event.actor = take_text(cursor);
    event.student = take_text(cursor);
    event.section = take_text(cursor);
    event.name = take_text(cursor);
    const char *detail = take_text(cursor);
    bool applied = !cursor->failed && event_decode(&event, detail, cursor->pool) == PARSE_OK &&
                   term_apply(term, &event) == APPLY_OK;
    return applied ? 0 : -1;
}

static lottery_note_t *take_note(cursor_t *cursor, note_kind_t kind, term_t *term)
{
    lottery_note_t head = {.kind = kind};
    head.time = take_number(cursor);
    head.last_time = take_number(cursor);
    head.count = take_number(cursor);
    head.ballots = (size_t)take_number(cursor);
    head.after_closing = take_number(cursor) != 0;
    const char *seed_hash = take_text(cursor);
    const char *section = take_text(cursor);
    const char *before = take_text(cursor);
    const char *after = take_text(cursor);
    if (!seed_hash || !section || !before || !after) {
        return NULL;
    }
    (void)snprintf(head.seed_hash, sizeof head.seed_hash, "%s", seed_hash);
    (void)snprintf(head.section, sizeof head.section, "%s", section);
    head.after_at = strlen(before) + 1;
    head.size = sizeof head + head.after_at + strlen(after) + 1;
    lottery_note_t *note = mmpool_tree_alloc(term->memory, head.size);
    if (note) {
        *note = head;
        memcpy(note->before, before, head.after_at);
        memcpy(note->before + head.after_at, after, strlen(after) + 1);
    }
    return note;
}

static void take_lottery_log(cursor_t *cursor, term_t *term)
{
    lottery_log_t *log = &term->lottery_log;
    term->lottery.contested = take_number(cursor) != 0;
    for (int64_t kind; (kind = take_number(cursor)) != NOTE_NONE;) {
        lottery_note_t *note = take_note(cursor, (note_kind_t)kind, term);
        if (!note) {
            cursor->failed = true;
            return;
        }
        *(log->last ? &log->last->next : &log->first) = note;
        log->last = note;
    }
}

static int take_end(cursor_t *cursor, term_t *term)
{
    if (term_link(term) < 0) {
        return -1;
    }
    term->seq = take_number(cursor);
    take_lottery_log(cursor, term);
    for (size_t i = 0; i < term->sections.count; i++) {
        ((section_t *)term->sections.items[i])->version = take_number(cursor);
    }
    term_gather_versions(term);
    return cursor->failed || cursor->at != cursor->end ? -1 : 1;
}

int recap_text_read(term_t *term, const char *piece)
{
    cursor_t cursor = {piece, piece + strlen(piece), mmpool_create(), false};
    int result = cursor.pool ? 0 : -1;
    while (result == 0 && cursor.at < cursor.end) {
        int64_t kind = take_number(&cursor);
        if (kind == END) {
            result = take_end(&cursor, term);
        } else {
            result = kind >= 0 && kind < EVENT_KIND_COUNT
                         ? take_event(&cursor, (event_kind_t)kind, term)
                         : -1;
        }
    }
    mmpool_destroy(cursor.pool);
    return result;
}
