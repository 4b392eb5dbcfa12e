/* Changing the term from the command line: an order goes to the office, and what came of it is
 * printed. */
#ifndef CLI_CHANGE_H
#define CLI_CHANGE_H

#include "base/result.h"
#include "cli/listing.h"
#include "registry/office/actions.h"

typedef struct cli_change cli_change_t;

/* Start from zero. Only the order's arguments are needed: its action and `dry_run` come from the
 * command, and its `patch` reads `assignments`. */
struct cli_change {
    office_order_t order;
    const char *const *assignments; /* FIELD=VALUE, and then NULL */
    const char *success;            /* the message if anything changed */
    const char *remedy;             /* the command that replaces a credential lost in printing */

    /* Looks at the term as changed, which in a dry run lasts only for this call. It may start
     * `listing` and set `note`, which are printed once the change is safe. */
    void (*describe)(cli_t *cli, cli_change_t *change, const draft_t *draft);
    listing_t listing;
    const char *note;

    verdict_t verdict; /* the office's, even if the commit then failed */
};

/* Has the order decided under the database's write lock, or with --dry-run on a copy of the term.
 * Prints the problems of a refusal, or else the results, who was moved and any warnings. Returns
 * CLI_OK once the change is durable, and otherwise CLI_FAILED. */
MUST_CHECK int cli_change(cli_t *cli, cli_change_t *change);

/* cli_change for an order that has only `success` to report. */
MUST_CHECK int cli_order(cli_t *cli, office_order_t order, const char *success);

/* Writes a message for each. */
void cli_warn(const warning_t *warnings);

/* Founds a term with a command in the sense of draft.h; `location` and `secret` are as for
 * store_create. Prints and returns as cli_change does. */
MUST_CHECK int cli_create(const char *location, const unsigned char *secret,
                          verdict_t (*decide)(draft_t *draft, void *context), void *context);

#endif
