/* The records that a sheet's rows become. Internal to the importer. */
#ifndef REGISTRY_IMPORT_RECORDS_H
#define REGISTRY_IMPORT_RECORDS_H

#include "registry/files/grid.h"
#include "registry/model/access.h"
#include "registry/model/specs.h"

/* A section as the file has it, from one row or several. A plan completes `spec` in place. */
typedef struct {
    section_spec_t spec;
    const grid_row_t *row; /* the first */
    const char *label;     /* the section cell, before any joining */
    meeting_t *meetings;
    size_t meeting_count;
    bool is_joined; /* to its course, since another course has the same id */
    bool lost_exam; /* had an exam with no date */
    bool wanted;    /* by the plan */
    bool left_out;  /* since it has been cancelled */
} section_record_t;

typedef struct {
    student_spec_t spec;
    const grid_row_t *row;
    char code[ACCESS_CODE_SIZE]; /* "" unless the student is to get one */
    bool wanted;
    bool left_out; /* since they have been cancelled */
} student_record_t;

typedef struct {
    const char *student, *course, *grade;
    int points; /* of the grade */
    const grid_row_t *row;
    bool wanted;
} completed_record_t;

typedef struct enrollment_record {
    const char *student, *section, *course, *override;
    int32_t credits;
    bool withdrawn;
    const grid_row_t *row;
    struct enrollment_record *next; /* of the same student */
    bool leads;                     /* the student's first */
    bool left_out;                  /* its student or section has been cancelled */
} enrollment_record_t;

/* What a sync takes away: a student, a section, or with both an enrolment. */
typedef struct {
    const char *student, *section;
} removal_t;

#endif
