/* Users' text on its way to a terminal. */
#ifndef CLI_OUTPUT_H
#define CLI_OUTPUT_H

#include <stdio.h>

/* Writes the text so that it cannot move the cursor, end the line or reorder what follows it:
 * such characters, and bytes that are not UTF-8, appear as \n, \t, \x1b, \u202e and so on.
 * Returns the columns that it takes. With a NULL stream it only measures. */
size_t output_text(FILE *stream, const char *text);

/* "s" unless the count is one. */
const char *plural(size_t count);

#endif
