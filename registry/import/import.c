#include "registry/import/import.h"

#include <string.h>

#include "registry/import/columns/bind.h"
#include "registry/import/columns/conventions.h"
#include "registry/import/columns/doubts.h"
#include "registry/import/columns/error_cells.h"
#include "registry/import/columns/filter.h"
#include "registry/import/columns/leave_out.h"
#include "registry/import/columns/load.h"
#include "registry/import/columns/match.h"
#include "registry/import/columns/meeting_sets.h"
#include "registry/import/columns/rewrite.h"
#include "registry/import/completed.h"
#include "registry/import/enrollments.h"
#include "registry/import/ids.h"
#include "registry/import/sections_plan.h"
#include "registry/import/sections_read.h"
#include "registry/import/students.h"
#include "registry/import/summary.h"
#include "registry/import/sync.h"

static const struct {
    void (*read)(import_t *import);
    void (*plan)(import_t *import, const term_t *term, int64_t now);
    verdict_t (*apply)(import_t *import, draft_t *draft);
} steps[] = {
    [TABLE_SECTIONS] = {sections_read, sections_plan, sections_apply},
    [TABLE_STUDENTS] = {students_read, students_plan, students_apply},
    [TABLE_COMPLETED] = {completed_read, completed_plan, completed_apply},
    [TABLE_ENROLLMENTS] = {enrollments_read, enrollments_plan, enrollments_apply},
};

static void take_samples(sheet_t *sheet, size_t index)
{
    const char *found[REPORT_SAMPLES];
    size_t count = 0;
    for (size_t i = 0; i < sheet->row_count && i < 1000 && count < REPORT_SAMPLES; i++) {
        const char *cell = grid_cell(&sheet->rows[i], index);
        size_t at = 0;
        while (at < count && strcmp(found[at], cell) != 0) {
            at++;
        }
        if (at == count && cell[0] != '\0') {
            found[count] = cell;
            sheet->columns[index].samples[count++] = report_excerpt(sheet->report, cell);
        }
    }
}

static void report_columns(sheet_t *sheet)
{
    report_t *report = sheet->report;
    report->row_count = sheet->row_count - sheet->added_rows;
    report->columns = scratch_array(sheet->scratch, sheet->column_count, sizeof(*report->columns));
    for (size_t i = 0; !sheet->scratch->exhausted && i < sheet->column_count; i++) {
        if (sheet->columns[i].header != NULL) {
            report->columns[report->column_count++] = sheet->columns[i];
        }
    }
}

static bool has_instants(const sheet_t *sheet)
{
    bool found = false;
    for (size_t i = 0; i < sheet->standard.count; i++) {
        const field_t *field = sheet->standard.items[i].field;
        bool of_kind = field->kind == FIELD_INSTANT ||
                       (field->kind == FIELD_LIST && field->element != &group_type);
        found |= of_kind && sheet_has(sheet, sheet->standard_roles[i]);
    }
    return found;
}

static void read_file(import_t *import, const char *bytes, size_t size)
{
    sheet_t *sheet = &import->sheet;
    const import_options_t *options = &import->options;
    import_progress(import, "reading", 0, 0);
    bool usable = sheet_bind_sets(sheet, options) == 0;
    if (sheet_load(sheet, options, bytes, size) != 0) {
        return;
    }
    usable = sheet_bind_maps(sheet) == 0 && usable && sheet_filter(sheet, options) == 0;
    /* The report shows cells as the file has them, so before any are rewritten. */
    for (size_t i = 0; i < sheet->column_count; i++) {
        take_samples(sheet, i);
    }
    if (usable) {
        sheet_rewrite_timetable(sheet);
        sheet_match(sheet);
        sheet_rewrite_entities(sheet);
        sheet_leave_out_rows(sheet);
        usable = sheet_check_error_cells(sheet) == 0;
    }
    if (usable) {
        sheet_split_meeting_sets(sheet);
        sheet_raise_doubts(sheet);
        sheet_find_conventions(sheet);
    }
    if (usable && sheet->row_count == 0) {
        report_warn(sheet->report, "the file has a header and no rows to import");
    }
    if (usable && sheet->zone == NULL && has_instants(sheet)) {
        sheet->zone = options->find_zone(options->context);
        if (sheet->zone == NULL) {
            report_fail(sheet->report, "the term's time zone could not be read");
            return;
        }
    }
    /* Until the questions are answered, most errors in the rows would be false ones. */
    if (usable && sheet->report->question_count == 0 && !sheet->scratch->exhausted) {
        steps[options->table].read(import);
        import->is_read = true;
    }
}

import_t *import_read(const import_options_t *options, const char *bytes, size_t size)
{
    mmpool_t *pool = mmpool_create();
    import_t *import = pool != NULL ? MMPOOL_NEW(pool, import_t) : NULL;
    if (import == NULL) {
        mmpool_destroy(pool);
        return NULL;
    }
    import->options = *options;
    import->options.sync |= options->cancel_missing;
    import->report.scratch.pool = pool;
    import->report.table = table_name(options->table);
    sheet_init(&import->sheet, &import->report, options->table, options->zone);
    if (!table_is_importable(options->table)) {
        report_fail(&import->report, "%s can be exported but not imported", import->report.table);
    } else if (options->override != NULL && options->table != TABLE_ENROLLMENTS) {
        report_fail(&import->report, "--override-reason is only for enrollments");
    } else if (options->cancel_missing && options->table == TABLE_COMPLETED) {
        report_fail(&import->report, "--cancel-missing is not for completed courses");
    } else if (options->revive && options->table != TABLE_SECTIONS &&
               options->table != TABLE_STUDENTS) {
        report_fail(&import->report, "--revive is only for sections and students");
    } else {
        read_file(import, bytes, size);
        report_columns(&import->sheet);
    }
    return import;
}

void import_destroy(import_t *import)
{
    if (import != NULL) {
        mmpool_destroy(import->report.scratch.pool);
    }
}

report_t *import_report(import_t *import)
{
    return &import->report;
}

bool import_plan(import_t *import, const term_t *term, int64_t now)
{
    if (import->is_read && !import->report.scratch.exhausted) {
        if (import->sheet.zone == NULL) {
            import->sheet.zone = term->settings->timezone;
        }
        sync_plan(import, term);
        steps[import->options.table].plan(import, term, now);
        ids_finish(import);
        sheet_advise(&import->sheet);
    }
    summary_make(import);
    return import->is_read && report_is_clear(&import->report);
}

const char *import_codes(const import_t *import, size_t *count)
{
    *count = import->code_count;
    return import->codes;
}

verdict_t import_apply(import_t *import, draft_t *draft)
{
    verdict_t verdict = sync_apply(import, draft);
    return verdict ? verdict : steps[import->options.table].apply(import, draft);
}
