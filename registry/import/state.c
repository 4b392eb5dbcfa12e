#include "registry/import/state.h"

enum {
    PROGRESS_STRIDE = 4096
};

void import_progress(const import_t *import, const char *step, size_t done, size_t total)
{
    if (import->options.progress != NULL && done % PROGRESS_STRIDE == 0) {
        import->options.progress(step, done, total);
    }
}

void *import_intern(import_t *import, index_t *index, const char *key, void *item)
{
    void *first = index_find(index, key);
    if (first == NULL && index_add(index, key, item) != 0) {
        import->report.scratch.exhausted = true;
    }
    return first != NULL ? first : item;
}

const student_t *import_student(import_t *import, const term_t *term, const grid_row_t *row,
                                const char *id)
{
    const student_t *student = term_student(term, id);
    if (student == NULL) {
        sheet_error(&import->sheet, row, AS_STUDENT, id,
                    "is not a student of this term; import the students first");
    }
    return student;
}
