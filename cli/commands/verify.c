#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "cli/commands.h"

static int run_verify(cli_t *cli)
{
    store_t *store = cli_store(cli);
    if (!store) {
        return CLI_FAILED;
    }
    store_report_t report;
    store_error_t error;
    if (store_verify(store, &report, &error) < 0) {
        return cli_fail("%s", error.text);
    }
    cli_print("ok");
    cli_print("events: %" PRId64, report.events);
    cli_print("sections: %zu", report.sections);
    cli_print("students: %zu", report.students);
    cli_print("enrollments: %zu", report.enrollments);
    cli_print("waiting: %zu", report.waiters);
    cli_print("draws: %zu", report.draws);
    cli_print("format: %d", report.format);
    cli_print("digest: %s", report.digest);
    for (const char *line = report.lottery_log; line && *line; line += strcspn(line, "\n") + 1) {
        cli_print("lottery: %.*s", (int)strcspn(line, "\n"), line);
    }
    free(report.lottery_log);
    return CLI_OK;
}

const cli_command_t verify_command = {
    .name = "verify",
    .summary = "check the database, the seats and every lottery draw",
    .details = "Replays the whole journal, and may run beside a server. Two databases that hold\n"
               "the same state have the same digest. It ends with a line for each cancelled\n"
               "lottery, early draw and change made after a first ballot.",
    .run = run_verify,
};
