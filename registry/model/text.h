/* Checks and comparisons for users' text. Pure, so safe on any thread. */
#ifndef REGISTRY_MODEL_TEXT_H
#define REGISTRY_MODEL_TEXT_H

#include <stdbool.h>
#include <stddef.h>

#define TEXT_ID_MAX 128
#define TEXT_MAX 65535

/* What text_is_id asks, to end a sentence with. */
#define TEXT_ID_RULE "1 to 128 bytes of text on one line, with no space at either end"

/* The length of the UTF-8 sequence that starts at `text`, or 0 if it is malformed. */
size_t text_sequence_length(const char *text);

/* Whether `text` is UTF-8 of at most TEXT_MAX bytes. NULL counts as empty. */
bool text_is_valid(const char *text);

/* Whether `text` can name a section, course, student or group: 1 to TEXT_ID_MAX bytes of UTF-8
 * with no ASCII control character and no space at either end. Format 1 allowed the other controls,
 * so only a new id is refused for them: see registry/rules/new_id.h. */
bool text_is_id(const char *text);

/* The length of the character at `text` if it can command a terminal, end a line or reorder what
 * follows it: C0 and C1 controls, line separators and direction overrides. Otherwise 0. */
size_t text_control_length(const char *text);

/* The bytes before the first such character, or before the end. */
size_t text_plain_length(const char *text);

/* Whether `text` is NULL or "". */
bool text_is_empty(const char *text);

/* Writes the form in which course codes are compared: upper case, without spaces, hyphens and
 * underscores, so that "cs 101" is "CS-101". Reads `length` bytes, at most TEXT_ID_MAX. */
void text_course_key(const char *code, size_t length, char key[TEXT_ID_MAX + 1]);

/* Whether two course codes have the same key. */
bool text_same_course(const char *a, const char *b);

#endif
