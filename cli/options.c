/* Options may stand on either side of the command's name, which getopt_long cannot do: it must be
 * told the options before the name is found. So a name takes a value in every command or in none,
 * and the line is read first and checked against the command afterwards. */
#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/commands.h"

#define VARIABLE_SIZE 64

typedef struct cli_argument {
    const char *name;
    const char *value;
} cli_argument_t;

static const cli_option_t *find_in(const cli_option_t *options, const char *name, size_t length)
{
    for (; options && options->name; options++) {
        if (strlen(options->name) == length && memcmp(options->name, name, length) == 0) {
            return options;
        }
    }
    return NULL;
}

static const cli_option_t *find_for(const cli_command_t *command, const char *name, size_t length)
{
    const cli_option_t *option = find_in(command->options, name, length);
    if (!option && command->action) {
        option = find_in(cli_action_options, name, length);
    }
    return option ? option : find_in(cli_common_options, name, length);
}

static const cli_option_t *find_anywhere(const char *name, size_t length)
{
    const cli_option_t *option = NULL;
    for (const cli_command_t *const *command = cli_commands; *command && !option; command++) {
        option = find_for(*command, name, length);
    }
    return option;
}

/* Reads the option at `**word`, and steps onto its value if that is a word of its own. */
static int read_option(cli_t *cli, char ***word)
{
    const char *text = strcmp(**word, "-h") == 0 ? "--help" : **word;
    size_t length = strcspn(text, "=");
    const cli_option_t *option = text[1] == '-' ? find_anywhere(text + 2, length - 2) : NULL;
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

/* The option's variable, or NULL if that is unset or empty. */
static const char *read_variable(const char *option, char name[VARIABLE_SIZE])
{
    (void)snprintf(name, VARIABLE_SIZE, "MILLENNIUM_%s", option);
    for (char *letter = name; *letter; letter++) {
        *letter = (char)(*letter == '-' ? '_' : toupper((unsigned char)*letter));
    }
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

/* 1 for yes, 0 for no, and -1 for anything else. */
static int read_switch(const char *value)
{
    static const char *const words[] = {"0", "1", "false", "true", "no", "yes", "off", "on"};
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
        if (strcasecmp(value, words[i]) == 0) {
            return (int)(i % 2);
        }
    }
    return -1;
}

bool cli_option_is_explicit(const cli_t *cli, const char *name)
{
    for (size_t i = 0; i < cli->argument_count; i++) {
        if (strcmp(cli->arguments[i].name, name) == 0) {
            return true;
        }
    }
    return false;
}

const char *cli_option_at(const cli_t *cli, const char *name, size_t index)
{
    size_t seen = 0;
    for (size_t i = 0; i < cli->argument_count; i++) {
        if (strcmp(cli->arguments[i].name, name) == 0 && seen++ == index) {
            return cli->arguments[i].value;
        }
    }
    const cli_option_t *option = find_for(cli->command, name, strlen(name));
    char variable[VARIABLE_SIZE];
    const char *value = option && seen == 0 && index == 0 ? read_variable(name, variable) : NULL;
    if (!value || option->value) {
        return value;
    }
    return read_switch(value) == 1 ? "" : NULL;
}

/* The last one wins, so that a script can append its own options to a wrapper's defaults. */
const char *cli_option(const cli_t *cli, const char *name)
{
    const char *last = NULL;
    const char *value;
    for (size_t i = 0; (value = cli_option_at(cli, name, i)); i++) {
        last = value;
    }
    return last;
}

const char *cli_words(const cli_t *cli)
{
    mmpool_buf_t words;
    mmpool_buf_init(&words, cli->pool);
    for (size_t i = 0; i < cli->operand_count; i++) {
        mmpool_buf_printf(&words, "%s ", cli->operands[i]);
    }
    return mmpool_buf_string(&words);
}

int cli_option_number(const cli_t *cli, const char *name, long least, long most, long *number)
{
    const char *text = cli_option(cli, name);
    if (!text) {
        return CLI_OK;
    }
    char *end;
    errno = 0;
    long value = strtol(text, &end, 10);
    if (errno || end == text || *end || value < least || value > most) {
        char variable[VARIABLE_SIZE];
        (void)read_variable(name, variable);
        bool is_explicit = cli_option_is_explicit(cli, name);
        return cli_usage(cli, "%s%s must be a whole number from %ld to %ld, not '%s'",
                         is_explicit ? "--" : "", is_explicit ? name : variable, least, most, text);
    }
    *number = value;
    return CLI_OK;
}

static int check_switches(const cli_t *cli, const cli_option_t *options)
{
    for (const cli_option_t *option = options; option && option->name; option++) {
        char variable[VARIABLE_SIZE];
        const char *value = read_variable(option->name, variable);
        if (value && !option->value && read_switch(value) < 0) {
            return cli_usage(cli, "%s must be 1 or 0, not '%s'", variable, value);
        }
    }
    return CLI_OK;
}

int cli_check(const cli_t *cli)
{
    const cli_command_t *command = cli->command;
    for (size_t i = 0; i < cli->argument_count; i++) {
        const char *name = cli->arguments[i].name;
        if (!find_for(command, name, strlen(name))) {
            return cli_usage(cli, "'%s' has no option --%s", command->name, name);
        }
    }
    if (check_switches(cli, command->options) != CLI_OK ||
        check_switches(cli, command->action ? cli_action_options : NULL) != CLI_OK) {
        return CLI_USAGE;
    }
    if (cli->operand_count < command->min_operands) {
        return cli_usage(cli, "'%s' needs %s", command->name, command->operands);
    }
    if (cli->operand_count > command->max_operands) {
        /* The word itself is not shown, since it may be a URL with a password. */
        return cli_usage(cli, "'%s' takes %s%s", command->name, command->operands ? "only " : "",
                         command->operands ? command->operands : "nothing but options");
    }
    return CLI_OK;
}
