/* Folding text to one spelling, and stepping through it. Pure. */
#ifndef REGISTRY_IMPORT_CELLS_SCAN_H
#define REGISTRY_IMPORT_CELLS_SCAN_H

#include <stdbool.h>

#include "base/result.h"

/* The longest text that is tried as a number, date, time or list of days. */
enum {
    CELL_SHORT = 256
};

/* Copies text in lower case, with full-width forms, dashes and odd spaces made ASCII. Fails if it
 * is too long. */
MUST_CHECK int cell_fold(const char *text, char folded[CELL_SHORT]);

/* The same for as much of the text as there is room for. */
void cell_fold_start(const char *text, char folded[CELL_SHORT]);

/* Steps `*text` over `word` if it begins so. */
bool cell_take(const char **text, const char *word);

/* Steps over the first of the '|'-separated `words` that matches, and returns its index, or -1. */
int cell_take_any(const char **text, const char *words);

/* Whether any of the '|'-separated `parts` is somewhere in the text. */
bool cell_holds_any(const char *text, const char *parts);

/* Steps over up to nine digits and returns how many there were. */
int cell_take_digits(const char **text, int *value);

/* Steps over any bytes of `set`. */
void cell_skip(const char **text, const char *set);

#endif
