#include "cli/commands.h"
#include "cli/output.h"
#include "registry/model/access.h"
#include "registry/rules/registrar.h"

typedef struct {
    const char *name, *zone;
    const term_t *previous;
    char token[ACCESS_TOKEN_SIZE];
} founding_t;

static verdict_t found(draft_t *draft, void *context)
{
    const founding_t *founding = context;
    verdict_t verdict = term_found(draft, founding->name, founding->zone, founding->previous);
    return verdict == VERDICT_DONE ? registrar_add(draft, FIRST_REGISTRAR, founding->token)
                                   : verdict;
}

static void report_founding(const outcome_t *outcome, void *context)
{
    const founding_t *founding = context;
    size_t students = outcome->term->students.count;
    if (founding->previous) {
        cli_note("carried over %zu student%s, with their codes and completed courses", students,
                 plural(students));
    }
    cli_note("created a closed term in time zone %s; keep the registrar's token, which is shown "
             "only once",
             outcome->term->settings->timezone);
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
    founding_t founding = {.name = cli_option(cli, "term"), .zone = cli_option(cli, "timezone")};
    const char *from = cli_option(cli, "from");
    term_t *previous = from ? load_previous(from) : NULL;
    if (from && !previous) {
        return CLI_FAILED;
    }
    founding.previous = previous;
    access_new_token(founding.token);
    cli_change_t change = {.decide = found, .report = report_founding, .context = &founding};
    int status = cli_create(cli->database, previous ? previous->secret : NULL, &change);
    term_destroy(previous);
    return status == CLI_OK ? cli_print_credential(founding.token, "token add NAME") : status;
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
            {0},
        },
    .run = run_init,
};
