/* What a draw did for one student, and the form in which the journal keeps it. Pure. */
#ifndef REGISTRY_RULES_LOTTERY_RECEIPT_H
#define REGISTRY_RULES_LOTTERY_RECEIPT_H

#include "registry/model/term.h"
#include "registry/rules/rule.h"

#define LOTTERY_MAX_CHOICES 50
#define LOTTERY_MAX_PLACED 32 /* sections that `fill` gives one student */
#define RECEIPT_MAX_RESULTS (LOTTERY_MAX_CHOICES + LOTTERY_MAX_PLACED)

typedef enum {
    FATE_OPEN, /* not reached yet; or, as an answer, nothing stands in the way */
    FATE_WON,
    FATE_WAITLISTED,
    FATE_MISSED,  /* for lack of a seat, and it could not join the waitlist */
    FATE_REFUSED, /* by a rule that no waitlist waits out */
    FATE_HELD,    /* the student had it already */
    FATE_CANCELLED,
    FATE_OUTSIDE,     /* the lottery does not give out its sections */
    FATE_ALTERNATIVE, /* the student has an alternative to it */
    FATE_ENOUGH,      /* it would be more than the ballot asks for */
    FATE_PLACED,      /* no choice, but a section that `fill` gave */
    FATE_COUNT
} fate_t;

typedef struct {
    fate_t fate;
    int32_t turn;             /* of the whole draw, from 1 */
    rule_set_t rules;         /* that it broke, other than a full section */
    int32_t filled;           /* the turn at which `section` filled, or 0 if it was full already */
    const section_t *section; /* the first of its sections to fill, or the one placed; or NULL */
} result_t;

typedef struct {
    int32_t place;     /* from 1, or 0 for a student who cast no ballot */
    result_t *results; /* one for each choice, and then one for each section placed */
    size_t count;
} receipt_t;

/* Whether a choice with this fate has brought its student a seat, or its waitlist may. */
static inline bool fate_may_seat(fate_t fate)
{
    return fate == FATE_WON || fate == FATE_WAITLISTED;
}

/* The fate's name, in the journal and the API. Static. */
const char *fate_name(fate_t fate);

/* Appends the results in their stored form: see docs/storage.md. */
void receipt_write(const receipt_t *receipt, mmpool_buf_t *out);

/* Whether the student has a receipt of the latest lottery. If so it is read into `receipt`, which
 * then points to `room`. */
bool receipt_read(const term_t *term, const student_t *student, receipt_t *receipt,
                  result_t room[RECEIPT_MAX_RESULTS]);

#endif
