/* Mail to students. A running server sends it; only a test goes from here. */
#include "cli/change.h"
#include "cli/commands.h"
#include "handlers/mail/compose.h"
#include "handlers/mail/smtp.h"

static int run_status(cli_t *cli)
{
    const term_t *term = cli_term(cli);
    if (!term) {
        return CLI_FAILED;
    }
    const outbox_t *outbox = &term->outbox;
    listing_t listing;
    listing_start(&listing, cli, NULL, term->settings->timezone);
    listing_text(&listing, "mail");
    listing_text(&listing, outbox->on ? "on" : "off");
    listing_text(&listing, "waiting");
    listing_cell(&listing, "%zu", outbox->letter_count);
    listing_text(&listing, "oldest");
    listing_instant(&listing, outbox_oldest(outbox));
    listing_text(&listing, "trouble");
    listing_text(&listing, outbox->trouble);
    listing_text(&listing, "unreached");
    listing_cell(&listing, "%zu", outbox->failure_count);
    return listing_print(&listing);
}

static int run_failures(cli_t *cli)
{
    const term_t *term = cli_term(cli);
    if (!term) {
        return CLI_FAILED;
    }
    listing_t listing;
    listing_start(&listing, cli, "student email time letter reason", term->settings->timezone);
    const letter_t *failure;
    TAILQ_FOREACH (failure, &term->outbox.failures, link) {
        listing_text(&listing, failure->student->id);
        listing_text(&listing, failure->student->spec->email);
        listing_instant(&listing, failure->event.time);
        listing_text(&listing, failure->event.name);
        listing_text(&listing, failure->event.text);
    }
    return listing_print(&listing);
}

static void describe_codes(cli_t *cli, cli_change_t *change, const draft_t *draft)
{
    (void)draft;
    size_t count = change->order.code_count;
    change->note = count == 0 ? "no student is due a code; --again sends everyone a new one"
                              : mmpool_printf(cli->pool, "queued %zu code%s for the server to send",
                                              count, count == 1 ? "" : "s");
}

static int run_codes(cli_t *cli)
{
    cli_change_t change = {
        .order = {.student = cli->operands[0], .again = cli_option(cli, "again") != NULL},
        .describe = describe_codes,
    };
    return cli_change(cli, &change);
}

static int run_test(cli_t *cli)
{
    mail_options_t options = {.url = cli_option(cli, "smtp-url"),
                              .from = cli_option(cli, "mail-from")};
    if (!options.url) {
        return cli_usage(cli, "'mail test' needs MILLENNIUM_SMTP_URL");
    }
    mail_route_t route;
    const char *fault = mail_route_read(&route, &options, cli_option(cli, "ca-file"), cli->pool);
    if (fault || !mail_is_address(cli->operands[0])) {
        return cli_usage(cli, "%s", fault ? fault : "ADDRESS must be one email address");
    }
    delivery_t delivery = {.errand.run = smtp_deliver,
                           .route = &route,
                           .to = cli->operands[0],
                           .message = compose_test(&route, cli->operands[0], cli->pool)};
    if (!delivery.message || errand_run_here(&delivery.errand, SMTP_TEST_MS) < 0) {
        return cli_fail("out of memory");
    }
    if (delivery.report.result != MAIL_SENT) {
        return cli_fail("the message was not sent: %s", delivery.report.reason);
    }
    cli_note("the mail server took the message");
    return CLI_OK;
}

const cli_command_t mail_status_command = {
    .name = "mail status",
    .summary = "show how much mail waits, and why",
    .run = run_status,
};

const cli_command_t mail_failures_command = {
    .name = "mail failures",
    .summary = "list the students whom their last message did not reach",
    .run = run_failures,
};

const cli_command_t mail_codes_command = {
    .name = "mail codes",
    .operands = "[STUDENT]",
    .max_operands = 1,
    .summary = "mail a new access code to each student, or to one",
    .details = "Without STUDENT, to those who have not been mailed one in this term. A running\n"
               "server sends them. A student's old code works until the mail server takes the\n"
               "new one, and then they are signed out.",
    .options =
        (const cli_option_t[]){
            {"again", NULL, "also to those who have been mailed one", false},
            {0},
        },
    .action = &office_mail_codes,
    .run = run_codes,
};

const cli_command_t mail_test_command = {
    .name = "mail test",
    .operands = "ADDRESS",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "send a test message, and show the mail server's answer",
    .details = "It reads the same variables as 'serve', and needs no term.",
    .options = (const cli_option_t[]){MAIL_OPTIONS, {0}},
    .run = run_test,
};
