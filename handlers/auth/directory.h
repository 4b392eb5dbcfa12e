/* Finding the student whom a person or a sign-on service names. One worker's, on its thread. */
#ifndef HANDLERS_AUTH_DIRECTORY_H
#define HANDLERS_AUTH_DIRECTORY_H

#include "base/result.h"
#include "registry/model/term.h"

/* The longest address that mail allows, and a NUL. */
#define DIRECTORY_NAME_SIZE 255

typedef enum {
    DIRECTORY_BY_ID,
    DIRECTORY_BY_EMAIL,
} directory_key_t;

typedef enum {
    DIRECTORY_NO_MEMORY = -1,
    DIRECTORY_FOUND,
    DIRECTORY_UNKNOWN,
    DIRECTORY_AMBIGUOUS,
} directory_status_t;

/* Each index is built when it is first needed. All zero is an empty directory. */
typedef struct {
    struct directory_index {
        mmpool_t *keys; /* NULL until it is built */
        index_t entries;
    } by[2];
} directory_t;

/* Copies a name without the spaces around it, and without "@domain" if `domain` is not NULL and
 * the name ends so. One that is too long becomes "", which is nobody's. Pure. */
void directory_tidy(const char *name, const char *domain, char tidy[DIRECTORY_NAME_SIZE]);

/* The one student with this tidy id or email, whatever its ASCII case. An id that is spelled
 * exactly is never ambiguous. `*student` is NULL unless the status is DIRECTORY_FOUND. */
MUST_CHECK directory_status_t directory_find(directory_t *directory, const term_t *term,
                                             directory_key_t key, const char *name,
                                             const student_t **student);

/* Forgets everything. Call it when a student's record changes or the term is replaced. */
void directory_clear(directory_t *directory);

#endif
