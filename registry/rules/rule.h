/* The rules, each declared once. docs/contributing.md has the recipe for a new one. Pure. */
#ifndef REGISTRY_RULES_RULE_H
#define REGISTRY_RULES_RULE_H

#include "registry/rules/message.h"

typedef enum {
    RULE_ABOUT_STUDENT, /* what the student may take, or leave, whoever asks */
    RULE_ABOUT_TIMING,  /* when students may act: staff, imports and the draw pass it unasked */
    RULE_ABOUT_SEATS,   /* a lack of seats, which is all that a waitlist entry waits out */
} rule_topic_t;

/* X(NAME, code, topic, title for staff), in the order in which problems are listed.
 *
 * A row gives the bit RULE_NAME, and asks for the function rule_code and for the message
 * NAME_ADVICE. The rule's messages have keys that start with its code. Codes are stored with
 * overrides and never change; bits are not stored, so a row may go anywhere. */
#define RULE_MAP(X)                                                                                \
    X(NOT_OPEN, not_open, TIMING, "Registration times")                                            \
    X(DEADLINE, deadline, STUDENT, "A section's deadlines")                                        \
    X(HOLD, hold, STUDENT, "Hold")                                                                 \
    X(RESTRICTED, restricted, STUDENT, "Groups allowed and denied")                                \
    X(CONSENT, consent, STUDENT, "Consent")                                                        \
    X(DUPLICATE_COURSE, duplicate_course, STUDENT, "One section per course")                       \
    X(RETAKE, retake, STUDENT, "Retaking a passed course")                                         \
    X(ANTIREQUISITE, antirequisite, STUDENT, "Antirequisites")                                     \
    X(PREREQUISITE, prerequisite, STUDENT, "Prerequisites")                                        \
    X(COREQUISITE, corequisite, STUDENT, "Corequisites and labs")                                  \
    X(LINK, link, STUDENT, "Linked sections")                                                      \
    X(BLOCK, block, STUDENT, "The most for a block")                                               \
    X(TIME_CONFLICT, time_conflict, STUDENT, "Time conflicts")                                     \
    X(CREDIT_LIMIT, credit_limit, STUDENT, "Credit limit")                                         \
    X(SECTION_FULL, section_full, SEATS, "Capacity")                                               \
    X(RESERVED, reserved, SEATS, "Reserved seats")

#define RULE_AS_INDEX(name, code, topic, title) RULE_INDEX_##name,
enum {
    RULE_MAP(RULE_AS_INDEX) RULE_COUNT
};
_Static_assert(RULE_COUNT < 31, "every rule needs a bit of an int");

#define RULE_AS_BIT(name, code, topic, title) RULE_##name = 1 << RULE_INDEX_##name,
typedef enum {
    RULE_NONE = 0,
    RULE_MAP(RULE_AS_BIT)
} rule_t;

/* Any number of rule_t, or-ed together. */
typedef unsigned rule_set_t;

#define RULE_IF_TIMING(name, code, topic, title)                                                   \
    | (RULE_ABOUT_##topic == RULE_ABOUT_TIMING ? RULE_##name : 0)
#define RULE_IF_SEATS(name, code, topic, title)                                                    \
    | (RULE_ABOUT_##topic == RULE_ABOUT_SEATS ? RULE_##name : 0)

#define RULES_ALL ((1U << RULE_COUNT) - 1)
#define RULES_TIMING (0U RULE_MAP(RULE_IF_TIMING))
#define RULES_SEATS (0U RULE_MAP(RULE_IF_SEATS))

/* The rules about what goes beside a section. A search judges them only of a whole timetable,
 * and takes a breach of any other rule to be final. */
#define RULES_COMPANIONS RULE_COREQUISITE

typedef struct {
    rule_t bit;
    message_id_t advice; /* what a student can do about it */
    const char *code, *title;
} rule_info_t;

extern const rule_info_t rule_table[RULE_COUNT];

/* The code of a single rule, such as "section_full". Static. */
const char *rule_name(rule_t rule);

/* The rule with this code, or RULE_NONE. */
rule_t rule_named(const char *name);

#endif
