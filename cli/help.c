#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "cli/commands.h"

#include "registry/import/columns/standard.h"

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

static void list_fields(const record_type_t *type)
{
    static const char *const examples[FIELD_LIST] = {
        [FIELD_FLAG] = "yes or no",      [FIELD_TIME] = "09:00",
        [FIELD_DATE] = "2027-01-11",     [FIELD_DAYS] = "MWF",
        [FIELD_WEEKS] = "1-8,10 or odd", [FIELD_INSTANT] = "2027-01-11T09:00",
    };
    standard_columns_t columns;
    standard_columns(type, &columns);
    printf("\nFields, which an empty value unsets. Times are in the term's zone:\n");
    for (size_t i = 0; i < columns.count; i++) {
        const field_t *field = columns.items[i].field;
        if (!field->help) {
            continue;
        }
        printf("  %-18s %s", field->name, field->help);
        if (field->element == &reservation_type) {
            printf(": GROUP:SEATS [until TIME]; ...");
        } else if (field->kind == FIELD_LIST) {
            for (const field_t *member = field->element->fields; member->name; member++) {
                printf(member == field->element->fields ? ": <%s>" : ", %s=...", member->name);
            }
            printf("; ...");
        } else if (examples[field->kind]) {
            printf(": %s", examples[field->kind]);
        }
        printf("\n");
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
    if (command->fields) {
        list_fields(command->fields);
    }
    printf("\nOptions:\n");
    list_options(command->options);
    list_options(command->action ? cli_action_options : NULL);
    list_options(cli_common_options);
}
