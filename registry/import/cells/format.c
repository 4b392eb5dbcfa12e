#include "registry/import/cells/format.h"

#include <stdlib.h>
#include <string.h>

#include "registry/model/calendar.h"
#include "registry/model/field.h"

const char *format_hundredths(scratch_t *scratch, int32_t hundredths)
{
    if (hundredths == UNSET) {
        return "";
    }
    if (hundredths % 100 == 0) {
        return scratch_format(scratch, "%d", hundredths / 100);
    }
    bool tenths = hundredths % 10 == 0;
    return scratch_format(scratch, "%d.%0*d", hundredths / 100, tenths ? 1 : 2,
                          hundredths % 100 / (tenths ? 10 : 1));
}

const char *format_instant(scratch_t *scratch, const char *zone, int64_t instant)
{
    char text[CALENDAR_TEXT_SIZE];
    if (instant == 0) {
        return "";
    }
    int offset = calendar_offset(zone, instant) / 60;
    calendar_format_instant(instant + (int64_t)offset * 60000, text);
    if (offset == 0) {
        return scratch_copy(scratch, text, strlen(text));
    }
    return scratch_format(scratch, "%.*s%c%02d:%02d", (int)strlen(text) - 1, text,
                          offset < 0 ? '-' : '+', abs(offset) / 60, abs(offset) % 60);
}

static const char *format_days(scratch_t *scratch, int32_t days)
{
    static const char *const letters[] = {"M", "T", "W", "R", "F", "Sa", "Su"};
    char text[sizeof("MTWRFSaSu")];
    char *end = text;
    for (int day = 0; day < 7; day++) {
        end = stpcpy(end, (days & 1 << day) != 0 ? letters[day] : "");
    }
    return scratch_copy(scratch, text, (size_t)(end - text));
}

static const char *format_weeks(scratch_t *scratch, uint64_t weeks)
{
    const char *text = "";
    if (weeks == WEEKS_ODD || weeks == WEEKS_EVEN) {
        return weeks == WEEKS_ODD ? "odd" : "even";
    }
    for (int first = 0; first < 64; first++) {
        int last = first;
        if ((weeks >> first & 1) == 0) {
            continue;
        }
        while (last < 63 && (weeks >> (last + 1) & 1) != 0) {
            last++;
        }
        const char *run = last > first ? scratch_format(scratch, "%d to %d", first + 1, last + 1)
                                       : scratch_format(scratch, "%d", first + 1);
        text = scratch_join(scratch, text, ", ", run);
        first = last;
    }
    return text;
}

const char *format_credits(scratch_t *scratch, const section_spec_t *spec)
{
    if (spec->max_credits == UNSET) {
        return format_hundredths(scratch, spec->credits);
    }
    return scratch_format(scratch, "%s %s %s",
                          spec->credits == UNSET ? "0" : format_hundredths(scratch, spec->credits),
                          spec->credits_either ? "or" : "to",
                          format_hundredths(scratch, spec->max_credits));
}

static const char *format_reserved(scratch_t *scratch, const char *zone, const section_spec_t *spec)
{
    const char *text = "";
    for (size_t i = 0; i < spec->reservation_count; i++) {
        const reservation_t *reservation = &spec->reservations[i];
        const char *seats =
            scratch_format(scratch, "%s:%d", reservation->group, reservation->seats);
        const char *until = format_instant(scratch, zone, reservation->until);
        text = scratch_join(scratch, text, "; ", scratch_join(scratch, seats, " until ", until));
    }
    return text;
}

const char *format_meeting(scratch_t *scratch, const meeting_t *meeting)
{
    char start[CALENDAR_TEXT_SIZE];
    char end[CALENDAR_TEXT_SIZE];
    return scratch_format(scratch, "%s %s-%s", format_days(scratch, meeting->days),
                          calendar_format_time(meeting->start, start),
                          calendar_format_time(meeting->end, end));
}

static bool has_comma(const char *text)
{
    return strchr(text, ',') != NULL || strstr(text, "，") != NULL || strstr(text, "、") != NULL;
}

static const char *format_member(scratch_t *scratch, const char *text, bool of_several)
{
    size_t length = strlen(text);
    bool is_safe = strpbrk(text, ";\n") == NULL && strstr(text, "；") == NULL &&
                   !(of_several && (has_comma(text) || strchr(text, '=') != NULL));
    if (length == 0 || (is_safe && text[0] != '"' && text[0] != ' ' && text[length - 1] != ' ')) {
        return text;
    }
    char *doubled = scratch_array(scratch, length + 1, 2);
    for (char *end = doubled; end != NULL && *text != '\0'; text++) {
        end = *text == '"' ? mempcpy(end, "\"\"", 2) : mempcpy(end, text, 1);
    }
    return doubled != NULL ? scratch_format(scratch, "\"%s\"", doubled) : "";
}

static const char *format_list(scratch_t *scratch, const char *zone, const record_type_t *type,
                               field_list_t list)
{
    bool is_plain = type->fields[1].name == NULL;
    mmpool_buf_t text;
    mmpool_buf_init(&text, scratch->pool);
    for (size_t i = 0; i < list.count; i++) {
        mmpool_buf_puts(&text, i == 0 ? "" : is_plain ? ";" : "; ");
        for (const field_t *field = type->fields; field->name; field++) {
            const char *value = format_field(scratch, zone, field, list.items + i * type->size);
            if (field != type->fields && value[0] != '\0') {
                mmpool_buf_printf(&text, ", %s=", field->name);
            }
            mmpool_buf_puts(&text, format_member(scratch, value, !is_plain));
        }
    }
    const char *whole = mmpool_buf_string(&text);
    scratch->exhausted |= whole == NULL;
    whole = whole != NULL ? whole : "";
    /* Without a semicolon, a comma would divide the one name. */
    bool bare = is_plain && list.count == 1 && (has_comma(whole) || strchr(whole, '|') != NULL);
    return bare ? scratch_format(scratch, "%s;", whole) : whole;
}

static const char *format_scalar(scratch_t *scratch, const char *zone, field_kind_t kind,
                                 int64_t value)
{
    char text[CALENDAR_TEXT_SIZE];
    switch (kind) {
    case FIELD_FLAG:
        return "yes";
    case FIELD_CREDITS:
        return format_hundredths(scratch, (int32_t)value);
    case FIELD_TIME:
        return scratch_format(scratch, "%s", calendar_format_time((int32_t)value, text));
    case FIELD_DATE:
        return scratch_format(scratch, "%s", calendar_format_date((int32_t)value, text));
    case FIELD_DAYS:
        return format_days(scratch, (int32_t)value);
    case FIELD_WEEKS:
        return format_weeks(scratch, (uint64_t)value);
    case FIELD_INSTANT:
        return format_instant(scratch, zone, value);
    default:
        return scratch_format(scratch, "%d", (int)value);
    }
}

const char *format_field(scratch_t *scratch, const char *zone, const field_t *field,
                         const void *record)
{
    if (!field_is_set(field, record)) {
        return "";
    }
    if (field->kind == FIELD_TEXT) {
        return field_text(field, record);
    }
    if (field->kind != FIELD_LIST) {
        return format_scalar(scratch, zone, field->kind, field_scalar(field, record));
    }
    return field->element == &reservation_type
               ? format_reserved(scratch, zone, record)
               : format_list(scratch, zone, field->element, field_list(field, record));
}
