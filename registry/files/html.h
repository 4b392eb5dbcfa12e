/* Tables in HTML, which many systems export under the name of an xls file. */
#ifndef REGISTRY_FILES_HTML_H
#define REGISTRY_FILES_HTML_H

#include "base/result.h"
#include "registry/files/grid.h"

/* Whether decoded text is markup that holds a table. */
bool html_is_in(const char *text);

/* The encoding that markup declares near its start, in the scratch; or NULL. */
const char *html_charset(scratch_t *scratch, const char *bytes, size_t size);

/* Reads the rows of every table, one after another, since a long report is often a table for each
 * page. Returns 0, or -1 with the reason in the grid's source. Any thread. */
MUST_CHECK int html_read(grid_t *grid, const char *text, size_t length);

#endif
