/* One copy of a term's state. Each thread has its own, so nothing here locks.
 *
 * Read the structs freely; only term_apply and term_link write them. A section_t or student_t
 * stays at its address for the life of the term. Everything else, specs included, lasts only
 * until the next term_apply. */
#ifndef REGISTRY_MODEL_TERM_H
#define REGISTRY_MODEL_TERM_H

#include <mmpool/slab.h>
#include <mmpool/tree.h>
#include <sys/queue.h>

#include "base/result.h"
#include "registry/model/conditions.h"
#include "registry/model/event.h"
#include "registry/model/index.h"
#include "registry/model/lottery_log.h"
#include "registry/model/outbox.h"
#include "registry/model/staff.h"

#define TERM_SECRET_SIZE 32
#define TERM_HASH_TEXT_SIZE 33
#define TERM_NOTICES_KEPT 50

typedef struct section section_t;
typedef struct student student_t;
typedef struct waiter waiter_t;

typedef struct enrollment {
    student_t *student;
    section_t *section;
    int32_t credits;
    int64_t seq, time;
    TAILQ_ENTRY(enrollment) of_student, of_section, of_term;
} enrollment_t;

/* A waitlist entry's place in the queue of one of the sections that it adds. */
typedef struct place {
    waiter_t *waiter;
    section_t *section;
    struct place *next; /* of the same entry */
    int64_t seq;        /* the entry's, here so that a walk of the queue stays in one slab */
    TAILQ_ENTRY(place) of_section;
} place_t;

/* A waitlist entry: a change to be made as soon as the rules allow. */
struct waiter {
    student_t *student;
    change_t *change;
    place_t *places;
    int64_t seq, time;
    bool any_lab; /* see WAIT_ANY_LAB */
    TAILQ_ENTRY(waiter) of_student, of_term;
};

typedef struct course {
    section_t *sections; /* chained by next_of_course */
    bool has_components; /* its sections are not all of one component */
    bool has_labels;     /* they do not all combine: see conditions.h */
    char key[];          /* see text_course_key */
} course_t;

struct section {
    section_spec_t *spec;
    size_t number;   /* its position in term->sections, for side tables */
    size_t position; /* and in term->catalog, if it is there */
    int64_t version; /* the seq at which its spec, ring, `enrolled` or `waiting` last changed */
    section_t *crosslisted; /* a ring of the sections that share its seats; itself if none do */
    bool cancelled;
    bool missed; /* once cancelled: see SECTION_MISSED */
    int32_t enrolled, waiting;
    TAILQ_HEAD(, enrollment) roster;
    TAILQ_HEAD(, place) queue;      /* in journal order */
    int32_t waiting_any_lab;        /* how many of those in the queue will take any lab */
    const conditions_t *conditions; /* never NULL */
    course_t *course;
    section_t *next_of_course;
    char id[];
};

typedef struct completion {
    struct completion *next;
    const char *grade;
    char course[];
} completion_t;

typedef struct override {
    struct override *next;
    section_t *section;
    event_t grant; /* name is the rule and text the reason; also actor and time */
} override_t;

/* The latest event of some sort about one student and one section. */
typedef struct mark {
    struct mark *next;
    section_t *section;
    event_t event;
} mark_t;

typedef struct notice {
    struct notice *next; /* older */
    event_t event;       /* seq, time, section, name (the kind) and text */
} notice_t;

struct student {
    student_spec_t *spec;
    size_t number; /* its position in term->students, for side tables */
    bool cancelled;
    int64_t epoch;      /* rises at sign-out, a new code and cancellation; older tokens are void */
    int64_t epoch_time; /* when it last rose, or else when the student was added */
    char code_hash[TERM_HASH_TEXT_SIZE];
    int32_t credits;
    TAILQ_HEAD(, enrollment) enrollments;
    TAILQ_HEAD(, waiter) waiters;
    completion_t *completions;
    override_t *overrides;
    mark_t *requests;    /* for consent: asked or declined */
    mark_t *withdrawals; /* none for a section that they are in again */
    notice_t *notices;
    int64_t notices_read; /* notices with a higher seq are unread */
    change_t *cart;       /* or NULL */
    ballot_t *ballot;     /* for the latest lottery, or NULL */
    event_t *receipt;     /* likewise */
    mailbox_t mailbox;
    char id[];
};

/* A member of staff. */
typedef struct staff {
    struct staff *next;
    event_t grant; /* name, actor and time */
    role_t role;
    const staff_spec_t *spec;
    int64_t epoch, epoch_time; /* as a student's: they rise at sign-out */
    char token_hash[TERM_HASH_TEXT_SIZE];
} staff_t;

/* The latest lottery. It is pending while it has a spec and no seed. */
typedef struct {
    lottery_spec_t *spec;             /* NULL if there is none */
    int64_t nonce;                    /* with the term's keys, it gives the seed */
    char seed_hash[LOTTERY_HEX_SIZE]; /* SHA-256 of the seed's hex text, in hex */
    char seed[LOTTERY_HEX_SIZE];
    int64_t drawn_at;
    size_t ballots;
    bool contested;                     /* it has had a ballot */
    index_t sections;                   /* the ids that the spec names */
    char sealed_seed[LOTTERY_HEX_SIZE]; /* secret; set while the draw waits for its public value */
    char *value;                        /* that value, once drawn; or NULL */
    char order_hash[LOTTERY_HEX_SIZE];  /* "" until the draw, and with method 1 */
    int64_t ordered_seq;                /* the draw's outcomes come after this */
} lottery_t;

typedef struct term {
    int64_t seq; /* of the last event applied */
    char id[TERM_HASH_TEXT_SIZE];
    unsigned char secret[TERM_SECRET_SIZE];
    char key[2 * TERM_SECRET_SIZE +
             1]; /* the latest that replaced it, in hex, or "": see access.h */
    unsigned char session_key[TERM_SECRET_SIZE]; /* derived from both */
    settings_t *settings;                        /* never NULL */
    lottery_t lottery;
    lottery_log_t lottery_log;
    outbox_t outbox;
    staff_t *staff;
    index_t sections, students;           /* cancelled ones included */
    TAILQ_HEAD(, enrollment) enrollments; /* in journal order */
    TAILQ_HEAD(, waiter) waiters;         /* in journal order */
    size_t enrollment_count, waiter_count;
    int64_t catalog_version; /* changes with anything that term_link derives from */
    int64_t agenda_version;  /* changes when any opening, release or draw time may have */

    /* Derived by term_link. */
    int64_t linked_version;
    section_t **catalog; /* the sections not cancelled, by course and then id */
    int64_t *changed_at; /* in the same order: the latest `version` in each one's ring */
    size_t catalog_count;
    index_t courses;
    const block_t *blocks;      /* as many as the settings have */
    int64_t first_add_deadline; /* of any section; INT64_MAX if none has one */
    mmpool_t *links;

    mmpool_tree_t memory;
    mmpool_slab_t *enrollment_slab, *waiter_slab, *place_slab;
} term_t;

typedef enum {
    APPLY_OK = 0,
    APPLY_NO_MEMORY = -1,
    APPLY_DAMAGED = -2, /* the event does not fit the state, as with an unknown student */
} apply_status_t;

/* An empty term, or NULL. `secret` is the database's key, from which access.h derives the rest.
 * Create the first term before starting threads. A term may then be handed to another thread. */
term_t *term_create(const unsigned char secret[TERM_SECRET_SIZE]);

/* Frees the term and all that it owns. NULL is allowed. */
void term_destroy(term_t *term);

/* Applies one event, copying what it keeps. After a failure nothing has changed, so the same
 * event can be tried again. Follow a run of events with term_link. */
MUST_CHECK apply_status_t term_apply(term_t *term, const event_t *event);

/* Brings the catalog order, courses, cross-lists and conditions up to date; free if they are.
 * Rules and readers need it to have succeeded. Returns -1 when out of memory. */
MUST_CHECK int term_link(term_t *term);

/* Sets the section's `version`, and keeps `changed_at` true. */
void section_touch(term_t *term, section_t *section, int64_t seq);

/* Derives `changed_at` afresh in a linked term, whose versions were set directly. */
void term_gather_versions(term_t *term);

/* The catalog's order, as strcmp reports it: by course and then id, with numbers by value. */
MUST_CHECK int catalog_compare(const char *course_a, const char *id_a, const char *course_b,
                               const char *id_b);

/* The section or student with this id, or NULL if it is unknown or cancelled. */
section_t *term_section(const term_t *term, const char *id);
student_t *term_student(const term_t *term, const char *id);

/* The student's enrolment in the section, or NULL. */
enrollment_t *student_enrollment(const student_t *student, const section_t *section);

/* The student's waitlist entry that adds the section, or NULL. */
waiter_t *student_waiter(const student_t *student, const section_t *section);

/* The student's record of a course, however its code is spaced, or NULL. */
completion_t *student_completion(const student_t *student, const char *course);

/* The student's override of the named rule for the section, or NULL. */
override_t *student_override(const student_t *student, const section_t *section, const char *rule);

/* Whether the override was for one enrolment, and that has been made. */
bool override_is_used(const student_t *student, const override_t *override);

/* The list's mark for the section, or NULL. */
const mark_t *marks_find(const mark_t *list, const section_t *section);

/* The student's hold of this name, or NULL. */
const hold_t *student_named_hold(const student_spec_t *student, const char *name);

/* Whether the student has a hold, named or not. */
bool student_is_held(const student_t *student);

/* Whether the student belongs to the group. */
bool student_in_group(const student_t *student, const char *group);

/* The member of staff with this name, or NULL. */
staff_t *term_staff(const term_t *term, const char *name);

/* The one whose `sign_on` this is, whole and without regard to ASCII case; or NULL. */
staff_t *term_staff_by_sign_on(const term_t *term, const char *claim);

/* Whether a lottery is scheduled and not yet drawn. */
bool term_lottery_pending(const term_t *term);

/* Whether the lottery, which must exist, is past its closing time. */
bool term_lottery_closed(const term_t *term, int64_t now);

/* Whether a pending lottery has closed, and cannot be drawn without its public value. */
bool term_lottery_awaits_value(const term_t *term, int64_t now);

/* Whether the lottery, which must exist, gives out the section's seats: it names no section, or
 * this one, or one that shares them. */
bool term_lottery_covers(const term_t *term, const section_t *section);

/* Whether two sections are the same part of their courses. No component means the lecture. */
bool section_same_component(const section_t *a, const section_t *b);

/* Whether the section is its course's lecture. */
bool section_is_lecture(const section_t *section);

/* Whether the links of two sections of one course let them be taken together. */
bool sections_combine(const section_t *a, const section_t *b);

/* Whether two different sections are cross-listed with each other. */
bool sections_share_seats(const section_t *a, const section_t *b);

/* The seats that the section's ring shares: the largest capacity in it. */
int32_t section_shared_capacity(const section_t *section);

/* That less all who are enrolled in the ring; may be negative. */
int32_t section_shared_free_seats(const section_t *section);

/* Seats still free, reserved ones included, counting every section that shares them. When a
 * section's `version` changes, this may have changed for its whole ring. */
int32_t section_free_seats(const section_t *section);

/* The place's position from 1, among all who wait for the same seats. Walks the queue. */
int32_t place_position(const place_t *place);

#endif
