/* The office is the one door for the changes that staff make. The command line and the API both
 * fill in an order, have the journal run office_decide on it, and show what came of it.
 *
 * A dry run is the same order, decided on a throw-away copy of the term (see command_t), so it
 * meets the same refusals, moves the same students and gives the same warnings. It differs in two
 * ways, both to keep a secret: it yields no code or token, and it never draws a lottery. */
#ifndef REGISTRY_OFFICE_OFFICE_H
#define REGISTRY_OFFICE_OFFICE_H

#include "base/result.h"
#include "registry/model/access.h"
#include "registry/office/warnings.h"
#include "registry/rules/student.h"

typedef struct office_order office_order_t;

/* One kind of change. actions.h lists them, with the members of an order that each reads. */
typedef struct {
    /* A command in the sense of draft.h. */
    verdict_t (*decide)(office_order_t *order, draft_t *draft);

    /* Looks for likely mistakes in the term as changed. May be NULL. */
    void (*warn)(const office_order_t *order, warnings_t *warnings);

    /* Leave out the warnings that held before the change too, so that each is given once. */
    bool warns_once;
} office_action_t;

/* The caller owns this and all that it points to. Start from zero. */
struct office_order {
    const office_action_t *action;
    bool dry_run;

    /* The name of the member of staff who gives it, or NULL on the command line. A department or an
     * instructor is refused unless `section` is theirs. */
    const char *by;

    const char *student, *section;
    const char *name; /* of a rule, token, group, course or hold */
    const char *reason, *grade;
    const char *value; /* of a lottery's public source */
    bool again;        /* also for those who have had it done */
    const change_t *change;
    const authority_t *authority;
    bool any_lab;
    struct import *import;
    const staff_spec_t *new_member; /* a NULL role is a registrar */

    /* Writes the user's fields over the record, or refuses through the draft. It runs under the
     * write lock, which keeps one registrar's edit from undoing another's. */
    verdict_t (*patch)(void *context, draft_t *draft, const record_type_t *type, void *record);

    /* Saves new codes before they are stored; -1 calls the change off. May be NULL. */
    int (*keep_codes)(void *context);
    void *context;

    /* Results, when the verdict is DONE. */
    char credential[ACCESS_TOKEN_SIZE]; /* a new code or token; "" in a dry run */
    const char *codes; /* everyone's, as CSV in the draft's pool; NULL in a dry run */
    size_t code_count;
    const warning_t *warnings; /* in the draft's pool */
};

/* Decides the order, on the draft's thread. If `dry_run` is set, so must the command's be. */
MUST_CHECK verdict_t office_decide(office_order_t *order, draft_t *draft);

/* For actions: applies the order's patch to a record, and refuses if that changes its `*id`. */
MUST_CHECK verdict_t office_patch(const office_order_t *order, draft_t *draft,
                                  const record_type_t *type, void *record, const char *const *id);

/* What one of a change's events does to a student, where staff would want to be told. */
typedef enum {
    EFFECT_NONE,
    EFFECT_PROMOTED, /* got a seat from the waitlist */
    EFFECT_DROPPED,  /* lost a seat, or gave it up for the one that they waited for */
    EFFECT_QUEUED,   /* was put on a waitlist */
} office_effect_t;

/* Pure. A draw's outcomes count as none, since they concern the whole school. */
office_effect_t office_effect_of(const event_t *event);

#endif
