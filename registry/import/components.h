/* Lectures with their labs and discussions, in files that give only each section's kind. */
#ifndef REGISTRY_IMPORT_COMPONENTS_H
#define REGISTRY_IMPORT_COMPONENTS_H

#include "registry/import/state.h"

/* After the sections are read: asks whether a course's kinds of section are taken together, makes
 * them components if so, and counts credits that each of them repeats only once. */
void components_settle(import_t *import);

#endif
