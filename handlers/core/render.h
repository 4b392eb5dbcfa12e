/* The members that replies are made of. Each appends `"key":value`, after a comma if one is
 * needed; keys are constants. Pure. */
#ifndef HANDLERS_CORE_RENDER_H
#define HANDLERS_CORE_RENDER_H

#include "registry/model/term.h"
#include "registry/rules/problem.h"

/* Starts an object or an array with `bracket`, as a member, or as an element if `key` is NULL. */
static inline void render_open(mmpool_buf_t *out, const char *key, char bracket)
{
    if (key) {
        json_put_key(out, key);
    } else {
        json_put_comma(out);
    }
    mmpool_buf_putc(out, bracket);
}

/* NULL is null. */
static inline void render_text(mmpool_buf_t *out, const char *key, const char *text)
{
    json_put_key(out, key);
    json_put_string(out, text);
}

/* NULL and "" are null. */
void render_optional_text(mmpool_buf_t *out, const char *key, const char *text);

static inline void render_int(mmpool_buf_t *out, const char *key, int64_t value)
{
    json_put_key(out, key);
    json_put_int(out, value);
}

static inline void render_bool(mmpool_buf_t *out, const char *key, bool value)
{
    json_put_key(out, key);
    json_put_bool(out, value);
}

/* UNSET is null. */
void render_credits(mmpool_buf_t *out, const char *key, int32_t hundredths);

/* 0 is null. */
void render_instant(mmpool_buf_t *out, const char *key, int64_t instant);

/* A cursor that is a number, or null for a negative one. */
void render_cursor(mmpool_buf_t *out, const char *key, int64_t position);

/* An object with every field of the record; `key` as for render_open. */
void render_record(mmpool_buf_t *out, const char *key, const record_type_t *type,
                   const void *record);

/* An array of problems, or of affected students. */
void render_problems(mmpool_buf_t *out, const char *key, const problem_t *problems);

/* The members "enrolled", "waiting" and "free", which must follow another. */
void render_seats(mmpool_buf_t *out, const section_t *section);

#endif
