/* A section from a file laid over the stored one: only the fields that the file has change. */
#ifndef REGISTRY_IMPORT_SECTION_MERGE_H
#define REGISTRY_IMPORT_SECTION_MERGE_H

#include "base/result.h"
#include "registry/import/columns/sheet.h"
#include "registry/import/records.h"

/*
 * Takes from `old` whatever the sheet has no column for, and checks the result. The spec may then
 * point into `old`. Returns -1 on an error.
 */
MUST_CHECK int section_merge(const sheet_t *sheet, section_record_t *record,
                             const section_spec_t *old);

#endif
