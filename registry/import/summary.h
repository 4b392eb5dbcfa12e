/* The end of a report: what a registrar would check by eye. */
#ifndef REGISTRY_IMPORT_SUMMARY_H
#define REGISTRY_IMPORT_SUMMARY_H

#include "registry/import/state.h"

/* Sets the report's summary and figures. Call it once, after the plan and on its thread. */
void summary_make(import_t *import);

#endif
