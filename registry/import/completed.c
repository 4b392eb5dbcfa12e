#include "registry/import/completed.h"

#include <string.h>

#include "registry/import/columns/names.h"
#include "registry/import/tally.h"
#include "registry/model/text.h"
#include "registry/rules/grade.h"
#include "registry/rules/registrar.h"

static int read_row(const sheet_t *sheet, const grid_row_t *row, completed_record_t *record)
{
    *record = (completed_record_t){
        .student = sheet_id(sheet, row, AS_STUDENT),
        .course = sheet_course(sheet, row),
        .grade = sheet_text(sheet, row, AS_GRADE),
        .row = row,
    };
    bool failed = sheet_check_id(sheet, row, AS_STUDENT, record->student) != 0;
    failed |= sheet_check_id(sheet, row, AS_COURSE, record->course) != 0;
    if (grade_points(record->grade) == GRADE_UNKNOWN) {
        sheet_error(sheet, row, AS_GRADE, record->grade,
                    "is not a grade that can be told to pass or fail; --where HEADER!=VALUE leaves "
                    "such rows out");
        failed = true;
    }
    return failed ? -1 : 0;
}

void completed_read(import_t *import)
{
    const sheet_t *sheet = &import->sheet;
    index_t taken = {0};
    tally_t retaken = {0};
    import->completed = scratch_array(sheet->scratch, sheet->row_count, sizeof(*import->completed));
    for (size_t i = 0; i < sheet->row_count && !sheet->scratch->exhausted; i++) {
        completed_record_t *record = &import->completed[import->count];
        char course[TEXT_ID_MAX + 1];
        import_progress(import, "reading", i, sheet->row_count);
        if (read_row(sheet, &sheet->rows[i], record) != 0) {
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
        if (grade_points(record->grade) > grade_points(first->grade)) {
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
    (void)now;
    for (size_t i = 0; i < import->count; i++) {
        completed_record_t *record = &import->completed[i];
        import_progress(import, "checking", i, import->count);
        const student_t *student = import_student(import, term, record->row, record->student);
        if (student == NULL) {
            continue;
        }
        const completion_t *stored = student_completion(student, record->course);
        record->wanted = stored == NULL || (sheet_has(&import->sheet, AS_GRADE) &&
                                            strcmp(stored->grade, record->grade) != 0);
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
