/* Options may stand on either side of the command's name, which getopt_long cannot do: it must be
 * told the options before the name is found. So the line is read first and checked against the
 * command afterwards, and an option before the name is read as the first command to have it does.
 */
#include <string.h>

#include "cli/commands.h"

static const cli_option_t *find_option(const cli_t *cli, const char *name, size_t length)
{
    const cli_option_t *option =
        cli->command ? command_find_option(cli->command, name, length) : NULL;
    for (const cli_command_t *const *command = cli_commands; *command && !option; command++) {
        option = command_find_option(*command, name, length);
    }
    return option;
}

/* Reads the option at `**word`, and steps onto its value if that is a word of its own. */
static int read_option(cli_t *cli, char ***word)
{
    const char *text = strcmp(**word, "-h") == 0 ? "--help" : **word;
    size_t length = strcspn(text, "=");
    const cli_option_t *option = text[1] == '-' ? find_option(cli, text + 2, length - 2) : NULL;
    if (!option) {
        return cli_usage(cli, "there is no option %.*s", (int)length, text);
    }
    const char *value = text[length] ? text + length + 1 : NULL;
    if (value && !option->value) {
        return cli_usage(cli, "--%s takes no value", option->name);
    }
    if (!value && option->value) {
        value = *++*word;
        if (!value || strncmp(value, "--", 2) == 0) {
            return cli_usage(cli, "--%s needs a value", option->name);
        }
    }
    cli->arguments[cli->argument_count++] = (cli_argument_t){option->name, value ? value : ""};
    return CLI_OK;
}

/* Once the words so far are a command's name, they stop being operands. */
static void find_command(cli_t *cli)
{
    const char *const *words = cli->operands;
    for (const cli_command_t *const *command = cli_commands; *command; command++) {
        const char *name = (*command)->name;
        if (words[1] ? command_is_in_family(*command, words[0]) &&
                           strcmp(strchr(name, ' ') + 1, words[1]) == 0
                     : strcmp(name, words[0]) == 0) {
            cli->command = *command;
            cli->operands += cli->operand_count;
            cli->operand_count = 0;
            return;
        }
    }
}

int cli_parse(cli_t *cli, int argc, char **argv)
{
    cli->operands = MMPOOL_ARRAY(cli->pool, const char *, (size_t)argc + 1);
    cli->arguments = MMPOOL_ARRAY(cli->pool, cli_argument_t, (size_t)argc + 1);
    if (!cli->operands || !cli->arguments) {
        return cli_fail("out of memory");
    }
    bool options_ended = false;
    for (char **word = argv + (argc > 0); *word; word++) {
        if (!options_ended && strcmp(*word, "--") == 0) {
            options_ended = true;
        } else if (!options_ended && (*word)[0] == '-' && (*word)[1]) {
            int status = read_option(cli, &word);
            if (status != CLI_OK) {
                return status;
            }
        } else if (!cli->command && cli->operand_count == 0 && strcmp(*word, "help") == 0) {
            cli->arguments[cli->argument_count++] = (cli_argument_t){"help", ""};
        } else {
            cli->operands[cli->operand_count++] = *word;
            if (!cli->command) {
                find_command(cli);
            }
        }
    }
    return CLI_OK;
}
