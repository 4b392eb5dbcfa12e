/* What can be enforced of requisites as a catalog words them.
 *
 * The result is always something that the text certainly demands. Of parts joined by `and`, the
 * clear ones are kept; parts joined by `or` are kept only if all are clear, except that staff's
 * consent is left out, since an override stands for it. Whatever may be read in two ways is
 * unclear. Any thread. */
#ifndef REGISTRY_IMPORT_REQUISITES_SENTENCE_H
#define REGISTRY_IMPORT_REQUISITES_SENTENCE_H

#include "registry/files/scratch.h"

/* The expressions are as in rules/requisite.h, in the scratch; "" where there is nothing. */
typedef struct {
    const char *before;     /* to be passed in an earlier term */
    const char *concurrent; /* to be passed, or taken in the same term */
    bool partial;           /* the text asks for more than these */
} demand_t;

/* `course` is the section's own, which cannot be required. */
demand_t sentence_read(scratch_t *scratch, const char *text, const char *course);

/* Two expressions joined by "and" or "or", with brackets where a reader would want them. */
const char *sentence_join(scratch_t *scratch, const char *left, const char *word,
                          const char *right);

#endif
