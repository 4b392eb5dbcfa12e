/* Weekdays in languages whose short names clash: `Ma` is Tuesday in Spanish and Monday in Dutch,
 * and `Do` Sunday in Spanish and Thursday in German. Pure. */
#ifndef REGISTRY_IMPORT_CELLS_DAY_NAMES_H
#define REGISTRY_IMPORT_CELLS_DAY_NAMES_H

#include "registry/files/scratch.h"

enum {
    DAY_LANGUAGES = 10
};

/* The language's two-letter code. Static. */
const char *day_language_code(int language);

/* How many of the text's bytes are lists of days in this language: 0 unless it begins with one.
 * Sets `*is_plain` to whether cell_days() reads each of those lists as it stands. */
size_t day_names_measure(const char *text, int language, bool *is_plain);

/* The text with its lists of days in English, in the scratch. */
const char *day_names_translate(scratch_t *scratch, const char *text, int language);

#endif
