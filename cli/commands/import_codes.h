/* The file that holds new students' access codes, of which the database keeps only hashes. */
#ifndef CLI_COMMANDS_IMPORT_CODES_H
#define CLI_COMMANDS_IMPORT_CODES_H

#include "cli/cli.h"

/*
 * Writes `text`, which holds `count` codes, durably to a new file of mode 0600: the one that
 * --codes names, or else one beside the database. Returns its path, or NULL after saying why not.
 * With no codes, only a --codes file is written, and only if it can be.
 */
const char *import_codes_write(cli_t *cli, const char *text, size_t count);

#endif
