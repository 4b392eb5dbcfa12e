#include "tests/registry/import/trial.h"

#include <stdlib.h>
#include <string.h>

#include "registry/model/snapshot.h"
#include "registry/rules/registrar.h"

static void load(trial_t *trial, table_t table, const char *text)
{
    import_t *import =
        import_read(&(import_options_t){.table = table, .zone = "UTC"}, text, strlen(text));
    if (import == NULL || !import_plan(import, trial->term, trial->draft.now) ||
        import_apply(import, &trial->draft) != VERDICT_DONE || term_link(trial->term) != 0) {
        abort();
    }
    import_destroy(import);
}

static void start_draft(trial_t *trial, term_t *term)
{
    trial->term = term;
    trial->pool = mmpool_create();
    if (trial->term == NULL || trial->pool == NULL) {
        abort();
    }
    draft_init(&trial->draft, trial->term, trial->pool, 1800000000000);
    if (draft_begin(&trial->draft, "test") != VERDICT_DONE) {
        abort();
    }
}

void trial_begin(trial_t *trial)
{
    static const unsigned char secret[TERM_SECRET_SIZE] = {1};
    static trial_t original;
    if (original.term == NULL) {
        start_draft(&original, term_create(secret));
        if (term_found(&original.draft, NULL, NULL, NULL) != VERDICT_DONE) {
            abort();
        }
        load(&original, TABLE_SECTIONS,
             "section,course,capacity,credits,days,start,end\n"
             "A,CS101,1,1-3,M,09:00,10:00\nA,,,,W,09:00,10:00\nB,MA101,5,3,M,09:30,11:00\n");
        load(&original, TABLE_STUDENTS, "student,groups\ns1,majors\ns2,\n");
    }
    start_draft(trial, term_clone(original.term));
}

void trial_end(trial_t *trial)
{
    term_destroy(trial->term);
    mmpool_destroy(trial->pool);
}
