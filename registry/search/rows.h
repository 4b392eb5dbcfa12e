/* What the index holds of each section, and the filter that reads it. Private to this folder. */
#ifndef REGISTRY_SEARCH_ROWS_H
#define REGISTRY_SEARCH_ROWS_H

#include "registry/search/search.h"

/* The times at which a section meets. Thousands of sections share a few hundred patterns, so a
 * search judges each pattern against a timetable only once. */
typedef struct {
    int32_t days;
    int32_t start, end; /* the earliest and the latest; INT32_MAX and 0 if it has no times */
    uint64_t judged_in; /* the search that `fits` belongs to */
    bool fits;
    char key[];
} meeting_times_t;

typedef struct search_row {
    const char *text;
    const subject_t *subject;
    meeting_times_t *pattern;
    uint32_t leader; /* the row of its course's first section */
    bool open;

    /* Notes of the search `noted_in`: its score, and in a leader its course's best. 0 is none. */
    uint16_t score, course_score;
    uint64_t noted_in;
} search_row_t;

/* A query with its names looked up. */
typedef struct {
    const term_t *term;
    const search_query_t *query;
    const subject_t *subject;
    const course_t *course;
    uint64_t search;
    bool reads_rows, reads_sections; /* neither, if every section passes */
} filter_t;

/* Starts a search. */
filter_t filter_make(search_index_t *index, const term_t *term, const search_query_t *query);

/* Whether the section passes all of the query but its words. */
bool filter_keeps(const filter_t *filter, const search_row_t *row, const section_t *section);

#endif
