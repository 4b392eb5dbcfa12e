#include "cli/commands.h"

#include <string.h>

const cli_command_t *const cli_commands[] = {
    &init_command,  &import_command, &export_command, &open_command,   &close_command,
    &serve_command, &health_command, &verify_command, &backup_command, &copy_command,
    NULL,
};

const cli_option_t cli_common_options[] = {
    {"db", "LOCATION", "a SQLite file or a postgresql:// URL (default: " DEFAULT_DATABASE ")",
     false},
    {"help", NULL, "show help and exit", false},
    {"version", NULL, "show the version and the allocator, and exit", false},
    {0},
};

bool command_is_in_family(const cli_command_t *command, const char *family)
{
    size_t length = strlen(family);
    return strncmp(command->name, family, length) == 0 && command->name[length] == ' ';
}
