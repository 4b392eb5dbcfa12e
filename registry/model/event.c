#include "registry/model/event.h"

#include <string.h>

#include "registry/model/staff.h"

enum {
    STUDENT = 1,
    SECTION = 2,
    NAME = 4,
    TEXT = 8,
    SECRET = 16,
    JUDGED = 32
};

static const struct {
    const char *name;
    int format; /* that introduced it */
    unsigned needs;
    const record_type_t *record;
} kinds[EVENT_KIND_COUNT] = {
    [EVENT_ENROLLED] = {"enrolled", 1, STUDENT | SECTION, NULL},
    [EVENT_DROPPED] = {"dropped", 1, STUDENT | SECTION, NULL},
    [EVENT_WAITLISTED] = {"waitlisted", 1, STUDENT | SECTION, &change_type},
    [EVENT_UNWAITLISTED] = {"unwaitlisted", 1, STUDENT | SECTION, NULL},
    [EVENT_CART_SAVED] = {"cart_saved", 1, STUDENT, &change_type},
    [EVENT_NOTICE] = {"notice", 1, STUDENT | NAME | TEXT, NULL},
    [EVENT_NOTICES_READ] = {"notices_read", 1, STUDENT, NULL},
    [EVENT_SIGNED_OUT] = {"signed_out", 1, STUDENT, NULL},
    [EVENT_CODE_ISSUED] = {"code_issued", 1, STUDENT | TEXT | SECRET, NULL},
    [EVENT_COMPLETED] = {"completed", 1, STUDENT | NAME | JUDGED, NULL},
    [EVENT_OVERRIDE_GRANTED] = {"override_granted", 1, STUDENT | SECTION | NAME | TEXT, NULL},
    [EVENT_OVERRIDE_REVOKED] = {"override_revoked", 1, STUDENT | SECTION | NAME, NULL},
    [EVENT_STUDENT_CHANGED] = {"student_changed", 1, STUDENT, &student_type},
    [EVENT_STUDENT_CANCELLED] = {"student_cancelled", 1, STUDENT, NULL},
    [EVENT_SECTION_CHANGED] = {"section_changed", 1, SECTION, &section_type},
    [EVENT_SECTION_CANCELLED] = {"section_cancelled", 1, SECTION, NULL},
    [EVENT_TERM_CREATED] = {"term_created", 1, NAME, NULL},
    [EVENT_SETTINGS_CHANGED] = {"settings_changed", 1, 0, &settings_type},
    [EVENT_REGISTRAR_ADDED] = {"registrar_added", 1, NAME | TEXT | SECRET, NULL},
    [EVENT_REGISTRAR_REVOKED] = {"registrar_revoked", 1, NAME, NULL},
    [EVENT_LOTTERY_SCHEDULED] = {"lottery_scheduled", 1, NAME, &lottery_type},
    [EVENT_LOTTERY_CANCELLED] = {"lottery_cancelled", 1, 0, NULL},
    [EVENT_BALLOT_CAST] = {"ballot_cast", 1, STUDENT, &ballot_type},
    [EVENT_LOTTERY_DRAWN] = {"lottery_drawn", 1, TEXT, NULL},
    [EVENT_STAFF_ADDED] = {"staff_added", 2, NAME, &staff_type},
    [EVENT_STAFF_TOKEN_ISSUED] = {"staff_token_issued", 2, NAME | TEXT | SECRET, NULL},
    [EVENT_STAFF_SIGNED_OUT] = {"staff_signed_out", 2, NAME, NULL},
    [EVENT_KEY_REPLACED] = {"key_replaced", 2, TEXT | SECRET, NULL},
    [EVENT_WITHDRAWN] = {"withdrawn", 2, STUDENT | SECTION, NULL},
    [EVENT_CONSENT_ASKED] = {"consent_asked", 2, STUDENT | SECTION, NULL},
    [EVENT_CONSENT_DECLINED] = {"consent_declined", 2, STUDENT | SECTION, NULL},
    [EVENT_CONSENT_CLOSED] = {"consent_closed", 2, STUDENT | SECTION, NULL},
    [EVENT_MAIL_STARTED] = {"mail_started", 2, 0, NULL},
    [EVENT_MAIL_STOPPED] = {"mail_stopped", 2, 0, NULL},
    [EVENT_MAIL_QUEUED] = {"mail_queued", 2, STUDENT | NAME, NULL},
    [EVENT_MAIL_TAKEN] = {"mail_taken", 2, 0, NULL},
    [EVENT_MAIL_DEFERRED] = {"mail_deferred", 2, 0, NULL},
    [EVENT_MAIL_SENT] = {"mail_sent", 2, STUDENT, NULL},
    [EVENT_MAIL_FAILED] = {"mail_failed", 2, STUDENT, NULL},
    [EVENT_STUDENT_ERASED] = {"student_erased", 2, STUDENT, NULL},
    [EVENT_LOTTERY_CLOSED] = {"lottery_closed", 2, TEXT | SECRET, NULL},
    [EVENT_LOTTERY_ORDERED] = {"lottery_ordered", 2, NAME, NULL},
    [EVENT_LOTTERY_RECEIPT] = {"lottery_receipt", 2, STUDENT | NAME, NULL},
};

const char *event_kind_name(event_kind_t kind)
{
    return kinds[kind].name;
}

event_kind_t event_kind_named(const char *name)
{
    event_kind_t kind = 0;
    while (kind < EVENT_KIND_COUNT && strcmp(kinds[kind].name, name) != 0) {
        kind++;
    }
    return kind;
}

int event_kind_format(event_kind_t kind)
{
    return kinds[kind].format;
}

const record_type_t *event_record_type(event_kind_t kind)
{
    return kinds[kind].record;
}

bool event_is_secret(event_kind_t kind)
{
    return kinds[kind].needs & SECRET;
}

bool event_has_free_text(event_kind_t kind)
{
    return !(kinds[kind].needs & (SECRET | JUDGED));
}

bool event_is_whole(const event_t *event)
{
    if (event->kind >= EVENT_KIND_COUNT || !event->actor) {
        return false;
    }
    unsigned has = SECRET | JUDGED | (event->student ? STUDENT : 0) |
                   (event->section ? SECTION : 0) | (event->name ? NAME : 0) |
                   (event->text ? TEXT : 0);
    return (kinds[event->kind].needs & ~has) == 0 && !kinds[event->kind].record == !event->record;
}

int event_encode(const event_t *event, mmpool_t *pool, const char **detail)
{
    if (!event->record) {
        *detail = event->text;
        return 0;
    }
    mmpool_buf_t out;
    mmpool_buf_init(&out, pool);
    mmpool_buf_putc(&out, '{');
    record_write_members(kinds[event->kind].record, event->record, false, &out);
    mmpool_buf_putc(&out, '}');
    *detail = mmpool_buf_string(&out);
    return *detail ? 0 : -1;
}

static parse_status_t decode_record(event_t *event, const char *detail, mmpool_t *pool)
{
    const record_type_t *type = kinds[event->kind].record;
    json_t *object;
    const char *error;
    parse_status_t status = json_parse(pool, detail, strlen(detail), &object, &error);
    if (status != PARSE_OK) {
        return status;
    }
    void *record = mmpool_alloc_aligned(pool, type->size, _Alignof(int64_t));
    if (!record) {
        return PARSE_NO_MEMORY;
    }
    record_blank(type, record);
    event->record = record;
    return record_read(type, record, object, "UTC", pool, &error);
}

parse_status_t event_decode(event_t *event, const char *detail, mmpool_t *pool)
{
    parse_status_t status = PARSE_OK;
    event->text = NULL;
    event->record = NULL;
    if (detail && event->kind < EVENT_KIND_COUNT && kinds[event->kind].record) {
        status = decode_record(event, detail, pool);
    } else {
        event->text = detail;
    }
    return status == PARSE_OK && !event_is_whole(event) ? PARSE_INVALID : status;
}

size_t event_text_size(const event_t *event)
{
    const char *texts[] = {event->actor, event->student, event->section, event->name, event->text};
    size_t size = 0;
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        size += texts[i] ? strlen(texts[i]) + 1 : 0;
    }
    return size;
}

void event_pack(event_t *copy, const event_t *event, char *memory)
{
    *copy = *event;
    copy->next = NULL;
    const char **texts[] = {&copy->actor, &copy->student, &copy->section, &copy->name, &copy->text};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        if (*texts[i]) {
            char *end = stpcpy(memory, *texts[i]) + 1;
            *texts[i] = memory;
            memory = end;
        }
    }
}

event_t *event_copy(const event_t *event, mmpool_t *pool)
{
    event_t *copy =
        mmpool_alloc_aligned(pool, sizeof *copy + event_text_size(event), _Alignof(event_t));
    if (!copy) {
        return NULL;
    }
    event_pack(copy, event, (char *)(copy + 1));
    if (event->record) {
        copy->record = record_copy(kinds[event->kind].record, event->record, pool);
    }
    return copy->record || !event->record ? copy : NULL;
}
