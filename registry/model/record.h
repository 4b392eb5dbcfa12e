/* Records are plain structs that a table of fields describes. The table drives copying,
 * comparing, the one JSON form that both the journal and the HTTP interface use, and the columns
 * of imports, exports and the command line.
 * These functions touch only their arguments, so they are safe on any thread. */
#ifndef REGISTRY_MODEL_RECORD_H
#define REGISTRY_MODEL_RECORD_H

#include "base/result.h"
#include "registry/model/json.h"

/* The value of a number, credit count or time of day that is not set. */
#define UNSET (-1)

typedef enum {
    FIELD_TEXT,    /* const char *; NULL reads as "", and a copy never holds NULL */
    FIELD_FLAG,    /* bool */
    FIELD_NUMBER,  /* int32_t or UNSET */
    FIELD_CREDITS, /* int32_t hundredths or UNSET; 1.5 in JSON */
    FIELD_TIME,    /* int32_t minutes or UNSET; "09:00" */
    FIELD_DATE,    /* int32_t or 0; "2027-01-11" */
    FIELD_DAYS,    /* int32_t set of days; ["mon","wed"] */
    FIELD_WEEKS,   /* uint64_t, bit 0 for week 1; [1,3,5] */
    FIELD_INSTANT, /* int64_t or 0; RFC 3339 */
    FIELD_LIST,    /* a pointer to records, and a size_t count */
} field_kind_t;

/* How a field departs from the rule. Most have none of these. */
enum {
    FIELD_NO_COLUMN = 1 << 0,   /* is part of another's cell, or has a command of its own */
    FIELD_ROWS = 1 << 1,        /* a list whose elements are rows, and their fields columns */
    FIELD_WITHHELD = 1 << 2,    /* the catalog and /me leave it out, or give it in their own way */
    FIELD_IDENTIFYING = 1 << 7, /* erasing the student unsets it: see erase.h */

    /* Who reads a field of a section or the settings, and so which waiters an edit of it has
     * judged again. With none of these, it is all of them. */
    FIELD_UNJUDGED = 1 << 8,   /* no rule does */
    FIELD_OF_SECTION = 1 << 9, /* rules do only for a student who holds the section, or who adds it
                                * or one that shares its seats */
    FIELD_OF_COURSE = 1 << 10, /* or also for one who adds another section of its course */

    /* term_link reads nothing of this field of a section, so an edit of it keeps the links. */
    FIELD_UNLINKED = 1 << 11,
};

typedef struct record_type record_type_t;

typedef struct {
    const char *name;
    field_kind_t kind;
    int format; /* the stored format that introduced it: see format.h */
    size_t offset;
    size_t count_offset;          /* lists only */
    const record_type_t *element; /* lists only */
    const char *help;             /* a phrase for the command line's help, if it has a column */
    unsigned traits;
} field_t;

struct record_type {
    size_t size;
    const field_t *fields; /* ends with a NULL name */
    bool abbreviates;      /* with only its first field set, it is written as that text alone */
};

/* The field with this name, or NULL. */
const field_t *record_field(const record_type_t *type, const char *name);

/* Sets every field to "not set". Start a record with this, since UNSET is not zero. */
void record_blank(const record_type_t *type, void *record);

/* The bytes that record_pack needs for this record and all that it points to. */
size_t record_packed_size(const record_type_t *type, const void *record);

/* Copies the record and all that it points to into `memory`, which is aligned for a pointer and
 * record_packed_size long. Returns `memory`, where the copy starts. */
void *record_pack(const record_type_t *type, const void *record, void *memory);

/* A deep copy that `pool` owns, or NULL. */
void *record_copy(const record_type_t *type, const void *record, mmpool_t *pool);

/* Whether every field is equal, lists in order. */
bool record_equal(const record_type_t *type, const void *a, const void *b);

/* Whether two arrays of records are equal, in order. */
bool record_lists_equal(const record_type_t *type, const void *a, size_t a_count, const void *b,
                        size_t b_count);

/* The name of the first field whose value could not be written and read back (text that is not
 * UTF-8, a number out of range), or NULL if there is none. */
const char *record_bad_field(const record_type_t *type, const void *record);

/* Appends the record's `"name":value` members, without braces, so that the caller can add its
 * own. With `all`, fields that are not set appear too, as "", [] or null. */
void record_write_members(const record_type_t *type, const void *record, bool all,
                          mmpool_buf_t *out);

/* The same with `all`, but without the fields that are FIELD_WITHHELD. */
void record_write_shown(const record_type_t *type, const void *record, mmpool_buf_t *out);

/* Overwrites the fields that the JSON object names and leaves the rest, so it serves for a patch
 * too; null unsets. Instants without an offset are local to `zone`. The record then points into
 * `object` and `pool`. An unknown member or wrong value is PARSE_INVALID, with a sentence in
 * `*error`, and leaves the record partly written. */
MUST_CHECK parse_status_t record_read(const record_type_t *type, void *record, json_t *object,
                                      const char *zone, mmpool_t *pool, const char **error);

/* The same, but passes over the object's member `echoed`, unless that is NULL. */
MUST_CHECK parse_status_t record_read_except(const record_type_t *type, void *record,
                                             json_t *object, const char *echoed, const char *zone,
                                             mmpool_t *pool, const char **error);

#endif
