/* Finds the subcommand, runs it, and makes sure that its results were written. */
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "cli/commands.h"
#include "registry/model/calendar.h"
#include "registry/model/text.h"

/* Without this, a file opened later could take a closed stream's number and receive our output.
 * The stand-ins are read-only, so that writing results still fails. */
static int occupy_standard_streams(void)
{
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++) {
        if (fcntl(fd, F_GETFD) < 0 && open("/dev/null", O_RDONLY) < 0) {
            return -1;
        }
    }
    return 0;
}

static bool is_family(const char *word)
{
    for (const cli_command_t *const *command = cli_commands; *command; command++) {
        if (command_is_in_family(*command, word)) {
            return true;
        }
    }
    return false;
}

static int run_without_command(const cli_t *cli)
{
    const char *word = cli->operands[0];
    bool wants_help = cli_option_is_explicit(cli, "help");
    if (!word) {
        if (!wants_help) {
            return cli_usage(cli, "a command is needed");
        }
        help_overview();
        return CLI_OK;
    }
    if (store_is_url(word)) {
        return cli_usage(cli, "a database's URL goes after --db");
    }
    if (!is_family(word)) {
        return cli_usage(cli, "there is no command '%s'", word);
    }
    if (cli->operands[1]) {
        cli_note("there is no command '%s %s'; see 'millennium %s --help'", word, cli->operands[1],
                 word);
        return CLI_USAGE;
    }
    if (!wants_help) {
        cli_note("'%s' needs a second word; see 'millennium %s --help'", word, word);
        return CLI_USAGE;
    }
    help_family(word);
    return CLI_OK;
}

static int run(cli_t *cli)
{
    if (cli_option_is_explicit(cli, "version")) {
        cli_print("millennium %s (allocator: %s)", MILLENNIUM_VERSION, mmpool_backend());
        return CLI_OK;
    }
    if (!cli->command) {
        return run_without_command(cli);
    }
    if (cli_option_is_explicit(cli, "help")) {
        help_command(cli->command);
        return CLI_OK;
    }
    int status = cli_check(cli);
    if (status != CLI_OK) {
        return status;
    }
    const char *database = cli_option(cli, "db");
    cli->database = database ? database : DEFAULT_DATABASE;
    if (text_is_empty(cli->database)) {
        return cli_usage(cli, "--db needs a path or a URL");
    }
    return cli->command->run(cli);
}

int main(int argc, char **argv)
{
    /* A failed write is an error like any other, and must not end a change half-way. */
    if (occupy_standard_streams() < 0 || signal(SIGXFSZ, SIG_IGN) == SIG_ERR ||
        signal(SIGPIPE, SIG_IGN) == SIG_ERR) {
        return cli_fail("cannot set up the process");
    }
    cli_t cli = {.pool = mmpool_create()};
    if (!cli.pool || calendar_init() < 0) {
        return cli_fail("out of memory");
    }
    int status = cli_parse(&cli, argc, argv);
    if (status == CLI_OK) {
        status = run(&cli);
    }
    if (status == CLI_OK) {
        status = cli_flush();
    }
    term_destroy(cli.term);
    store_close(cli.store);
    mmpool_destroy(cli.pool);
    return status;
}
