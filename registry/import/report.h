/*
 * What an import found and did. The command line prints it and the upload route sends it as JSON.
 * Every string lives in `scratch`.
 */
#ifndef REGISTRY_IMPORT_REPORT_H
#define REGISTRY_IMPORT_REPORT_H

#include <stdio.h>

#include "base/result.h"
#include "registry/files/chars.h"
#include "registry/files/scratch.h"

enum {
    REPORT_MAX_ERRORS = 100,
    REPORT_MAX_WARNINGS = 50,
    REPORT_MAX_QUESTIONS = 16,
    REPORT_MAX_CHOICES = 24,
    REPORT_MAX_CHANGES = 50,
    REPORT_MAX_FIGURES = 10,
    REPORT_SAMPLES = 3,
};

typedef struct {
    char letter[4];
    const char *header;
    const char *field; /* NULL when the column is not read */
    const char *note;
    const char *samples[REPORT_SAMPLES]; /* the first values that differ, then NULL */
} report_column_t;

/* An option, named as in a query. With `blank`, the value is unfinished, and `blank` names what
 * must follow. */
typedef struct {
    const char *option;
    const char *value;
    const char *blank;
} report_choice_t;

typedef struct {
    const char *message;
    report_choice_t choices[REPORT_MAX_CHOICES];
    size_t choice_count;
} report_question_t;

/* `row` is 0, and `column` and `value` are NULL, where they do not apply. */
typedef struct {
    size_t row;
    const char *column;
    const char *value;
    const char *message;
} report_error_t;

typedef struct {
    const char *id;
    const char *detail;
} report_change_t;

/* How many there are, and the first few. */
typedef struct {
    size_t count;
    report_change_t first[REPORT_MAX_CHANGES];
} report_changes_t;

/* One number of the summary. */
typedef struct {
    const char *name; /* static */
    double value;
} report_figure_t;

typedef struct {
    scratch_t scratch;
    const char *table;
    const char *format;
    const char *encoding;
    const char *sheet;
    size_t header_row; /* 0 if the file has none */
    size_t row_count;
    report_column_t *columns;
    size_t column_count;
    report_question_t questions[REPORT_MAX_QUESTIONS];
    size_t question_count;
    report_error_t errors[REPORT_MAX_ERRORS];
    size_t error_count; /* all of them; the first REPORT_MAX_ERRORS are kept */
    const char *warnings[REPORT_MAX_WARNINGS];
    size_t warning_count;
    report_changes_t added;
    report_changes_t changed;
    report_changes_t removed; /* cancelled, or for enrolments dropped */
    size_t unchanged;
    size_t left_out;     /* rows */
    const char *summary; /* what a registrar would check by eye; NULL until there is a plan */
    report_figure_t figures[REPORT_MAX_FIGURES]; /* the same, for programs */
    size_t figure_count;
} report_t;

/* Whether nothing stands in the import's way. */
bool report_is_clear(const report_t *report);

/* Records an error in one cell, or with row 0 and NULLs in the whole file. Returns -1. */
int report_error(report_t *report, size_t row, const char *column, const char *value,
                 const char *format, ...) __attribute__((format(printf, 5, 6)));

#define report_fail(report, ...) report_error(report, 0, NULL, NULL, __VA_ARGS__)

void report_warn(report_t *report, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Asks a question, which stops the import. report_offer() adds its answers. */
void report_ask(report_t *report, const char *format, ...) __attribute__((format(printf, 2, 3)));
void report_offer(report_t *report, const char *option, const char *value, const char *blank);

/* Counts one addition or change. */
void report_change(report_changes_t *changes, const char *id, const char *detail);

/* Whether report_change() would keep the next one's text, so that making it is worth while. */
bool report_wants_detail(const report_changes_t *changes);

/* Adds `name "before" -> "after"` to a list of changes, if the two differ. */
const char *describe_change(report_t *report, const char *list, const char *name,
                            const char *before, const char *after);

/* The start of a value, short enough for a message. */
const char *report_excerpt(report_t *report, const char *value);

/* `--OPTION VALUE`, quoted so that it can be pasted into a shell. */
const char *report_option(report_t *report, const char *option, const char *value);

/* Prints how the file was read and, if asked, what it adds and changes. */
void report_print_plan(const report_t *report, bool with_changes, FILE *out);

/* What the report calls a removal from its table: "cancel" or "drop". Static. */
const char *report_removal(const report_t *report);

/* Prints the errors, warnings and questions. */
void report_print_problems(report_t *report, FILE *out);

#endif
