#include "registry/model/lottery_log.h"

#include <inttypes.h>
#include <stdio.h>

#include "registry/model/calendar.h"
#include "registry/model/field.h"
#include "registry/model/term.h"

/* Every visitor fetches the log, so the edits of a whole import are counted and not listed. */
#define SECTION_NOTES_MAX 32

static const struct {
    const char *name, *english;
} kinds[] = {
    [NOTE_CANCELLED] = {"cancelled", "cancelled"},
    [NOTE_NEW_SEED] = {"new_seed", "given a new seed"},
    [NOTE_DRAWN_EARLY] = {"drawn_early", "drawn early"},
    [NOTE_SUCCEEDED] = {"succeeded", "drawn, and followed by another"},
    [NOTE_SCHEDULE] = {"schedule", "schedule changed"},
    [NOTE_SETTINGS] = {"settings", "term's settings changed"},
    [NOTE_SECTION] = {"section", "changed section"},
    [NOTE_MORE_SECTIONS] = {"more_sections", "further changes to sections"},
    [NOTE_OTHER_SECTIONS] = {"other_sections", "changes to sections outside the lottery"},
    [NOTE_NEW_STUDENTS] = {"new_students", "students added"},
    [NOTE_GROUPS] = {"groups", "changes to students' groups"},
    [NOTE_RECORDS] = {"records", "changes to students' holds, limits, grades or overrides"},
    [NOTE_SEATS] = {"seats", "seats given or taken by staff"},
};

const char *lottery_note_name(note_kind_t kind)
{
    return kinds[kind].name;
}

/* A draw passes over the times of registration. A field that is new counts until it is listed. */
static bool bears_on_draw(const field_t *field)
{
    static const char *const idle[] = {
        "name",     "email", "open", "opens_at", "closes_at", "windows", "instructor_logins",
        "holidays",
    };
    for (size_t i = 0; i < sizeof idle / sizeof *idle; i++) {
        if (strcmp(field->name, idle[i]) == 0) {
            return false;
        }
    }
    return !(field->traits & FIELD_UNJUDGED) || strcmp(field->name, "max_waitlists") == 0;
}

/* Whether the records differ in a way that counts. With `out`, appends those fields of `record`. */
static bool differs(const record_type_t *type, const void *record, const void *other,
                    mmpool_buf_t *out)
{
    bool found = false;
    for (const field_t *field = type->fields; field->name; field++) {
        if (!field_equal(field, record, other) && (type == &lottery_type || bears_on_draw(field))) {
            found = true;
            if (out) {
                const record_type_t alone = {type->size, (const field_t[]){*field, {0}}, false};
                record_write_members(&alone, record, true, out);
            }
        }
    }
    return found;
}

static bool is_by_staff(const event_t *event)
{
    return strcmp(event->actor, ACTOR_STUDENT) != 0 && strcmp(event->actor, ACTOR_WAITLIST) != 0;
}

/* By name alone: rings follow term_link, which copies of a term call at different moments. */
static bool is_named(const term_t *term, const char *section)
{
    return !term->lottery.spec->section_count || index_find(&term->lottery.sections, section);
}

static note_kind_t kind_for_section(const term_t *term, const event_t *event)
{
    const section_t *section = term_section(term, event->section);
    if (section && event->record && !differs(&section_type, section->spec, event->record, NULL)) {
        return NOTE_NONE;
    }
    if (!is_named(term, event->section)) {
        return NOTE_OTHER_SECTIONS;
    }
    size_t listed = 0;
    for (const lottery_note_t *note = term->lottery_log.first; note; note = note->next) {
        listed +=
            note->kind == NOTE_SECTION && strcmp(note->seed_hash, term->lottery.seed_hash) == 0;
    }
    return listed < SECTION_NOTES_MAX ? NOTE_SECTION : NOTE_MORE_SECTIONS;
}

static note_kind_t kind_for_student(const term_t *term, const event_t *event)
{
    const student_t *student = term_student(term, event->student);
    if (!student) {
        return NOTE_NEW_STUDENTS;
    }
    if (!field_equal(record_field(&student_type, "groups"), student->spec, event->record)) {
        return NOTE_GROUPS;
    }
    return differs(&student_type, student->spec, event->record, NULL) ? NOTE_RECORDS : NOTE_NONE;
}

static note_kind_t kind_once_contested(const term_t *term, const event_t *event)
{
    switch (event->kind) {
    case EVENT_LOTTERY_SCHEDULED:
        return differs(&lottery_type, term->lottery.spec, event->record, NULL) ? NOTE_SCHEDULE
                                                                               : NOTE_NONE;
    case EVENT_SETTINGS_CHANGED:
        return differs(&settings_type, term->settings, event->record, NULL) ? NOTE_SETTINGS
                                                                            : NOTE_NONE;
    case EVENT_SECTION_CHANGED:
    case EVENT_SECTION_CANCELLED:
        return kind_for_section(term, event);
    case EVENT_STUDENT_CHANGED:
        return kind_for_student(term, event);
    case EVENT_STUDENT_CANCELLED:
    case EVENT_COMPLETED:
    case EVENT_OVERRIDE_GRANTED:
    case EVENT_OVERRIDE_REVOKED:
        return is_by_staff(event) ? NOTE_RECORDS : NOTE_NONE;
    case EVENT_ENROLLED:
    case EVENT_DROPPED:
    case EVENT_WAITLISTED:
    case EVENT_UNWAITLISTED:
        return is_by_staff(event) ? NOTE_SEATS : NOTE_NONE;
    default:
        return NOTE_NONE;
    }
}

static note_kind_t kind_of(const term_t *term, const event_t *event)
{
    const lottery_t *lottery = &term->lottery;
    bool schedules = event->kind == EVENT_LOTTERY_SCHEDULED;
    if (!term_lottery_pending(term)) {
        return schedules ? NOTE_SUCCEEDED : NOTE_NONE;
    }
    if (event->kind == EVENT_LOTTERY_CANCELLED) {
        return NOTE_CANCELLED;
    }
    if (event->kind == EVENT_LOTTERY_DRAWN) {
        return event->time < lottery->spec->closes_at ? NOTE_DRAWN_EARLY : NOTE_NONE;
    }
    if (schedules && strcmp(event->name, lottery->seed_hash) != 0) {
        return NOTE_NEW_SEED;
    }
    return lottery->contested ? kind_once_contested(term, event) : NOTE_NONE;
}

static void write_text(mmpool_buf_t *out, const char *key, const char *text)
{
    json_put_key(out, key);
    json_put_string(out, text);
}

static void write_side(const record_type_t *type, const void *old, const void *new, bool after,
                       mmpool_buf_t *out)
{
    if (old && new) {
        differs(type, after ? new : old, after ? old : new, out);
    } else {
        json_put_key(out, "offered");
        mmpool_buf_puts(out, (after ? new : old) ? "true" : "false");
    }
}

/* Appends the object for how things were, or with `after` for how the event leaves them. */
static void write_state(const term_t *term, const event_t *event, note_kind_t kind, bool after,
                        mmpool_buf_t *out)
{
    const lottery_t *lottery = &term->lottery;
    mmpool_buf_putc(out, '{');
    if (kind == NOTE_NEW_SEED) {
        write_text(out, "seed_hash", after ? event->name : lottery->seed_hash);
    }
    if (kind == NOTE_NEW_SEED || kind == NOTE_SCHEDULE) {
        write_side(&lottery_type, lottery->spec, event->record, after, out);
    } else if (kind == NOTE_SETTINGS) {
        write_side(&settings_type, term->settings, event->record, after, out);
    } else if (kind == NOTE_SECTION) {
        const section_t *section = term_section(term, event->section);
        write_side(&section_type, section ? section->spec : NULL, event->record, after, out);
    } else if (kind == NOTE_DRAWN_EARLY) {
        lottery_spec_t cut_short = *lottery->spec;
        cut_short.closes_at = event->time;
        write_side(&lottery_type, lottery->spec, &cut_short, after, out);
    } else if (kind == NOTE_SUCCEEDED && !after) {
        write_text(out, "seed", lottery->seed);
        if (lottery->value) {
            write_text(out, "value", lottery->value);
        }
    }
    mmpool_buf_append(out, "}", sizeof "}");
}

static lottery_note_t *make_note(term_t *term, const event_t *event, const lottery_note_t *head)
{
    mmpool_t *pool = mmpool_create();
    if (!pool) {
        return NULL;
    }
    mmpool_buf_t text;
    mmpool_buf_init(&text, pool);
    write_state(term, event, head->kind, false, &text);
    size_t after_at = text.length;
    write_state(term, event, head->kind, true, &text);
    size_t size = sizeof *head + text.length;
    lottery_note_t *note = text.failed ? NULL : mmpool_tree_alloc(term->memory, size);
    if (note) {
        *note = *head;
        note->size = size;
        note->after_at = after_at;
        memcpy(note->seed_hash, term->lottery.seed_hash, sizeof note->seed_hash);
        (void)snprintf(note->section, sizeof note->section, "%s",
                       head->kind == NOTE_SECTION ? event->section : "");
        memcpy(note->before, text.data, text.length);
    }
    mmpool_destroy(pool);
    return note;
}

static bool is_pressing(const term_t *term, const event_t *event, note_kind_t kind)
{
    const student_t *student = event->student ? term_student(term, event->student) : NULL;
    if (kind == NOTE_RECORDS || kind == NOTE_SEATS) {
        return (student && student->ballot) || event->kind == EVENT_STUDENT_CANCELLED ||
               (event->section && is_named(term, event->section));
    }
    return kind >= NOTE_SETTINGS && kind != NOTE_OTHER_SECTIONS;
}

int lottery_log_prepare(term_t *term, const event_t *event, noting_t *noting)
{
    const lottery_t *lottery = &term->lottery;
    *noting = (noting_t){0};
    /* The events of a snapshot have no actor, and are not history. */
    note_kind_t kind = event->actor[0] ? kind_of(term, event) : NOTE_NONE;
    if (kind == NOTE_NONE) {
        return 0;
    }
    bool after_closing = term_lottery_pending(term) && term_lottery_closed(term, event->time);
    noting->is_pressing = is_pressing(term, event, kind);
    lottery_note_t *note = kind >= NOTE_MORE_SECTIONS ? term->lottery_log.first : NULL;
    while (note && (note->kind != kind || note->after_closing != after_closing ||
                    strcmp(note->seed_hash, lottery->seed_hash) != 0)) {
        note = note->next;
    }
    noting->is_new = !note;
    noting->note = note ? note
                        : make_note(term, event,
                                    &(lottery_note_t){.kind = kind,
                                                      .time = event->time,
                                                      .ballots = lottery->ballots,
                                                      .after_closing = after_closing});
    return noting->note ? 0 : -1;
}

static void append(lottery_log_t *log, lottery_note_t *note)
{
    note->next = NULL;
    *(log->last ? &log->last->next : &log->first) = note;
    log->last = note;
}

void lottery_log_finish(term_t *term, const event_t *event, noting_t noting, bool applied)
{
    if (!applied) {
        mmpool_tree_free(noting.is_new ? noting.note : NULL);
        return;
    }
    if (noting.is_new) {
        append(&term->lottery_log, noting.note);
    }
    noting.note->count++;
    noting.note->last_time = event->time;
    term->lottery_log.pressing += noting.is_pressing;
}

int lottery_log_copy(term_t *to, const term_t *from)
{
    to->lottery.contested = from->lottery.contested;
    for (const lottery_note_t *note = from->lottery_log.first; note; note = note->next) {
        lottery_note_t *copy = mmpool_tree_alloc(to->memory, note->size);
        if (!copy) {
            return -1;
        }
        append(&to->lottery_log, memcpy(copy, note, note->size));
    }
    return 0;
}

void lottery_note_describe(const lottery_note_t *note, mmpool_buf_t *out)
{
    char time[CALENDAR_TEXT_SIZE];
    calendar_format_instant(note->time, time);
    mmpool_buf_printf(out, "%s %s", time, kinds[note->kind].english);
    if (note->section[0]) {
        mmpool_buf_printf(out, " %s", note->section);
    }
    if (note->kind >= NOTE_MORE_SECTIONS) {
        mmpool_buf_printf(out, " (%" PRId64 ")", note->count);
    }
    mmpool_buf_puts(out, note->after_closing ? " after closing" : "");
    if (strcmp(note->before, "{}") != 0) {
        mmpool_buf_printf(out, " %s", note->before);
    }
    if (strcmp(note->before + note->after_at, "{}") != 0) {
        mmpool_buf_printf(out, " to %s", note->before + note->after_at);
    }
    mmpool_buf_printf(out, "; ballots %zu, hash %s", note->ballots, note->seed_hash);
}
