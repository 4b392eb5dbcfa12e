#include "registry/import/sections_read.h"

#include <string.h>

#include "registry/import/columns/names.h"
#include "registry/import/components.h"
#include "registry/import/meetings_read.h"
#include "registry/import/section_fields.h"
#include "registry/import/tally.h"
#include "registry/model/field.h"

typedef struct {
    import_t *import;
    const sheet_t *sheet;
    index_t by_id;
    section_record_t *previous;
    tally_t continued, differing, exams;
    bool asked_of_sharing;
} gatherer_t;

static void disagree(const gatherer_t *gatherer, const section_record_t *record,
                     const grid_row_t *row, column_role_t role, const char *value)
{
    const sheet_t *sheet = gatherer->sheet;
    sheet_error(sheet, row, role, value,
                scratch_format(sheet->scratch, "differs from row %u, which is also section %s",
                               record->row->number, record->spec.id));
}

static bool lists_name(const char *list, const char *name)
{
    size_t length = strlen(name);
    for (const char *at = list; (at = strstr(at, name)) != NULL; at++) {
        if ((at == list || (at - list >= 2 && at[-2] == ';')) &&
            (at[length] == '\0' || at[length] == ';')) {
            return true;
        }
    }
    return false;
}

static const char *add_instructor(scratch_t *scratch, const char *list, const char *name)
{
    if (cell_is_absent(list) && name[0] != '\0') {
        return name;
    }
    bool known = cell_is_absent(name) || lists_name(list, name) || strlen(list) > 2000;
    return known ? list : scratch_join(scratch, list, "; ", name);
}

/* Fills a section's blanks from a later row. Returns whether a value has to be passed over. */
static bool fill_blanks(const sheet_t *sheet, section_spec_t *spec, const section_spec_t *later)
{
    bool differs = false;
    for (size_t i = 0; i < sheet->standard.count; i++) {
        const field_t *field = sheet->standard.items[i].field;
        column_role_t role = sheet->standard_roles[i];
        if (sheet->standard.items[i].rows != NULL || role == AS_CREDITS || role == AS_INSTRUCTOR ||
            !field_is_set(field, later)) {
            continue;
        }
        if (!field_is_set(field, spec)) {
            field_copy(field, spec, later);
        }
        differs |=
            !role_is(role, ROLE_KEY) && role != AS_CAPACITY && !field_equal(field, spec, later);
    }
    return differs;
}

/* A section's later rows may fill its blanks and add instructors, but not contradict it. */
static void combine(gatherer_t *gatherer, section_record_t *record, const grid_row_t *row,
                    const section_spec_t *later)
{
    const sheet_t *sheet = gatherer->sheet;
    section_spec_t *spec = &record->spec;
    if (fill_blanks(sheet, spec, later)) {
        tally_add(&gatherer->differing, row);
    }
    if (later->course[0] != '\0' && !course_is_same(spec->course, later->course)) {
        disagree(gatherer, record, row, AS_COURSE, later->course);
    }
    if (later->capacity != UNSET && later->capacity != spec->capacity) {
        disagree(gatherer, record, row, AS_CAPACITY, sheet_text(sheet, row, AS_CAPACITY));
    }
    bool has_credits = later->credits > 0 || later->max_credits > 0;
    if (spec->max_credits == UNSET && spec->credits <= 0 &&
        (has_credits || spec->credits == UNSET)) {
        spec->credits = later->credits;
        spec->max_credits = later->max_credits;
        spec->credits_either = later->credits_either;
    } else if (has_credits &&
               (later->credits != spec->credits || later->max_credits != spec->max_credits)) {
        disagree(gatherer, record, row, AS_CREDITS, sheet_text(sheet, row, AS_CREDITS));
    }
    spec->instructor = add_instructor(sheet->scratch, spec->instructor, later->instructor);
}

/* Printed schedules give a section's further meetings in rows with no section or seats, and
 * either no course or, from some systems, the same one. */
static bool continues_previous(const gatherer_t *gatherer, const grid_row_t *row,
                               const section_spec_t *spec)
{
    bool has_meeting = false;
    ROLE_FOREACH (role, ROLE_PER_MEETING) {
        has_meeting |= grid_cell(row, gatherer->sheet->bindings[role].column)[0] != '\0';
    }
    if (gatherer->previous == NULL || !has_meeting ||
        grid_cell(row, gatherer->sheet->bindings[AS_CAPACITY].column)[0] != '\0') {
        return false;
    }
    if (spec->course[0] == '\0') {
        return spec->title[0] == '\0';
    }
    return sheet_is_foreign(gatherer->sheet) && !gatherer->sheet->joins_labels &&
           course_is_same(spec->course, gatherer->previous->spec.course);
}

static void join_to_course(const sheet_t *sheet, section_record_t *record)
{
    section_spec_t *spec = &record->spec;
    record->is_joined = true;
    spec->id = scratch_join(sheet->scratch, spec->course, "-", record->label);
    spec->crosslist = spec->crosslist[0] != '\0' ? spec->crosslist : record->label;
}

/* Whether the row lists the record's class again under another course, and is to be read so. */
static bool is_crosslisted(gatherer_t *gatherer, const section_record_t *record,
                           const grid_row_t *row, const section_spec_t *spec)
{
    const sheet_t *sheet = gatherer->sheet;
    if (spec->course[0] == '\0' || record->spec.course[0] == '\0' ||
        course_is_same(spec->course, record->spec.course)) {
        return false;
    }
    if (!sheet_has(sheet, AS_SHARED_IDS) && !gatherer->asked_of_sharing) {
        gatherer->asked_of_sharing = true;
        report_ask(
            sheet->report,
            "Section %s is %s in row %u and %s in row %u. If that is no mistake, are such rows "
            "cross-listed, and share their seats?",
            record->label, record->spec.course, record->row->number, spec->course, row->number);
        report_offer(sheet->report, "set", "shared_ids=crosslist", NULL);
    }
    return sheet_has(sheet, AS_SHARED_IDS) || sheet_is_foreign(sheet);
}

/* The record that the row belongs to, which may be a new one; NULL after an error. */
static section_record_t *record_for(gatherer_t *gatherer, const grid_row_t *row,
                                    section_spec_t *spec)
{
    import_t *import = gatherer->import;
    const sheet_t *sheet = gatherer->sheet;
    const char *label = sheet_section(sheet, row);
    if (label[0] == '\0' && continues_previous(gatherer, row, spec)) {
        tally_add(&gatherer->continued, row);
        return gatherer->previous;
    }
    if (sheet_check_id(sheet, row, AS_SECTION, label) != 0 ||
        (sheet->joins_labels && spec->course[0] == '\0' &&
         sheet_check_id(sheet, row, AS_COURSE, "") != 0)) {
        return NULL;
    }
    spec->id = sheet->joins_labels ? scratch_join(sheet->scratch, spec->course, "-", label) : label;
    section_record_t *fresh = &import->sections[import->count];
    section_record_t *record = import_intern(import, &gatherer->by_id, spec->id, fresh);
    bool shares = record != fresh && is_crosslisted(gatherer, record, row, spec);
    if (shares) {
        join_to_course(sheet, record);
        const char *id = scratch_join(sheet->scratch, spec->course, "-", label);
        record = import_intern(import, &gatherer->by_id, id, fresh);
    }
    if (record == fresh) {
        *fresh = (section_record_t){.spec = *spec, .row = row, .label = label, .wanted = true};
        if (shares) {
            join_to_course(sheet, fresh);
        }
        import->count++;
    }
    return record;
}

void sections_read(import_t *import)
{
    const sheet_t *sheet = &import->sheet;
    gatherer_t gatherer = {.import = import, .sheet = sheet};
    import->sections = scratch_array(sheet->scratch, sheet->row_count, sizeof(*import->sections));
    for (size_t i = 0; i < sheet->row_count && !sheet->scratch->exhausted; i++) {
        const grid_row_t *row = &sheet->rows[i];
        size_t errors = import->report.error_count;
        section_spec_t spec;
        section_record_t unnamed = {0};
        import_progress(import, "reading", i, sheet->row_count);
        bool failed = section_read_row(sheet, row, &spec) != 0;
        section_record_t *record = record_for(&gatherer, row, &spec);
        gatherer.previous = record;
        record = record != NULL ? record : &unnamed;
        if (record != &unnamed && record->row != row) {
            combine(&gatherer, record, row, &spec);
        }
        failed |= section_read_meetings(sheet, row, record) != 0;
        if (record->lost_exam) {
            tally_add(&gatherer.exams, row);
            record->lost_exam = false;
        }
        record->wanted &= !failed && import->report.error_count == errors;
    }
    index_clear(&gatherer.by_id);
    tally_warn(&gatherer.continued, sheet->report,
               "a row with no section is taken as another meeting of the section above it");
    tally_warn(&gatherer.exams, sheet->report,
               "an exam with no date of its own is not a weekly meeting, and is left out");
    tally_warn(&gatherer.differing, sheet->report,
               "a section's rows differ in a text that it has only one of, and the first is kept");
    components_settle(import);
}
