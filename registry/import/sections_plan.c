#include "registry/import/sections_plan.h"

#include <string.h>

#include "registry/import/cells/format.h"
#include "registry/import/columns/ask.h"
#include "registry/import/columns/fits.h"
#include "registry/import/columns/names.h"
#include "registry/import/fields.h"
#include "registry/import/ids.h"
#include "registry/import/section_merge.h"
#include "registry/import/tally.h"
#include "registry/model/text.h"
#include "registry/rules/meetings.h"
#include "registry/rules/registrar.h"

typedef struct {
    import_t *import;
    sheet_t *sheet;
    const term_t *term;
    bool asked[ROLE_COUNT];
    tally_t closed, overfull, dayless, joined;
} planner_t;

/* Whether `id` is some spelling of the course with this key, a dash, and the label. */
static bool is_joined(const char *id, const char *course_key, const char *label)
{
    char key[TEXT_ID_MAX + 1];
    if (strlen(id) < strlen(label) + 2) {
        return false;
    }
    size_t length = strlen(id) - strlen(label) - 1;
    if (id[length] != '-' || strcmp(id + length + 1, label) != 0) {
        return false;
    }
    text_course_key(id, length, key);
    return strcmp(key, course_key) == 0;
}

const section_t *section_find(const term_t *term, const char *id, const char *course)
{
    char key[TEXT_ID_MAX + 1];
    const section_t *named = term_section(term, id);
    if (course[0] == '\0' || (named != NULL && course_is_same(named->spec->course, course))) {
        return named;
    }
    text_course_key(course, strnlen(course, TEXT_ID_MAX), key);
    const course_t *found = index_find(&term->courses, key);
    for (const section_t *section = found != NULL ? found->sections : NULL; section != NULL;
         section = section->next_of_course) {
        if (is_joined(section->id, key, id)) {
            return section;
        }
    }
    return named;
}

const char *section_near(import_t *import, const term_t *term, const char *id, const char *course)
{
    const char *joined = scratch_join(&import->report.scratch, course, "-", id);
    if (course[0] != '\0' && ids_near(import, &term->sections, AS_SECTION, joined) != NULL) {
        return joined;
    }
    const char *near = ids_near(import, &term->sections, AS_SECTION, id);
    const section_t *section = near != NULL ? index_find(&term->sections, near) : NULL;
    /* Another course's `1` is no relation of this one's `01`. */
    bool unrelated = section != NULL && course[0] != '\0' && fits_label(id) &&
                     !course_is_same(section->spec->course, course);
    return section != NULL && !unrelated ? id : NULL;
}

/*
 * One department's file may use a label only once, while the term shows it to be a label: it is
 * stored joined to this course, or it names a section of another.
 */
static const section_t *find_stored(planner_t *planner, section_record_t *record)
{
    section_spec_t *spec = &record->spec;
    const section_t *stored = section_find(planner->term, record->label, spec->course);
    bool of_course = stored != NULL && course_is_same(stored->spec->course, spec->course);
    if (planner->sheet->joins_labels || record->is_joined) {
        stored = of_course ? stored : term_section(planner->term, spec->id);
    } else if (stored != NULL && !of_course && spec->course[0] != '\0' && fits_label(spec->id)) {
        spec->id = scratch_join(planner->sheet->scratch, spec->course, "-", spec->id);
        tally_add(&planner->joined, record->row);
        stored = term_section(planner->term, spec->id);
    }
    const char *near =
        stored == NULL && planner->term->sections.count > 0
            ? section_near(planner->import, planner->term, record->label, spec->course)
            : NULL;
    /* An id that has been joined to its course is not related to the bare one. */
    if (near != NULL && (near != record->label || spec->id == record->label)) {
        spec->id =
            ids_settle(planner->import, &planner->term->sections, record->row, AS_SECTION, near);
        record->left_out =
            ids_stays_cancelled(planner->import, planner->term, AS_SECTION, spec->id);
        stored = term_section(planner->term, spec->id);
    }
    spec->id = stored != NULL ? stored->id : spec->id;
    return stored;
}

static int require(planner_t *planner, const section_record_t *record, column_role_t role,
                   bool in_sheet)
{
    if (in_sheet) {
        const char *remedy = role == AS_CAPACITY ? " (--map capacity=HEADER with --set "
                                                   "capacity=NUMBER fills blank cells)"
                                                 : "";
        sheet_error(planner->sheet, record->row, role, "",
                    scratch_format(planner->sheet->scratch,
                                   "is blank, but a new section needs its %s%s", roles[role].name,
                                   remedy));
    } else if (!planner->asked[role]) {
        planner->asked[role] = true;
        sheet_ask_for(planner->sheet, role);
    }
    return -1;
}

static int complete_new(planner_t *planner, section_record_t *record)
{
    const sheet_t *sheet = planner->sheet;
    size_t column = sheet->bindings[AS_CAPACITY].column;
    int status = 0;
    if (record->spec.course[0] == '\0') {
        status = require(planner, record, AS_COURSE,
                         sheet_has(sheet, AS_COURSE) || sheet->course_in_section ||
                             (sheet_has(sheet, AS_SUBJECT) && sheet_has(sheet, AS_NUMBER)));
    }
    /* Other systems leave the capacity blank for independent study and the like. */
    if (record->spec.capacity == UNSET && column != NO_COLUMN &&
        sheet->ranks[column][AS_CAPACITY] != RANK_EXACT) {
        record->spec.capacity = 0;
        tally_add(&planner->closed, record->row);
    } else if (record->spec.capacity == UNSET) {
        status = require(planner, record, AS_CAPACITY, column != NO_COLUMN);
    }
    return status;
}

static const char *describe_new(const sheet_t *sheet, const section_spec_t *spec)
{
    scratch_t *scratch = sheet->scratch;
    const char *credits = format_credits(scratch, spec);
    const char *text = scratch_format(
        scratch, "%s, %d seats%s%s%s",
        scratch_join(scratch, spec->course, " ", report_excerpt(sheet->report, spec->title)),
        spec->capacity, credits[0] != '\0' ? ", " : "", credits,
        credits[0] != '\0' ? " credits" : "");
    for (size_t i = 0; i < spec->meeting_count && i < 4; i++) {
        const meeting_t *meeting = &spec->meetings[i];
        if (meeting_is_timed(meeting)) {
            text = scratch_join(scratch, text, ", ", format_meeting(scratch, meeting));
        }
    }
    return text;
}

static void report_section(const sheet_t *sheet, const section_spec_t *spec,
                           const section_t *stored)
{
    report_t *report = sheet->report;
    report_changes_t *changes = stored != NULL ? &report->changed : &report->added;
    if (!report_wants_detail(changes)) {
        report_change(changes, NULL, NULL);
        return;
    }
    const char *detail = stored != NULL ? fields_describe_changes(sheet, stored->spec, spec)
                                        : describe_new(sheet, spec);
    report_change(changes, scratch_copy(sheet->scratch, spec->id, strlen(spec->id)), detail);
}

static bool plan_section(planner_t *planner, section_record_t *record)
{
    const sheet_t *sheet = planner->sheet;
    const section_t *stored = find_stored(planner, record);
    section_spec_t blank;
    record_blank(&section_type, &blank);
    if (record->left_out || (stored == NULL && complete_new(planner, record) != 0) ||
        section_merge(sheet, record, stored != NULL ? stored->spec : &blank) != 0) {
        return false;
    }
    if (stored != NULL && record_equal(&section_type, &record->spec, stored->spec)) {
        sheet->report->unchanged++;
        return false;
    }
    if (stored != NULL && stored->enrolled > record->spec.capacity) {
        tally_add(&planner->overfull, record->row);
    }
    for (size_t i = 0; i < record->spec.meeting_count; i++) {
        if (record->spec.meetings[i].days == 0 && record->spec.meetings[i].start != UNSET) {
            tally_add(&planner->dayless, record->row);
        }
    }
    report_section(sheet, &record->spec, stored);
    return true;
}

void sections_plan(import_t *import, const term_t *term, int64_t now)
{
    planner_t planner = {.import = import, .sheet = &import->sheet, .term = term};
    report_t *report = &import->report;
    index_t planned = {0};
    (void)now;
    for (size_t i = 0; i < import->count; i++) {
        section_record_t *record = &import->sections[i];
        import_progress(import, "checking", i, import->count);
        record->wanted = record->wanted && plan_section(&planner, record);
        /* This also keeps a spec from pointing into a section that an earlier one replaces. */
        if (import_intern(import, &planned, record->spec.id, record) != record) {
            sheet_error(planner.sheet, record->row, AS_SECTION, record->label,
                        "is a second name for a section in an earlier row");
        }
    }
    index_clear(&planned);
    if (planner.closed.count > 0) {
        const char *header =
            import->sheet.columns[import->sheet.bindings[AS_CAPACITY].column].header;
        const char *map =
            report_option(report, "map", scratch_format(&report->scratch, "capacity=%s", header));
        tally_warn(&planner.closed, report,
                   scratch_format(&report->scratch,
                                  "a section with a blank capacity is added "
                                  "closed, with 0 seats; %s --set capacity=NUMBER fills the blanks",
                                  map));
    }
    tally_warn(&planner.joined, report,
               "a section label that another course already has is joined to its course");
    tally_warn(&planner.overfull, report,
               "a capacity is below the number enrolled, who all keep their seats");
    tally_warn(&planner.dayless, report,
               "a meeting has times but no days, so conflicts with nothing");
}

verdict_t sections_apply(import_t *import, draft_t *draft)
{
    verdict_t verdict = VERDICT_DONE;
    for (size_t i = 0; i < import->count && verdict == VERDICT_DONE; i++) {
        import_progress(import, "importing", i, import->count);
        if (import->sections[i].wanted) {
            verdict = section_put(draft, &import->sections[i].spec);
        }
    }
    return verdict;
}
