/* What the index holds of each section, and the filter that reads it. Private to this folder. */
#ifndef REGISTRY_SEARCH_ROWS_H
#define REGISTRY_SEARCH_ROWS_H

#include "registry/search/search.h"

/* The times at which a section meets. Thousands of sections share a few hundred patterns, so a
 * search judges each pattern against a timetable only once. */
typedef struct {
    uint8_t days;
    int32_t start, end; /* the earliest and the latest; INT32_MAX and 0 if it has no times */
    uint64_t judged_in; /* the search that `fits` belongs to */
    bool fits;
    char key[];
} meeting_times_t;

typedef struct search_row {
    meeting_times_t *pattern;
    uint32_t subject; /* its number */
    uint8_t days;     /* the pattern's */
    bool open;
} search_row_t;

/* A row's course. It is apart from the row, so that many fit in a cache. */
typedef struct search_course {
    uint32_t leader; /* the row of its first section */
    uint32_t size;   /* in a leader: how many sections follow on from it; 0 if their titles or
                        codes differ */
} search_course_t;

/* A query with its names looked up. */
typedef struct {
    const term_t *term;
    const search_query_t *query;
    uint32_t subject; /* its number; 0 if there is no such subject */
    const course_t *course;
    range_t rows; /* no others can pass */
    uint64_t search;
    bool reads_rows, reads_sections; /* neither, if every section passes */
} filter_t;

/* Starts a search. */
filter_t filter_make(search_index_t *index, const term_t *term, const search_query_t *query);

/* Keeps, in order, the hits that pass all of the query but its words. Returns how many. */
size_t filter_hits(const filter_t *filter, const search_row_t *rows, hit_t *hits, size_t count);

#endif
