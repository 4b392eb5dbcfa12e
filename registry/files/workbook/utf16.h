/* UTF-16, a unit at a time, as xls stores text and xlsx escapes it. Pure. */
#ifndef REGISTRY_FILES_WORKBOOK_UTF16_H
#define REGISTRY_FILES_WORKBOOK_UTF16_H

#include <stddef.h>
#include <stdint.h>

/* Appends a unit as at most three bytes of UTF-8, and returns the new length. The first half of a
 * surrogate pair stands as U+FFFD, and waits in `*high`, until the second replaces it. Set `*high`
 * to 0 at first, and after appending anything else. */
size_t utf16_append(char *text, size_t length, uint16_t unit, uint16_t *high);

#endif
