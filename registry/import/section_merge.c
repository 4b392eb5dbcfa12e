#include "registry/import/section_merge.h"

#include <string.h>

#include "registry/rules/registrar.h"

/* Which parts of a meeting the sheet has a say in. */
typedef struct {
    bool days, start, end, start_date, end_date, weeks, room;
} coverage_t;

static coverage_t coverage_of(const sheet_t *sheet)
{
    bool packed = sheet_has(sheet, AS_MEETINGS);
    bool times = packed || sheet_has(sheet, AS_TIME) || sheet_has(sheet, AS_PERIODS);
    coverage_t has = {
        .days = packed || sheet_has(sheet, AS_DAYS) || sheet_has(sheet, AS_DATE),
        .start = times || sheet_has(sheet, AS_START),
        .end = times || sheet_has(sheet, AS_END),
        .start_date = sheet_has(sheet, AS_DATES) || sheet_has(sheet, AS_START_DATE),
        .end_date = sheet_has(sheet, AS_DATES) || sheet_has(sheet, AS_END_DATE),
        .weeks = sheet_has(sheet, AS_WEEKS),
        .room = sheet_has(sheet, AS_ROOM) || sheet_has(sheet, AS_BUILDING),
    };
    for (int day = 0; day < 7; day++) {
        has.days |= sheet_has(sheet, weekday_roles[day]);
    }
    return has;
}

/* A value that came without a column of its own, from a whole meeting in one cell, counts too. */
static meeting_t overlay(const coverage_t *has, const meeting_t *read, const meeting_t *old)
{
    bool has_end = has->end || read->end != UNSET || (has->start && read->start == UNSET);
    return (meeting_t){
        .days = has->days ? read->days : old->days,
        .start = has->start ? read->start : old->start,
        .end = has_end ? read->end : old->end,
        .start_date = has->start_date || read->start_date != 0 ? read->start_date : old->start_date,
        .end_date = has->end_date || read->end_date != 0 ? read->end_date : old->end_date,
        .weeks = has->weeks || read->weeks != 0 ? read->weeks : old->weeks,
        .room = has->room || read->room[0] != '\0' ? read->room : old->room,
    };
}

static bool is_blank(const meeting_t *meeting)
{
    const char *room = meeting->room != NULL ? meeting->room : "";
    bool nowhere = cell_is_absent(room) && strcasecmp(room, "online") != 0;
    return meeting->days == 0 && meeting->start == UNSET && meeting->end == UNSET &&
           meeting->start_date == 0 && meeting->end_date == 0 && meeting->weeks == 0 && nowhere;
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
        if (same == kept && !(drop_blanks && is_blank(&meetings[i]))) {
            meetings[kept++] = meetings[i];
        }
    }
    return kept;
}

static int merge_meetings(const sheet_t *sheet, section_record_t *record, const section_spec_t *old)
{
    static const meeting_t none = {.start = UNSET, .end = UNSET, .room = ""};
    coverage_t has = coverage_of(sheet);
    bool timing = has.days || has.start || has.end;
    size_t read = record->meeting_count;
    size_t stored = old->meeting_count;
    if (read != stored) {
        read = drop_repeats(record->meetings, read, false);
    }
    size_t count = read == 1 && !timing && stored > 1 ? stored : read;
    if (count != stored && stored > 1 && !(has.days && has.start)) {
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
        const meeting_t *before = stored == 0 ? &none : &old->meetings[i < stored ? i : stored - 1];
        meetings[i] = overlay(&has, &record->meetings[i < read ? i : 0], before);
        if ((meetings[i].start == UNSET) != (meetings[i].end == UNSET)) {
            return sheet_error(sheet, record->row, meetings[i].end == UNSET ? AS_END : AS_START, "",
                               "is blank, but a meeting needs both a start and an end");
        }
    }
    record->spec.meetings = meetings;
    record->spec.meeting_count = drop_repeats(meetings, count, true);
    return 0;
}

static void merge_credits(const sheet_t *sheet, section_spec_t *spec, const section_spec_t *old)
{
    if (sheet_has(sheet, AS_CREDITS) || sheet_has(sheet, AS_MIN_CREDITS)) {
        return;
    }
    spec->credits = old->credits;
    if (!sheet_has(sheet, AS_MAX_CREDITS)) {
        spec->max_credits = old->max_credits;
        spec->credits_either = old->credits_either;
    } else if (spec->max_credits == spec->credits) {
        spec->max_credits = UNSET;
    }
}

int section_merge(const sheet_t *sheet, section_record_t *record, const section_spec_t *old)
{
    section_spec_t *spec = &record->spec;
    const struct {
        bool in_sheet;
        const char **text;
        const char *stored;
    } texts[] = {
        {spec->course[0] != '\0', &spec->course, old->course},
        {sheet_has(sheet, AS_TITLE) || sheet->title_in_course, &spec->title, old->title},
        {sheet_has(sheet, AS_INSTRUCTOR) || sheet_has(sheet, AS_FAMILY_NAME), &spec->instructor,
         old->instructor},
        {sheet_has(sheet, AS_DESCRIPTION), &spec->description, old->description},
        {sheet_has(sheet, AS_COMPONENT), &spec->component, old->component},
        {sheet_has(sheet, AS_PREREQUISITES), &spec->prerequisites, old->prerequisites},
        {sheet_has(sheet, AS_COREQUISITES), &spec->corequisites, old->corequisites},
        {sheet_has(sheet, AS_CROSSLIST), &spec->crosslist, old->crosslist},
    };
    for (size_t i = 0; i < sizeof(texts) / sizeof(texts[0]); i++) {
        *texts[i].text = texts[i].in_sheet ? *texts[i].text : texts[i].stored;
    }
    spec->capacity = spec->capacity != UNSET ? spec->capacity : old->capacity;
    merge_credits(sheet, spec, old);
    if (!sheet_has(sheet, AS_RESERVED)) {
        spec->reservations = old->reservations;
        spec->reservation_count = old->reservation_count;
    }
    if (merge_meetings(sheet, record, old) != 0) {
        return -1;
    }
    const char *fault = section_fault(spec);
    return fault == NULL
               ? 0
               : report_error(sheet->report, record->row->number, NULL, NULL, "%s", fault);
}
