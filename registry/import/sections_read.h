/* Gathers a sheet's rows into sections. */
#ifndef REGISTRY_IMPORT_SECTIONS_READ_H
#define REGISTRY_IMPORT_SECTIONS_READ_H

#include "registry/import/state.h"

/* The table's part of import_read(). */
void sections_read(import_t *import);

#endif
