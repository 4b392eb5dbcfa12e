#include "registry/import/section_merge.h"

#include <string.h>

#include "registry/import/requisites/derive.h"
#include "registry/model/field.h"
#include "registry/rules/registrar.h"

/* Whether the sheet has a say in a field, by its own column or by another that holds it. */
static bool covers(const sheet_t *sheet, column_role_t role)
{
    static const column_role_t holders[][2] = {
        {AS_DAYS, AS_MEETINGS},    {AS_DAYS, AS_DATE},       {AS_START, AS_MEETINGS},
        {AS_START, AS_TIME},       {AS_START, AS_PERIODS},   {AS_END, AS_MEETINGS},
        {AS_END, AS_TIME},         {AS_END, AS_PERIODS},     {AS_START_DATE, AS_DATES},
        {AS_END_DATE, AS_DATES},   {AS_ROOM, AS_BUILDING},   {AS_INSTRUCTOR, AS_FAMILY_NAME},
        {AS_WEEKS, AS_FIRST_WEEK}, {AS_WEEKS, AS_LAST_WEEK}, {AS_WEEKS, AS_WEEK_STEP},
    };
    bool found = sheet_has(sheet, role) || (role == AS_TITLE && sheet->title_in_course);
    for (size_t i = 0; i < sizeof(holders) / sizeof(holders[0]) && !found; i++) {
        found = holders[i][0] == role && sheet_has(sheet, holders[i][1]);
    }
    return found || (role == AS_DAYS && sheet_has_weekdays(sheet)) ||
           ((role == AS_START || role == AS_END) && sheet->days_hold_times);
}

/* Lays `read` over `meeting`. A value that came without a column of its own, from a whole meeting
 * in one cell, counts too. */
static void overlay(const sheet_t *sheet, const meeting_t *read, meeting_t *meeting)
{
    for (size_t i = 0; i < sheet->standard.count; i++) {
        const standard_column_t *column = &sheet->standard.items[i];
        if (column->rows != NULL &&
            (field_is_set(column->field, read) || covers(sheet, sheet->standard_roles[i]))) {
            field_copy(column->field, meeting, read);
        }
    }
    if (read->start == UNSET && covers(sheet, AS_START)) {
        meeting->end = read->end;
    }
}

static bool is_blank(meeting_t meeting)
{
    const char *room = meeting.room != NULL ? meeting.room : "";
    meeting.room = cell_is_absent(room) && strcasecmp(room, "online") != 0 ? "" : room;
    const field_t *field = meeting_type.fields;
    while (field->name != NULL && !field_is_set(field, &meeting)) {
        field++;
    }
    return field->name == NULL;
}

/* Files repeat a meeting for each of its instructors. Returns how many are left. */
static size_t drop_repeats(meeting_t *meetings, size_t count, bool drop_blanks)
{
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        size_t same = 0;
        while (same < kept && !record_equal(&meeting_type, &meetings[same], &meetings[i])) {
            same++;
        }
        if (same == kept && !(drop_blanks && is_blank(meetings[i]))) {
            meetings[kept++] = meetings[i];
        }
    }
    return kept;
}

static int merge_meetings(const sheet_t *sheet, section_record_t *record, const section_spec_t *old)
{
    bool has_days = covers(sheet, AS_DAYS);
    bool has_start = covers(sheet, AS_START);
    bool timing = has_days || has_start || covers(sheet, AS_END);
    size_t read = record->meeting_count;
    size_t stored = old->meeting_count;
    if (read != stored) {
        read = drop_repeats(record->meetings, read, false);
    }
    size_t count = read == 1 && !timing && stored > 1 ? stored : read;
    if (count != stored && stored > 1 && !(has_days && has_start)) {
        return sheet_error(sheet, record->row, AS_SECTION, record->spec.id,
                           scratch_format(sheet->scratch,
                                          "has %zu meetings; give each of them, or "
                                          "replace them with days, start and end",
                                          stored));
    }
    meeting_t *meetings = scratch_array(sheet->scratch, count, sizeof(*meetings));
    if (meetings == NULL) {
        return -1;
    }
    for (size_t i = 0; i < count; i++) {
        if (stored == 0) {
            record_blank(&meeting_type, &meetings[i]);
        } else {
            meetings[i] = old->meetings[i < stored ? i : stored - 1];
        }
        overlay(sheet, &record->meetings[i < read ? i : 0], &meetings[i]);
        if ((meetings[i].start == UNSET) != (meetings[i].end == UNSET)) {
            return sheet_error(sheet, record->row, meetings[i].end == UNSET ? AS_END : AS_START, "",
                               "is blank, but a meeting needs both a start and an end");
        }
    }
    record->spec.meetings = meetings;
    record->spec.meeting_count = drop_repeats(meetings, count, true);
    return 0;
}

static void merge_credits(const sheet_t *sheet, const section_spec_t *read, section_spec_t *spec)
{
    bool has_least = sheet_has(sheet, AS_CREDITS) || sheet_has(sheet, AS_MIN_CREDITS);
    if (has_least) {
        spec->credits = read->credits;
    }
    if (has_least || sheet_has(sheet, AS_MAX_CREDITS)) {
        bool is_range = has_least || read->max_credits != spec->credits;
        spec->max_credits = is_range ? read->max_credits : UNSET;
        spec->credits_either = read->credits_either;
    }
}

/* A blank cell cannot clear a required field. A component or a cross-list may have been worked out
 * from several rows, with no column of its own. */
static bool replaces(const sheet_t *sheet, column_role_t role, bool is_set)
{
    if (role_is_required(role, sheet->table)) {
        return is_set;
    }
    return covers(sheet, role) || (is_set && (role == AS_COMPONENT || role == AS_CROSSLIST));
}

int section_merge(const sheet_t *sheet, section_record_t *record, const section_spec_t *old)
{
    const section_spec_t read = record->spec;
    section_spec_t *spec = &record->spec;
    *spec = *old;
    for (size_t i = 0; i < sheet->standard.count; i++) {
        const standard_column_t *column = &sheet->standard.items[i];
        column_role_t role = sheet->standard_roles[i];
        if (role == AS_CREDITS) {
            merge_credits(sheet, &read, spec);
        } else if (column->rows == NULL &&
                   replaces(sheet, role, field_is_set(column->field, &read))) {
            field_copy(column->field, spec, &read);
        }
    }
    if (merge_meetings(sheet, record, old) != 0) {
        return -1;
    }
    requisites_derive(sheet->scratch, spec, old);
    const char *fault = section_fault(spec);
    return fault == NULL
               ? 0
               : report_error(sheet->report, record->row->number, NULL, NULL, "%s", fault);
}
