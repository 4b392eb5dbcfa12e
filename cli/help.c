#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "cli/commands.h"

#define NAME_WIDTH 26

static void list_options(const cli_option_t *options)
{
    for (const cli_option_t *option = options; option && option->name; option++) {
        char form[64];
        (void)snprintf(form, sizeof form, "--%s %s", option->name,
                       option->value ? option->value : "");
        printf("  %-*s %s%s\n", NAME_WIDTH, form, option->help,
               option->repeats ? " (may repeat)" : "");
    }
}

static void list_commands(const char *family)
{
    printf("\nCommands:\n");
    for (const cli_command_t *const *command = cli_commands; *command; command++) {
        if (!family || command_is_in_family(*command, family)) {
            printf("  %-18s %s\n", (*command)->name, (*command)->summary);
        }
    }
}

void help_overview(void)
{
    printf("Usage: millennium COMMAND [OPTION]...\n\n"
           "A course-selection server. To try it: millennium serve --demo\n");
    list_commands(NULL);
    printf("\nOptions:\n");
    list_options(cli_common_options);
    printf("\n'millennium COMMAND --help' lists a command's own options. A variable can stand in\n"
           "for any option: MILLENNIUM_DB for --db, MILLENNIUM_RATE_LIMIT for --rate-limit.\n");
}

void help_family(const char *family)
{
    printf("Usage: millennium %s COMMAND [OPTION]...\n", family);
    list_commands(family);
}

void help_command(const cli_command_t *command)
{
    printf("Usage: millennium %s%s%s [OPTION]...\n\n%c%s.\n", command->name,
           command->operands ? " " : "", command->operands ? command->operands : "",
           toupper((unsigned char)command->summary[0]), command->summary + 1);
    if (command->details) {
        bool is_ended = command->details[strlen(command->details) - 1] == '\n';
        printf("\n%s%s", command->details, is_ended ? "" : "\n");
    }
    printf("\nOptions:\n");
    list_options(command->options);
    list_options(command->action ? cli_action_options : NULL);
    list_options(cli_common_options);
}
