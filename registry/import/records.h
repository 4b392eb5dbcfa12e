/* The records that a sheet's rows become, and each table's three steps. Internal. */
#ifndef REGISTRY_IMPORT_RECORDS_H
#define REGISTRY_IMPORT_RECORDS_H

#include "base/result.h"
#include "registry/import/columns/sheet.h"
#include "registry/import/import.h"
#include "registry/model/access.h"

/* A section as the file has it, from one row or several. A plan completes `spec` in place. */
typedef struct {
    section_spec_t spec;
    const grid_row_t *row; /* the first */
    const char *label;     /* the section cell, before any joining */
    meeting_t *meetings;
    size_t meeting_count;
    bool wanted; /* by the plan */
} section_record_t;

typedef struct {
    student_spec_t spec;
    const grid_row_t *row;
    char code[ACCESS_CODE_SIZE]; /* "" unless the student is to get one */
    bool wanted;
} student_record_t;

typedef struct {
    const char *student, *course, *grade;
    const grid_row_t *row;
    bool wanted;
} completed_record_t;

typedef struct enrollment_record {
    const char *student, *section, *course, *override;
    int32_t credits;
    const grid_row_t *row;
    struct enrollment_record *next; /* of the same student */
    bool leads;                     /* the student's first */
} enrollment_record_t;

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

void sections_read(import_t *import);
void sections_plan(import_t *import, const term_t *term, int64_t now);
MUST_CHECK verdict_t sections_apply(import_t *import, draft_t *draft);

void students_read(import_t *import);
void students_plan(import_t *import, const term_t *term, int64_t now);
MUST_CHECK verdict_t students_apply(import_t *import, draft_t *draft);

void completed_read(import_t *import);
void completed_plan(import_t *import, const term_t *term, int64_t now);
MUST_CHECK verdict_t completed_apply(import_t *import, draft_t *draft);

void enrollments_read(import_t *import);
void enrollments_plan(import_t *import, const term_t *term, int64_t now);
MUST_CHECK verdict_t enrollments_apply(import_t *import, draft_t *draft);

/* Tells the user, now and then, that `done` of `total` records have been through `step`. */
void import_progress(const import_t *import, const char *step, size_t done, size_t total);

/* Adds `item` unless the key is there, and returns whichever the index then has for it. */
void *import_intern(import_t *import, index_t *index, const char *key, void *item);

/* The student that a row names, or NULL after reporting that there is none. */
const student_t *import_student(import_t *import, const term_t *term, const grid_row_t *row,
                                const char *id);

/* Reads what one row says of a section, but for its id and meetings. Returns -1 on an error. */
MUST_CHECK int section_read_row(const sheet_t *sheet, const grid_row_t *row, section_spec_t *spec);

/* Appends the row's meetings, blank ones included. Returns -1 on an error. */
MUST_CHECK int section_read_meetings(const sheet_t *sheet, const grid_row_t *row,
                                     section_record_t *record);

/*
 * Takes from `old` whatever the sheet has no column for, and checks the result. The spec may then
 * point into `old`. Returns -1 on an error.
 */
int section_merge(const sheet_t *sheet, section_record_t *record, const section_spec_t *old);

/* The section that `id` names: by itself, or as a label of `course`. NULL if there is none. */
const section_t *section_find(const term_t *term, const char *id, const char *course);

/* Sets the fields of `spec` that the sheet has. Returns -1 on an error. */
int student_read_row(const sheet_t *sheet, const grid_row_t *row, student_spec_t *spec);

/* Adds `name "before" -> "after"` to a list of changes, if the two differ. */
const char *describe_change(report_t *report, const char *list, const char *name,
                            const char *before, const char *after);

#endif
