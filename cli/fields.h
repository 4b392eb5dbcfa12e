/* Operands of the form FIELD=VALUE. */
#ifndef CLI_FIELDS_H
#define CLI_FIELDS_H

#include "base/result.h"
#include "cli/cli.h"

/* Checks that every operand from `first` on has the form. Returns CLI_OK or CLI_USAGE. */
MUST_CHECK int fields_check(const cli_t *cli, size_t first);

/* The value that a NULL-ended list of assignments gives to the field, or NULL. */
const char *fields_value(const char *const *assignments, const char *name);

#endif
