/* The value of each option, from the command line or the environment, and their checking. */
#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/commands.h"

#define VARIABLE_SIZE 64

const cli_option_t cli_common_options[] = {
    {"db", "LOCATION", "a SQLite file or a postgresql:// URL (default: " DEFAULT_DATABASE ")",
     false},
    {"help", NULL, "show help and exit", false},
    {"version", NULL, "show the version and the allocator, and exit", false},
    {0},
};

const cli_option_t cli_action_options[] = {
    {"dry-run", NULL, "say what would happen, and change nothing", false},
    {0},
};

static const cli_option_t *find_in(const cli_option_t *options, const char *name, size_t length)
{
    for (; options && options->name; options++) {
        if (strlen(options->name) == length && memcmp(options->name, name, length) == 0) {
            return options;
        }
    }
    return NULL;
}

const cli_option_t *command_find_option(const cli_command_t *command, const char *name,
                                        size_t length)
{
    const cli_option_t *option = find_in(command->options, name, length);
    if (!option && command->action) {
        option = find_in(cli_action_options, name, length);
    }
    return option ? option : find_in(cli_common_options, name, length);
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
    const cli_option_t *option = command_find_option(cli->command, name, strlen(name));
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
        if (!command_find_option(command, name, strlen(name))) {
            return cli_usage(cli, "'%s' has no option --%s", command->name, name);
        }
        if (*cli->arguments[i].value && !command_find_option(command, name, strlen(name))->value) {
            return cli_usage(cli, "--%s takes no value", name);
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
