/* HTML entities, which catalogs scraped from the web keep. Pure. */
#ifndef REGISTRY_IMPORT_CELLS_ENTITIES_H
#define REGISTRY_IMPORT_CELLS_ENTITIES_H

#include "registry/files/scratch.h"

/* The text with `&amp;`, `&eacute;`, `&#39;` and the like written out: itself, or a copy in the
 * scratch. What is not such an entity stays. */
const char *entities_decode(scratch_t *scratch, const char *text);

#endif
