/* Small, pure helpers for UTF-8 text. */
#ifndef REGISTRY_FILES_CHARS_H
#define REGISTRY_FILES_CHARS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <mmpool/buf.h>

/* Steps over one character and returns it. A stray byte comes back as U+FFFD. */
uint32_t chars_next(const char **text);

/* Spaces of every width, and marks that take no room. A line break is not one. */
bool chars_is_space(uint32_t code);

/* Narrows the span to leave out spaces at its ends, and line breaks too if `lines`. */
void chars_trim(const char **text, size_t *length, bool lines);

/* Whether `word` is one of the '|'-separated `words`. */
bool chars_in_list(const char *word, const char *words);

/* Whether a spreadsheet program would run the text, or would once its apostrophes and the blanks
 * before it were gone. */
bool chars_needs_guard(const char *text);

/* Appends the text with each character that would act on a terminal, but for tabs and line ends,
 * written as a workbook writes it: _x001B_. Text that already looks so is escaped in turn. A
 * lone CR, which would write over its line, becomes the LF that an import reads it as. */
void chars_escape(mmpool_buf_t *out, const char *text);

/* The reverse, in place, for `length` bytes that need no NUL. Returns the new length. */
size_t chars_unescape(char *text, size_t length);

#endif
