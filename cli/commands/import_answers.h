/* An import's options, from the command line and from a file of answers saved earlier. The file
 * has a line for each option, as `map capacity=Max` or `sync`; the upload page reads and writes the
 * same form. */
#ifndef CLI_COMMANDS_IMPORT_ANSWERS_H
#define CLI_COMMANDS_IMPORT_ANSWERS_H

#include "base/result.h"
#include "cli/cli.h"
#include "registry/import/options.h"

/* Fills in what --answers and then the command line say. `options->table` must be set. The strings
 * live in the command's pool. Returns CLI_OK, or says what is wrong. */
MUST_CHECK int import_answers_read(cli_t *cli, import_options_t *options);

/* Writes the file that --save-answers names, if any. Returns CLI_OK, or says why not. */
MUST_CHECK int import_answers_save(cli_t *cli, const import_options_t *options);

#endif
