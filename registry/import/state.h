/* One import, as its tables' steps see it. Internal to the importer. */
#ifndef REGISTRY_IMPORT_STATE_H
#define REGISTRY_IMPORT_STATE_H

#include "registry/import/columns/sheet.h"
#include "registry/import/options.h"
#include "registry/import/records.h"
#include "registry/model/term.h"

typedef struct import import_t;

struct import {
    report_t report;
    import_options_t options;
    sheet_t sheet;
    bool is_read; /* far enough that a plan can add to the errors */
    size_t count;
    section_record_t *sections;
    student_record_t *students;
    completed_record_t *completed;
    enrollment_record_t *enrollments;
    const char *codes;
    size_t code_count;
};

/* Tells the user, now and then, that `done` of `total` records have been through `step`. */
void import_progress(const import_t *import, const char *step, size_t done, size_t total);

/* Adds `item` unless the key is there, and returns whichever the index then has for it. */
void *import_intern(import_t *import, index_t *index, const char *key, void *item);

/* The student that a row names, or NULL after reporting that there is none. */
const student_t *import_student(import_t *import, const term_t *term, const grid_row_t *row,
                                const char *id);

#endif
