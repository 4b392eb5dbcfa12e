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
    bool open;
} search_row_t;

/* What a search writes down about a row. It is apart from the row, so that many fit in a cache. */
typedef struct search_note {
    uint32_t leader;    /* the row of its course's first section */
    uint32_t unmatched; /* in a leader: `size`, less the course's sections that match */
    uint32_t size;      /* in a leader: the course's sections; 0 if their titles or codes differ */
    uint16_t score, course_score; /* its own, and in a leader its course's best; 0 is none */
} search_note_t;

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

/* Together, whether a section passes all of the query but its words. */
bool filter_keeps_row(const filter_t *filter, const search_row_t *row);
bool filter_keeps_section(const filter_t *filter, const search_row_t *row,
                          const section_t *section);

#endif
