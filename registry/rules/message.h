/* A message is what a student is told, as a key and typed values, so that a page can put it in
 * any language. wording.h has the English. Every function is safe on any thread. */
#ifndef REGISTRY_RULES_MESSAGE_H
#define REGISTRY_RULES_MESSAGE_H

#include <mmpool/buf.h>
#include <mmpool/mmpool.h>
#include <stdint.h>

typedef enum {
#define WORDING(name, code, variant, english) MESSAGE_##name,
#include "registry/rules/wording.h"
#undef WORDING
    MESSAGE_COUNT
} message_id_t;

/* X(name, type): the values that a template can name. A name has one type in every message.
 * Credits are in hundredths, and an instant is as in calendar.h. */
#define MESSAGE_VALUE_MAP(X)                                                                       \
    X(course, text)                                                                                \
    X(section, text)                                                                               \
    X(other, text)                                                                                 \
    X(other_course, text)                                                                          \
    X(student, text)                                                                               \
    X(component, text)                                                                             \
    X(group, text)                                                                                 \
    X(office, text)                                                                                \
    X(block, text)                                                                                 \
    X(needs, text)                                                                                 \
    X(reason, text)                                                                                \
    X(time, instant)                                                                               \
    X(credits, credits)                                                                            \
    X(max_credits, credits)                                                                        \
    X(limit, count)                                                                                \
    X(turn, count)                                                                                 \
    X(rank, count)                                                                                 \
    X(choices, count)                                                                              \
    X(won, count)                                                                                  \
    X(waiting, count)

typedef const char *message_text_t;
typedef int64_t message_instant_t;
typedef int32_t message_credits_t;
typedef int32_t message_count_t;

/* Only the values that its template names count, and each text among those must be set. */
#define MESSAGE_AS_MEMBER(name, type) message_##type##_t name;
typedef struct {
    message_id_t id;
    const char *zone; /* in which English shows an instant; needed only with one */
    MESSAGE_VALUE_MAP(MESSAGE_AS_MEMBER)
} message_t;

/* Points to a message that lasts until the end of the block: MESSAGE(HOLD_PLACED, .reason = x). */
#define MESSAGE(...) (&(message_t){.id = MESSAGE_##__VA_ARGS__})

/* The code of the problem, or the kind of the notice, that the message explains. Static. */
const char *message_code(message_id_t id);

/* Such as "not_open.early". Static. */
const char *message_key(message_id_t id);

/* The message in English, in `pool`; NULL when out of memory. */
const char *message_english(const message_t *message, mmpool_t *pool);

/* A copy in `pool` that borrows nothing; NULL when out of memory. */
const message_t *message_copy(const message_t *message, mmpool_t *pool);

/* Appends the members "key" and "values" to an open JSON object. */
void message_write(const message_t *message, mmpool_buf_t *out);

/* Appends the members "messages", every template by its key, and "types", every value's type by
 * its name, to an open JSON object. */
void message_write_wording(mmpool_buf_t *out);

#endif
