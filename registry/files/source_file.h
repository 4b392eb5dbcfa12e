/* What the readers of one file share: memory, and a place for the reason that they stopped. */
#ifndef REGISTRY_FILES_SOURCE_FILE_H
#define REGISTRY_FILES_SOURCE_FILE_H

#include "registry/files/scratch.h"

/* Zero it and set `scratch`. A reader that fails without an `error` has exhausted the scratch. */
typedef struct {
    scratch_t *scratch;
    const char *error;        /* the first; in the scratch */
    size_t error_row;         /* 0 if it is about the whole file */
    const char *error_column; /* a letter, or NULL */
} source_file_t;

/* Records why the file cannot be read, unless a reason is known already. Returns -1. */
int source_fail_at(source_file_t *source, size_t row, const char *column, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

#define source_fail(source, ...) source_fail_at(source, 0, NULL, __VA_ARGS__)

#endif
