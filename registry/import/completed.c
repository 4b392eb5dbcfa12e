#include "registry/import/completed.h"

#include <string.h>

#include "registry/import/columns/names.h"
#include "registry/import/grades.h"
#include "registry/import/ids.h"
#include "registry/import/tally.h"
#include "registry/model/text.h"
#include "registry/rules/grade.h"
#include "registry/rules/registrar.h"

static int read_row(const sheet_t *sheet, const grid_row_t *row, const grade_scale_t *scale,
                    completed_record_t *record)
{
    *record = (completed_record_t){
        .student = sheet_id(sheet, row, AS_STUDENT),
        .course = sheet_course(sheet, row),
        .grade = grade_read(sheet, row, scale),
        .row = row,
    };
    bool failed = sheet_check_id(sheet, row, AS_STUDENT, record->student) != 0;
    failed |= sheet_check_id(sheet, row, AS_COURSE, record->course) != 0;
    record->points = grade_points(record->grade);
    return failed || record->grade == NULL ? -1 : 0;
}

/* Of two rows for one course, in the file's order, whether the later one stands. */
static bool supersedes(const completed_record_t *later, const completed_record_t *first)
{
    return later->points > first->points || first->points == 0;
}

void completed_read(import_t *import)
{
    const sheet_t *sheet = &import->sheet;
    index_t taken = {0};
    tally_t retaken = {0};
    grade_scale_t scale;
    if (grades_prepare(&import->sheet, &scale) != 0) {
        return;
    }
    import->completed = scratch_array(sheet->scratch, sheet->row_count, sizeof(*import->completed));
    for (size_t i = 0; i < sheet->row_count && !sheet->scratch->exhausted; i++) {
        completed_record_t *record = &import->completed[import->count];
        char course[TEXT_ID_MAX + 1];
        import_progress(import, "reading", i, sheet->row_count);
        if (read_row(sheet, &sheet->rows[i], &scale, record) != 0) {
            continue;
        }
        text_course_key(record->course, strlen(record->course), course);
        const char *key = scratch_join(sheet->scratch, record->student, "\n", course);
        completed_record_t *first = import_intern(import, &taken, key, record);
        if (first == record) {
            import->count++;
            continue;
        }
        tally_add(&retaken, record->row);
        if (supersedes(record, first)) {
            first->points = record->points;
            first->grade = record->grade;
        }
    }
    index_clear(&taken);
    tally_warn(&retaken, sheet->report,
               "a student took a course again, and the best grade is kept");
}

void completed_plan(import_t *import, const term_t *term, int64_t now)
{
    report_t *report = &import->report;
    const sheet_t *sheet = &import->sheet;
    bool is_graded = sheet_has(sheet, AS_GRADE) || sheet_has(sheet, AS_STATUS) ||
                     sheet_has(sheet, AS_BLANK_GRADE);
    tally_t kept = {0};
    (void)now;
    for (size_t i = 0; i < import->count; i++) {
        completed_record_t *record = &import->completed[i];
        import_progress(import, "checking", i, import->count);
        const student_t *student =
            ids_refer(import, term, record->row, AS_STUDENT, record->student);
        if (student == NULL) {
            continue;
        }
        if (strcmp(student->id, record->student) != 0) {
            record->student = scratch_copy(sheet->scratch, student->id, strlen(student->id));
        }
        const completion_t *stored = student_completion(student, record->course);
        record->wanted = stored == NULL || (is_graded && strcmp(stored->grade, record->grade) != 0);
        if (stored != NULL && record->wanted && record->points == 0 &&
            grade_points(stored->grade) > 0 && !sheet_is_set(sheet, AS_REPLACE_PASSES, "yes")) {
            tally_add(&kept, record->row);
            record->wanted = false;
        }
        if (!record->wanted) {
            report->unchanged++;
            continue;
        }
        report_changes_t *changes = stored != NULL ? &report->changed : &report->added;
        const char *detail = "";
        if (report_wants_detail(changes)) {
            detail = stored != NULL
                         ? describe_change(report, "", record->course, stored->grade, record->grade)
                         : scratch_join(&report->scratch, record->course, " ", record->grade);
        }
        report_change(changes, record->student, detail);
    }
    tally_warn(&kept, report,
               "a stored pass is kept in place of the file's grade, which is not one; --set "
               "replace_passes=yes replaces it");
}

verdict_t completed_apply(import_t *import, draft_t *draft)
{
    verdict_t verdict = VERDICT_DONE;
    for (size_t i = 0; i < import->count && verdict == VERDICT_DONE; i++) {
        const completed_record_t *record = &import->completed[i];
        import_progress(import, "importing", i, import->count);
        if (record->wanted) {
            verdict = student_complete(draft, record->student, record->course, record->grade);
        }
    }
    return verdict;
}
