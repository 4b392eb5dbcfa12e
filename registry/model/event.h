/* An event is one outcome in the journal. Replay applies events and never judges them again. */
#ifndef REGISTRY_MODEL_EVENT_H
#define REGISTRY_MODEL_EVENT_H

#include "base/result.h"
#include "registry/model/specs.h"

/* The journal stores the names of these, not their numbers. The comments list the members used. */
typedef enum {
    EVENT_ENROLLED,           /* student, section, number: credits */
    EVENT_DROPPED,            /* student, section */
    EVENT_WAITLISTED,         /* student, section: the first added, record: change_t */
    EVENT_UNWAITLISTED,       /* student, section */
    EVENT_CART_SAVED,         /* student, record: change_t */
    EVENT_NOTICE,             /* student, section (optional), name: kind, text */
    EVENT_NOTICES_READ,       /* student, number: the last sequence number read */
    EVENT_SIGNED_OUT,         /* student */
    EVENT_CODE_ISSUED,        /* student, text: keyed hash */
    EVENT_COMPLETED,          /* student, name: course, text: grade */
    EVENT_OVERRIDE_GRANTED,   /* student, section, name: rule, text: reason */
    EVENT_OVERRIDE_REVOKED,   /* student, section, name: rule */
    EVENT_STUDENT_CHANGED,    /* student, record: student_spec_t */
    EVENT_STUDENT_CANCELLED,  /* student, text: reason */
    EVENT_SECTION_CHANGED,    /* section, record: section_spec_t */
    EVENT_SECTION_CANCELLED,  /* section, text: reason */
    EVENT_TERM_CREATED,       /* name: the term's random id */
    EVENT_SETTINGS_CHANGED,   /* record: settings_t */
    EVENT_REGISTRAR_ADDED,    /* name, text: keyed hash of the token */
    EVENT_REGISTRAR_REVOKED,  /* name */
    EVENT_LOTTERY_SCHEDULED,  /* number: nonce, name: hash of the seed, record: lottery_spec_t */
    EVENT_LOTTERY_CANCELLED,  /* nothing */
    EVENT_BALLOT_CAST,        /* student, record: ballot_t */
    EVENT_LOTTERY_DRAWN,      /* text: seed, name: public value (optional); outcomes follow */
    EVENT_STAFF_ADDED,        /* name, record: staff_spec_t; EVENT_REGISTRAR_REVOKED ends it */
    EVENT_STAFF_TOKEN_ISSUED, /* name, text: keyed hash of the token */
    EVENT_STAFF_SIGNED_OUT,   /* name */
    EVENT_KEY_REPLACED,       /* text: the key, in hex */
    EVENT_WITHDRAWN,     /* student, section, number: credits; follows the drop, and leaves a W */
    EVENT_CONSENT_ASKED, /* student, section, text: note (optional) */
    EVENT_CONSENT_DECLINED, /* student, section, text: reason (optional) */
    EVENT_CONSENT_CLOSED,   /* student, section: the request was granted or taken back */
    EVENT_MAIL_STARTED,     /* nothing */
    EVENT_MAIL_STOPPED,     /* nothing */
    EVENT_MAIL_QUEUED,      /* student, name, number: the letter, or 0 for this seq; as a notice */
    EVENT_MAIL_TAKEN,       /* number: the letter */
    EVENT_MAIL_DEFERRED,    /* number, text: why; student and name if for that letter alone */
    EVENT_MAIL_SENT,        /* student, name, number */
    EVENT_MAIL_FAILED,      /* student, name, number, text: why */
    EVENT_STUDENT_ERASED,   /* student; their earlier events are rewritten with it: see erase.h */
    EVENT_LOTTERY_CLOSED,   /* text: seed, which no new key changes from here on */
    EVENT_LOTTERY_ORDERED,  /* name: hash of the entrants' tickets */
    EVENT_LOTTERY_RECEIPT,  /* student, number: place, name: see rules/lottery/receipt.h */
    EVENT_KIND_COUNT
} event_kind_t;

/* Flags in the `number` of the kinds that their names suggest. Without them an event means what it
 * did in format 1. */
enum {
    WAIT_ANY_LAB = 1,   /* the components that the entry lacks are chosen when it is made */
    WAIT_NEW_LAB = 2,   /* an entry that is there already gains sections, and keeps its turn */
    OVERRIDE_ONCE = 1,  /* it was granted for one enrolment */
    SECTION_MISSED = 1, /* it was a lecture, and its labs cannot be taken without one */
};

/* The `number` of a registrar's revocation and addition that together are only a sign-out. */
#define REGISTRAR_SIGNS_OUT 1

/* Staff act as "ROLE:NAME" and the command line as "cli:USER". */
#define ACTOR_STUDENT "student"
#define ACTOR_WAITLIST "waitlist"
#define ACTOR_LOTTERY "lottery"

/* Members that the kind does not use are NULL or 0. Once emitted, an event never changes, so
 * several threads may read it. */
typedef struct event {
    struct event *next;
    int64_t seq; /* from 1, without gaps */
    int64_t time;
    event_kind_t kind;
    const char *actor;
    const char *student;
    const char *section;
    const char *name;
    int64_t number;
    const char *text;
    const void *record;
} event_t;

/* The stored name, such as "enrolled". Static. */
const char *event_kind_name(event_kind_t kind);

/* The kind with this stored name, or EVENT_KIND_COUNT. */
event_kind_t event_kind_named(const char *name);

/* The stored format that introduced this kind: see format.h. */
int event_kind_format(event_kind_t kind);

/* The type of this kind's record, or NULL if it has none. */
const record_type_t *event_record_type(event_kind_t kind);

/* Whether this kind's text is a key or a credential's hash, which histories and exports leave out.
 */
bool event_is_secret(event_kind_t kind);

/* Whether this kind's text may be anything, and is not a credential or a value that rules read. */
bool event_has_free_text(event_kind_t kind);

/* Whether the event has every member that its kind needs. */
bool event_is_whole(const event_t *event);

/* A stored event has one `detail` column: its record as JSON, or else its text. Sets `*detail` to
 * that (in `pool` or the event), or to NULL if there is neither. Returns -1 without memory. */
MUST_CHECK int event_encode(const event_t *event, mmpool_t *pool, const char **detail);

/* The reverse, for an event whose other members are filled in. `text` then is `detail` itself,
 * and `record` is in `pool`. PARSE_INVALID means that the journal is damaged. */
MUST_CHECK parse_status_t event_decode(event_t *event, const char *detail, mmpool_t *pool);

/* The bytes that event_pack needs for the event's text members. */
size_t event_text_size(const event_t *event);

/* Copies the event, with its text members in `memory`. The record stays borrowed. */
void event_pack(event_t *copy, const event_t *event, char *memory);

/* A deep copy that `pool` owns, with `next` NULL; or NULL. */
event_t *event_copy(const event_t *event, mmpool_t *pool);

#endif
