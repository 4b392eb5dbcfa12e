/* A file's ids that the term does not know: those that differ from a stored one only by case,
 * spaces or leading zeros, and those that have been cancelled. For use while a plan is made. */
#ifndef REGISTRY_IMPORT_IDS_H
#define REGISTRY_IMPORT_IDS_H

#include "registry/import/state.h"

/* `ids` is the term's students or sections, as `role` says. Strings live as long as the import. */

/* The stored id, perhaps a cancelled one, that `id` is or nearly is; NULL if there is none. */
const char *ids_near(import_t *import, const index_t *ids, column_role_t role, const char *id);

/* The id under which to store a record. A near match that the user has not ruled on is asked. */
const char *ids_settle(import_t *import, const index_t *ids, const grid_row_t *row,
                       column_role_t role, const char *id);

/* Whether the record has been cancelled and is not to be revived, and so is counted as left out. */
bool ids_stays_cancelled(import_t *import, const term_t *term, column_role_t role, const char *id);

/* The student or section that a row refers to by `id`, or NULL after reporting why there is none.
 */
void *ids_refer(import_t *import, const term_t *term, const grid_row_t *row, column_role_t role,
                const char *id);

/* Asks and warns of what the calls above have met, and frees their indexes. */
void ids_finish(import_t *import);

#endif
