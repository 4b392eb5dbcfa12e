#include "cli/change.h"
#include "cli/commands.h"
#include "cli/output.h"
#include "registry/model/access.h"
#include "registry/rules/registrar.h"

typedef struct {
    mmpool_t *pool;
    const char *name, *zone;
    const term_t *previous;
    bool in_progress;
    size_t students, courses_in_progress; /* in the new term */
    char token[ACCESS_TOKEN_SIZE];
} founding_t;

static verdict_t found(draft_t *draft, void *context)
{
    founding_t *founding = context;
    verdict_t verdict = term_found(draft, founding->name, founding->zone, founding->previous);
    if (verdict == VERDICT_DONE && founding->in_progress) {
        verdict = term_carry_in_progress(draft, founding->previous, &founding->courses_in_progress);
    }
    if (verdict != VERDICT_DONE) {
        return verdict;
    }
    founding->students = draft->term->students.count;
    founding->zone = mmpool_strdup(founding->pool, draft->term->settings->timezone);
    return founding->zone ? registrar_add(draft, FIRST_REGISTRAR, founding->token) : VERDICT_FAILED;
}

static int report_founding(const founding_t *founding, bool carried_over)
{
    if (carried_over) {
        cli_note("carried over %zu student%s, with their codes and completed courses",
                 founding->students, plural(founding->students));
    }
    if (founding->in_progress) {
        cli_note("carried over %zu course%s in progress; after importing their grades, use "
                 "'millennium recheck'",
                 founding->courses_in_progress, plural(founding->courses_in_progress));
    }
    cli_note("created a closed term in time zone %s; keep the registrar's token, which is shown "
             "only once",
             founding->zone);
    return cli_print_credential(founding->token, "token add NAME");
}

static term_t *load_previous(const char *location)
{
    store_error_t error;
    store_t *store = store_open(location, &error);
    term_t *term = store ? store_load(store, &error) : NULL;
    store_close(store);
    if (!term) {
        cli_note("%s", error.text);
    }
    return term;
}

static int run_init(cli_t *cli)
{
    founding_t founding = {
        .pool = cli->pool, .name = cli_option(cli, "term"), .zone = cli_option(cli, "timezone")};
    const char *from = cli_option(cli, "from");
    founding.in_progress = cli_option(cli, "in-progress") != NULL;
    if (founding.in_progress && !from) {
        return cli_usage(cli, "--in-progress needs --from");
    }
    term_t *previous = from ? load_previous(from) : NULL;
    if (from && !previous) {
        return CLI_FAILED;
    }
    founding.previous = previous;
    access_new_token(founding.token);
    int status = cli_create(cli->database, previous ? previous->secret : NULL, found, &founding);
    if (status == CLI_OK && previous && !previous->key[0]) {
        cli_note("warning: the earlier term signs in with the secret that both now hold; if it is "
                 "still served, use 'millennium key replace' on it");
    }
    term_destroy(previous);
    return status == CLI_OK ? report_founding(&founding, from != NULL) : status;
}

const cli_command_t init_command = {
    .name = "init",
    .summary = "create a term, and print the registrar's token",
    .details = "The new term is closed. A database that already holds one is left alone.",
    .options =
        (const cli_option_t[]){
            {"term", "NAME", "what students see, such as \"Spring 2027\"", false},
            {"timezone", "ZONE", "the school's, such as America/New_York (default: UTC)", false},
            {"from", "LOCATION", "carry over last term's students, codes and courses", false},
            {"in-progress", NULL, "and its enrolments, as courses in progress that count", false},
            {0},
        },
    .run = run_init,
};
