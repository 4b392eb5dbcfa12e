/* What every visitor does, with blanks that each fills in. main.c describes the format. */
#ifndef BENCH_VISITS_SCRIPT_H
#define BENCH_VISITS_SCRIPT_H

#include <stdbool.h>
#include <stddef.h>

#define MAX_LINKS 16
#define MAX_HEADERS 32
#define REQUEST_BYTES 8192

/* The blank "$x" is filled from blanks['x']. */
#define BLANKS 128

typedef struct {
    const char *name, *value;
} header_t;

typedef struct {
    const char *method, *path, *body;
    header_t headers[MAX_HEADERS];
    size_t header_count;
} request_t;

typedef enum {
    WHEN_ALWAYS,
    WHEN_ACCEPTED, /* The visit's first change was. */
    WHEN_REFUSED,
    WHEN_FULL /* The last reply said that a section is. */
} when_t;

typedef struct {
    request_t request;
    size_t link;
    when_t when;
    bool is_change; /* It may be refused, with 409. */
    bool is_stream; /* The visit goes on once its reply has begun. */
} step_t;

typedef struct {
    step_t *steps;
    size_t step_count;
    bool hangs_up; /* Each visit has connections of its own. */
    bool secure;
    const char *seq;
} script_t;

/* Reads the script from JSON. It lasts until the program ends. */
script_t script_read(const char *json);

/* Returns the request with its blanks filled in. Its texts are in `room`. */
request_t script_fill(const request_t *form, const char *const blanks[BLANKS],
                      char room[REQUEST_BYTES]);

/* Prints the message and exits with 1, as every error in this program does. */
_Noreturn void die(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Zeroed memory. */
void *must_allocate(size_t count, size_t size);

#endif
