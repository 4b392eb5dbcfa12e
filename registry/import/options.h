/* How to read one file. The command line's options and the upload route's query both end here. */
#ifndef REGISTRY_IMPORT_OPTIONS_H
#define REGISTRY_IMPORT_OPTIONS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "registry/import/columns/tables.h"

typedef struct {
    const char *const *items;
    size_t count;
} pair_list_t;

/* Every string is borrowed for the life of the import, and may be NULL. */
typedef struct {
    table_t table;
    const char *zone; /* the term's */

    /* Stands in for `zone` where finding it takes time. Few files need it. May return NULL. */
    const char *(*find_zone)(void *context);
    void *context;

    const char *encoding;
    const char *sheet;
    pair_list_t maps;     /* FIELD=HEADER */
    pair_list_t sets;     /* FIELD=VALUE */
    pair_list_t wheres;   /* HEADER=VALUE or HEADER!=VALUE */
    const char *override; /* the reason for enrolling against the rules */
    const char *code_key; /* derive new codes from this, so that a retry can list them again */

    bool sync;              /* cancel or drop what the file marks so */
    bool cancel_missing;    /* and what it lacks; implies `sync` */
    bool revive;            /* bring back cancelled sections and students that it lists */
    int64_t allow_removals; /* this many may go, even if that is over a tenth */

    /* Told now and then how far a long step has come. `total` is 0 if it is not known. */
    void (*progress)(const char *step, size_t done, size_t total);
} import_options_t;

#endif
