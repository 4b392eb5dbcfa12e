/* Which waitlist entries the edits of one command can concern. It follows from the traits of the
 * fields that changed, and a field that has none may concern every entry. On the draft's thread. */
#ifndef REGISTRY_RULES_REACH_H
#define REGISTRY_RULES_REACH_H

#include "registry/model/term.h"

/* Each includes those before it. */
typedef enum {
    REACH_NONE,
    REACH_QUEUE,   /* entries that add the section, or one that shares its seats */
    REACH_SECTION, /* entries of students who hold it */
    REACH_COURSE,  /* entries that add any section of its course */
    REACH_ALL,
} reach_t;

typedef struct reached {
    struct reached *next;
    const char *section;
    reach_t reach;
} reached_t;

/* Start from zero. */
typedef struct {
    bool all;
    size_t count;
    reached_t *first;
} edits_t;

/* Notes what an event reaches, if it changes a section or the settings. Call it before the event is
 * applied. `pool` owns the notes, which borrow from the event and the term. Short of memory it
 * notes that all are reached. */
void edits_note(edits_t *edits, const term_t *term, const event_t *event, mmpool_t *pool);

#endif
