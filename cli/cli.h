/* What every subcommand shares: its arguments, its messages and its way to the term.
 * Everything here runs on the main thread. */
#ifndef CLI_CLI_H
#define CLI_CLI_H

#include "base/result.h"
#include "registry/journal/store.h"
#include "registry/office/office.h"

/* Exit statuses, which are also what subcommands return. */
enum {
    CLI_OK = 0,
    CLI_FAILED = 1,
    CLI_USAGE = 2,
};

#define CLI_ANY_NUMBER SIZE_MAX

typedef struct cli cli_t;

/* An option such as --dry-run. When it is not given, MILLENNIUM_DRY_RUN stands in for it. */
typedef struct {
    const char *name;  /* without the dashes */
    const char *value; /* what help calls its value, or NULL if it takes none */
    const char *help;  /* a phrase */
    bool repeats;      /* may be given several times */
} cli_option_t;

typedef struct {
    const char *name;     /* one word, or two as in "section add" */
    const char *operands; /* for help; may be NULL */
    size_t min_operands, max_operands;
    const char *summary;           /* a phrase */
    const char *details;           /* lines that follow it in --help; may be NULL */
    const record_type_t *fields;   /* whose FIELD=VALUE it takes, for help; may be NULL */
    const cli_option_t *options;   /* ends with a NULL name; may be NULL; --db is implied */
    const office_action_t *action; /* the change that it makes, if any; implies --dry-run */
    int (*run)(cli_t *cli);
} cli_command_t;

struct cli {
    const cli_command_t *command;
    const char **operands; /* those after the command's name, and then NULL */
    size_t operand_count;
    const char *database; /* may hold a password, so it is never printed */
    mmpool_t *pool;       /* lasts until the process ends */

    /* Private. */
    struct cli_argument *arguments;
    size_t argument_count;
    store_t *store;
    term_t *term;
};

/* The option's value ("" for a flag that is on), or NULL if it was not given. */
const char *cli_option(const cli_t *cli, const char *name);

/* The values of an option that repeats, from 0; NULL past the last. */
const char *cli_option_at(const cli_t *cli, const char *name, size_t index);

/* The operands joined with spaces, in the pool; or NULL. */
const char *cli_words(const cli_t *cli);

/* Reads a whole number within bounds, and leaves `*number` alone if the option was not given.
 * Returns CLI_OK, or says what is wrong and returns CLI_USAGE. */
MUST_CHECK int cli_option_number(const cli_t *cli, const char *name, long least, long most,
                                 long *number);

/* Each of these writes one line to standard error, with control characters made harmless.
 * cli_fail returns CLI_FAILED, and cli_usage points to --help and returns CLI_USAGE. */
void cli_note(const char *format, ...) __attribute__((format(printf, 1, 2)));
MUST_CHECK int cli_fail(const char *format, ...) __attribute__((format(printf, 1, 2)));
MUST_CHECK int cli_usage(const cli_t *cli, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* The same for a line of results, on standard output. A failed write to standard output, by any
 * means, fails the command when it ends. */
void cli_print(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Makes sure that the results so far are written. Returns CLI_OK, or says why not. */
MUST_CHECK int cli_flush(void);

/* Prints a code or token that has been stored. If it cannot be written, names the command that
 * makes another and returns CLI_FAILED. */
MUST_CHECK int cli_print_credential(const char *credential, const char *remedy);

/* The database, or NULL after saying why. The first call opens it, and main closes it. */
store_t *cli_store(cli_t *cli);

/* The term as it was stored at the first call, or NULL after saying why. main destroys it. */
const term_t *cli_term(cli_t *cli);

#endif
