/* What was done to a term's lotteries that an entrant would want to know of. term_apply derives it
 * from the events themselves, so no writer can leave anything out, whichever its release. All of it
 * is public: it counts students and never names one. On the thread that owns the term. */
#ifndef REGISTRY_MODEL_LOTTERY_LOG_H
#define REGISTRY_MODEL_LOTTERY_LOG_H

#include "base/result.h"
#include "registry/model/event.h"
#include "registry/model/text.h"

#define LOTTERY_HEX_SIZE 65

struct term;

typedef enum {
    NOTE_NONE,

    /* Noted whenever they happen. */
    NOTE_CANCELLED,
    NOTE_NEW_SEED,
    NOTE_DRAWN_EARLY,
    NOTE_SUCCEEDED, /* a drawn lottery gave way to the next */

    /* Noted from the first ballot until the draw. */
    NOTE_SCHEDULE,
    NOTE_SETTINGS,
    NOTE_SECTION,

    /* Likewise, but one note counts all that are alike. */
    NOTE_MORE_SECTIONS,
    NOTE_OTHER_SECTIONS, /* that the lottery does not name */
    NOTE_NEW_STUDENTS,
    NOTE_GROUPS,
    NOTE_RECORDS,
    NOTE_SEATS,
} note_kind_t;

typedef struct lottery_note {
    struct lottery_note *next; /* later */
    note_kind_t kind;
    int64_t time, last_time, count;
    size_t ballots;     /* that were in at `time` */
    bool after_closing; /* and so perhaps with the public value known */
    char seed_hash[LOTTERY_HEX_SIZE];
    char section[TEXT_ID_MAX + 1];
    size_t size, after_at;
    char before[]; /* a JSON object of what changed, and at `after_at` one of what it became */
} lottery_note_t;

/* All zero is an empty log. The term's memory owns the notes. */
typedef struct {
    lottery_note_t *first, *last;
    int64_t pressing; /* rises with each change to the school that may bear on an entrant */
} lottery_log_t;

/* What an event will add to the log, once it has been applied. */
typedef struct {
    lottery_note_t *note; /* or NULL */
    bool is_new, is_pressing;
} noting_t;

/* For term_apply, before an event, if the term has a lottery. Returns -1 when out of memory. */
MUST_CHECK int lottery_log_prepare(struct term *term, const event_t *event, noting_t *noting);

/* For term_apply, afterwards, if a note was prepared: keeps it if the event was `applied`. */
void lottery_log_finish(struct term *term, const event_t *event, noting_t noting, bool applied);

/* For term_clone, since no event describes the log. Returns -1 when out of memory. */
MUST_CHECK int lottery_log_copy(struct term *to, const struct term *from);

/* The kind's name in the API, such as "drawn_early". Static. */
const char *lottery_note_name(note_kind_t kind);

/* Appends the note as one line of English, without its end. Times are in UTC. */
void lottery_note_describe(const lottery_note_t *note, mmpool_buf_t *out);

#endif
