/* One import, as its tables' steps see it. Internal to the importer. */
#ifndef REGISTRY_IMPORT_STATE_H
#define REGISTRY_IMPORT_STATE_H

#include "registry/import/columns/sheet.h"
#include "registry/import/options.h"
#include "registry/import/records.h"
#include "registry/import/tally.h"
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
    removal_t *removals;
    size_t removal_count;

    /* Kept by ids.c while the plan is made. */
    index_t near_students, near_sections;
    roll_t twins, cancelled;
};

/* Tells the user, now and then, that `done` of `total` records have been through `step`. */
void import_progress(const import_t *import, const char *step, size_t done, size_t total);

/* Adds `item` unless the key is there, and returns whichever the index then has for it. */
void *import_intern(import_t *import, index_t *index, const char *key, void *item);

#endif
