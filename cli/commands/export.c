#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <unistd.h>

#include "cli/commands.h"
#include "registry/export/export.h"

/* Returns 0, or -1 if the file cannot be read. cli_flush reports a failure to write. */
static int copy_out(const export_t *export)
{
    char bytes[1 << 16];
    ssize_t length = 0;
    for (off_t at = export->start;
         !ferror(stdout) && (length = pread(export->file, bytes, sizeof bytes, at)) > 0;
         at += length) {
        (void)fwrite(bytes, 1, (size_t)length, stdout);
    }
    return length < 0 ? -1 : 0;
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
    long since = 0;
    if (cli_option(cli, "since") != NULL && table != TABLE_JOURNAL) {
        return cli_usage(cli, "--since is only for the journal");
    }
    if (cli_option_number(cli, "since", 0, LONG_MAX, &since) != CLI_OK) {
        return CLI_USAGE;
    }
    if (cli_store(cli) == NULL) {
        return CLI_FAILED;
    }
    store_error_t error;
    export_t export = {
        .table = table, .since = since, .format = to_terminal ? TABLE_WRITER_PLAIN : format};
    if (export_table(cli_store(cli), &export, &error) < 0) {
        return cli_fail("%s", error.text);
    }
    int status = copy_out(&export) < 0
                     ? cli_fail("cannot read a temporary file: %s", strerror(errno))
                     : cli_flush();
    close(export.file);
    return status;
}

static const cli_option_t options[] = {
    {"format", "FORMAT", "csv (default), plain (CSV with no byte-order mark) or xlsx", false},
    {"since", "SEQ", "of the journal, only the events after this one", false},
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
