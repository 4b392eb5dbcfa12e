/* Reading a call's body and query. Where a function returns -1 or NULL it has answered the call
 * with the cause, and the handler just returns. */
#ifndef HANDLERS_CORE_ARGS_H
#define HANDLERS_CORE_ARGS_H

#include "base/result.h"
#include "handlers/core/call.h"

#define ARGS_DEFAULT_LIMIT 50
#define ARGS_MAX_LIMIT 1000

/* An entry in the field table of a body's record. */
#define ARGS_FIELD(type, member, field_kind)                                                       \
    {                                                                                              \
        .name = #member, .kind = FIELD_##field_kind, .offset = offsetof(type, member)              \
    }

/* The same for a list of records of `element_type`. */
#define ARGS_LIST(type, key, member, count, element_type)                                          \
    {                                                                                              \
        .name = (key), .kind = FIELD_LIST, .offset = offsetof(type, member),                       \
        .count_offset = offsetof(type, count), .element = &(element_type)                          \
    }

/* Parses the body, which must be empty or a JSON object, into `call->body`. */
MUST_CHECK int args_parse(call_t *call);

/* Parses the body as a record, which becomes `call->data`. Absent members are not set. */
void *args_record(call_t *call, const record_type_t *type);

/* The same, but passes over a member that replies add, so that one can be sent back as it came. */
void *args_record_except(call_t *call, const record_type_t *type, const char *echoed);

/* Requires a text member that is not empty. */
MUST_CHECK int args_require(call_t *call, const char *name, const char *value);

/* A query parameter, or NULL if it is absent or empty. */
const char *args_text(const call_t *call, const char *name);

/* Each of these leaves `*value` alone if the parameter is absent or empty. */
MUST_CHECK int args_flag(call_t *call, const char *name, bool *value);
MUST_CHECK int args_number(call_t *call, const char *name, int64_t *value);

/* The size of a page: `limit`, held to ARGS_MAX_LIMIT, or the default. */
MUST_CHECK int args_limit(call_t *call, size_t *limit);

/* Reads a whole number that is not negative; -1 if the text is anything else. Answers nothing. */
int64_t args_parse_number(const char *text);

#endif
