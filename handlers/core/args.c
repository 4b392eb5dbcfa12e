#include "handlers/core/args.h"

#include <stdio.h>
#include <stdlib.h>

/* Fewer than would overflow an int64_t. */
#define MAX_DIGITS 18

static int reject(call_t *call, const char *name, const char *complaint)
{
    char detail[128];
    snprintf(detail, sizeof detail, "\"%s\" %s.", name, complaint);
    return call_invalid(call, detail);
}

int args_parse(call_t *call)
{
    request_t *request = call->request;
    bool empty = request->body_length == 0;
    const char *error = NULL;
    parse_status_t status = json_parse(request->pool, empty ? "{}" : request->body,
                                       empty ? 2 : request->body_length, &call->body, &error);
    if (status == PARSE_NO_MEMORY) {
        reply_out_of_memory(request);
        return -1;
    }
    if (status != PARSE_OK) {
        reply_problem(request, 400, "invalid_json", error);
        return -1;
    }
    return json_is_object(call->body) ? 0 : call_invalid(call, "The body must be a JSON object.");
}

void *args_record(call_t *call, const record_type_t *type)
{
    return args_record_except(call, type, NULL);
}

void *args_record_except(call_t *call, const record_type_t *type, const char *echoed)
{
    if (args_parse(call) < 0) {
        return NULL;
    }
    void *record = call_alloc_data(call, type->size);
    if (!record) {
        return NULL;
    }
    record_blank(type, record);
    const char *error = NULL;
    parse_status_t status =
        record_read_except(type, record, call->body, echoed, call->term->settings->timezone,
                           call->request->pool, &error);
    if (status == PARSE_NO_MEMORY) {
        reply_out_of_memory(call->request);
    } else if (status != PARSE_OK) {
        call_invalid(call, error);
    }
    return status == PARSE_OK ? record : NULL;
}

int args_require(call_t *call, const char *name, const char *value)
{
    return text_is_empty(value) ? reject(call, name, "is required") : 0;
}

const char *args_text(const call_t *call, const char *name)
{
    const char *text = request_query(call->request, name);
    return text_is_empty(text) ? NULL : text;
}

int args_flag(call_t *call, const char *name, bool *value)
{
    const char *text = args_text(call, name);
    if (!text) {
        return 0;
    }
    *value = strcmp(text, "1") == 0 || strcmp(text, "true") == 0;
    bool valid = *value || strcmp(text, "0") == 0 || strcmp(text, "false") == 0;
    return valid ? 0 : reject(call, name, "must be 1, true, 0 or false");
}

int64_t args_parse_number(const char *text)
{
    size_t digits = strspn(text, "0123456789");
    return digits == 0 || digits > MAX_DIGITS || text[digits] ? -1 : strtoll(text, NULL, 10);
}

int args_number(call_t *call, const char *name, int64_t *value)
{
    const char *text = args_text(call, name);
    if (!text) {
        return 0;
    }
    *value = args_parse_number(text);
    return *value >= 0 ? 0 : reject(call, name, "must be a whole number that is not negative");
}

int args_limit(call_t *call, size_t *limit)
{
    int64_t asked = ARGS_DEFAULT_LIMIT;
    if (args_number(call, "limit", &asked) < 0) {
        return -1;
    }
    *limit = asked > ARGS_MAX_LIMIT ? ARGS_MAX_LIMIT : (size_t)asked;
    return asked > 0 ? 0 : reject(call, "limit", "must be at least 1");
}
