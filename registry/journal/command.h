/* A command is a change on its way to the journal: by replica_submit in a server, and by
 * store_run or store_create on the command line. */
#ifndef REGISTRY_JOURNAL_COMMAND_H
#define REGISTRY_JOURNAL_COMMAND_H

#include "registry/rules/draft.h"

typedef struct command command_t;

typedef enum {
    OUTCOME_DECIDED,     /* `verdict` stands, and whatever it rests on is durable */
    OUTCOME_UNAVAILABLE, /* the database or memory failed, and nothing changed */
    OUTCOME_IN_DOUBT,    /* the database went away during the commit, and has not come back to
                          * say whether it took place */
} outcome_status_t;

/* Valid only during `done`, as is everything that `decide` took from the draft's pool. */
typedef struct {
    outcome_status_t status;
    verdict_t verdict;         /* VERDICT_FAILED exactly when `status` is not OUTCOME_DECIDED */
    const problem_t *problems; /* as in draft_t */
    const problem_t *affected;
    const event_t *events; /* the first of `event_count`, promotions included */
    size_t event_count;
    const char *unpurged; /* after an erasure: why the database's files may still hold the text */
    term_t *term;         /* the caller's copy, with the change and perhaps later ones in it */
} outcome_t;

/* The outcome of a command that was not decided. */
static inline outcome_t outcome_failed(outcome_status_t status)
{
    return (outcome_t){.status = status, .verdict = VERDICT_FAILED};
}

/* The caller owns this, usually as the first member of a struct with the arguments and results.
 * Zero it, fill in the first four members, and leave it alone until `done`. */
struct command {
    const char *actor;

    /* Runs at most once, in a server on the decider's or the rehearser's thread, between
     * draft_begin and draft_promote. It may write to its own struct, but allocates only from
     * `draft->pool`. If it emits events and then returns anything but VERDICT_DONE they are all
     * undone, which costs a replay of the journal: check first where that is possible. */
    verdict_t (*decide)(command_t *command, draft_t *draft);

    /* Runs exactly once, on the caller's thread, and may free the command. It may be NULL on the
     * command line. */
    void (*done)(command_t *command, const outcome_t *outcome);

    /* Decide on a throw-away copy of the term, and store nothing. In a server that is done on a
     * thread of its own, against what is committed. It takes time, so
     * this suits an import's preview and not a student's. */
    bool dry_run;

    /* Private. */
    command_t *next;
    struct replica *replica;
    outcome_t outcome;
    mmpool_t *pool; /* owns the outcome of a server's dry run */
};

#endif
