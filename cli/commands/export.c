#include <stdio.h>
#include <unistd.h>

#include "cli/commands.h"
#include "cli/output.h"
#include "registry/export/export.h"

/* A cell may hold an escape sequence, which is data in a file and a command to a terminal. */
static void show_on_terminal(cli_t *cli, const char *text)
{
    while (*text != '\0') {
        size_t length = strcspn(text, "\n");
        const char *line = mmpool_strndup(cli->pool, text, length);
        output_text(stdout, line != NULL ? line : text);
        (void)putchar('\n');
        text += line != NULL ? length + (text[length] != '\0') : strlen(text);
    }
}

static int run_export(cli_t *cli)
{
    const char *name = cli_option(cli, "format");
    table_t table = table_named(cli->operands[0]);
    table_writer_format_t format =
        name != NULL ? table_writer_format_named(name) : TABLE_WRITER_CSV;
    bool to_terminal = isatty(STDOUT_FILENO);
    if (table == TABLE_COUNT) {
        return cli_usage(cli, "'%s' is not one of %s", cli->operands[0], cli->command->operands);
    }
    if (format == TABLE_WRITER_FORMAT_COUNT) {
        return cli_usage(cli, "--format is csv, plain or xlsx, not '%s'", name);
    }
    if (format == TABLE_WRITER_XLSX && to_terminal) {
        return cli_usage(cli, "a workbook is not text; add > %s.xlsx", table_name(table));
    }
    if (cli_store(cli) == NULL) {
        return CLI_FAILED;
    }
    store_error_t error;
    size_t size = 0;
    const char *bytes = export_table(
        cli_store(cli), table, to_terminal ? TABLE_WRITER_PLAIN : format, cli->pool, &size, &error);
    if (bytes == NULL) {
        return cli_fail("%s", error.text);
    }
    if (to_terminal) {
        show_on_terminal(cli, bytes);
    } else {
        (void)fwrite(bytes, 1, size, stdout);
    }
    return cli_flush();
}

static const cli_option_t options[] = {
    {"format", "FORMAT", "csv (default), plain (CSV with no byte-order mark) or xlsx", false},
    {0},
};

const cli_command_t export_command = {
    .name = "export",
    .operands = "sections|students|completed|enrollments|waitlists|journal",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "write a table to standard output",
    .details = "CSV starts with the byte-order mark that Excel needs only if it holds more than\n"
               "ASCII. Excel drops the leading zeros of identifiers in CSV, but not in xlsx.",
    .options = options,
    .run = run_export,
};
