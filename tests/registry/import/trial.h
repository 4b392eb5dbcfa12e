/* A term in memory to try imports on. These abort if the term itself cannot be made. */
#ifndef TESTS_REGISTRY_TABLES_TRIAL_H
#define TESTS_REGISTRY_TABLES_TRIAL_H

#include "registry/import/import.h"

typedef struct {
    term_t *term;
    mmpool_t *pool;
    draft_t draft;
} trial_t;

/* Starts with sections A and B and students s1 and s2. */
void trial_begin(trial_t *trial);
void trial_end(trial_t *trial);

#endif
