#include "cli/commands/import_answers.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "registry/files/scratch.h"

#define FIRST_LINE "# Answers for millennium import "

/* The options that hold for every file of one kind. A confirmation holds for one file only. */
static const char *const lasting[] = {"encoding", "sheet", "override-reason", "map", "set",
                                      "where",    "sync",  "cancel-missing"};

static int add_pair(cli_t *cli, pair_list_t *list, const char *name, const char *pair)
{
    scratch_t scratch = {.pool = cli->pool};
    if (strchr(pair, '=') == NULL) {
        return cli_usage(cli, "--%s takes NAME=VALUE, not '%s'", name, pair);
    }
    const char **items = scratch_grow(&scratch, (void *)list->items, list->count, sizeof(*items));
    if (items == NULL) {
        return cli_fail("out of memory");
    }
    items[list->count++] = pair;
    list->items = items;
    return CLI_OK;
}

static int add(cli_t *cli, import_options_t *options, const char *name, const char *value)
{
    if (strcmp(name, "map") == 0 || strcmp(name, "set") == 0) {
        return add_pair(cli, name[0] == 'm' ? &options->maps : &options->sets, name, value);
    }
    if (strcmp(name, "where") == 0) {
        return add_pair(cli, &options->wheres, name, value);
    }
    if (strcmp(name, "encoding") == 0) {
        options->encoding = value;
    } else if (strcmp(name, "sheet") == 0) {
        options->sheet = value;
    } else if (strcmp(name, "override-reason") == 0) {
        options->override = value;
    } else if (strcmp(name, "sync") == 0 && value[0] == '\0') {
        options->sync = true;
    } else if (strcmp(name, "cancel-missing") == 0 && value[0] == '\0') {
        options->cancel_missing = true;
    } else {
        return cli_fail("'%s%s%s' is not an answer that can be saved", name, *value ? " " : "",
                        value);
    }
    return CLI_OK;
}

static int add_line(cli_t *cli, import_options_t *options, const char *line)
{
    line += strncmp(line, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
    char *name = mmpool_strndup(cli->pool, line, strcspn(line, "\r\n"));
    if (name == NULL) {
        return cli_fail("out of memory");
    }
    if (strncmp(name, FIRST_LINE, strlen(FIRST_LINE)) == 0 &&
        strcmp(name + strlen(FIRST_LINE), table_name(options->table)) != 0) {
        return cli_fail("these answers were saved for %s", name + strlen(FIRST_LINE));
    }
    if (name[0] == '#' || name[0] == '\0') {
        return CLI_OK;
    }
    char *value = strchrnul(name, ' ');
    if (*value != '\0') {
        *value++ = '\0';
    }
    return add(cli, options, name, value);
}

static int read_saved(cli_t *cli, const char *path, import_options_t *options)
{
    FILE *file = fopen(path, "re");
    char *line = NULL;
    size_t size = 0;
    int status = CLI_OK;
    while (file != NULL && status == CLI_OK && getline(&line, &size, file) >= 0) {
        status = add_line(cli, options, line);
    }
    if (file == NULL || ferror(file)) {
        status = cli_fail("cannot read %s: %s", path, strerror(errno));
    }
    free(line);
    if (file != NULL) {
        (void)fclose(file);
    }
    return status;
}

int import_answers_read(cli_t *cli, import_options_t *options)
{
    const char *path = cli_option(cli, "answers");
    long allowed = 0;
    int status = path != NULL ? read_saved(cli, path, options) : CLI_OK;
    for (size_t i = 0; i < sizeof(lasting) / sizeof(lasting[0]); i++) {
        const char *value = NULL;
        for (size_t j = 0; status == CLI_OK && (value = cli_option_at(cli, lasting[i], j)); j++) {
            status = add(cli, options, lasting[i], value);
        }
    }
    status =
        status != CLI_OK ? status : cli_option_number(cli, "allow-removals", 0, INT_MAX, &allowed);
    options->allow_removals = allowed;
    options->revive = cli_option(cli, "revive") != NULL;
    return status;
}

static bool put_line(mmpool_buf_t *text, const char *name, const char *value)
{
    if (value != NULL) {
        mmpool_buf_printf(text, "%s%s%s\n", name, value[0] != '\0' ? " " : "", value);
    }
    return value == NULL || strpbrk(value, "\r\n") == NULL;
}

static bool put_pairs(mmpool_buf_t *text, const char *name, const pair_list_t *list)
{
    bool fits = true;
    for (size_t i = 0; i < list->count; i++) {
        bool is_stale = strncmp(list->items[i], "skip_rows=", strlen("skip_rows=")) == 0;
        if (is_stale) {
            cli_note("skip_rows is not saved, since another file has other rows");
        }
        for (size_t j = i + 1; j < list->count; j++) {
            is_stale |= strcmp(list->items[i], list->items[j]) == 0;
        }
        fits &= is_stale || put_line(text, name, list->items[i]);
    }
    return fits;
}

/* A slip of the hand must not put answers over the spreadsheet, or the database. */
static bool holds_something_else(const char *path)
{
    char start[sizeof(FIRST_LINE)] = "";
    FILE *file = fopen(path, "re");
    if (file == NULL) {
        return false;
    }
    size_t length = fread(start, 1, sizeof(start) - 1, file);
    (void)fclose(file);
    return length > 0 && strcmp(start, FIRST_LINE) != 0;
}

int import_answers_save(cli_t *cli, const import_options_t *options)
{
    const char *path = cli_option(cli, "save-answers");
    mmpool_buf_t text;
    if (path == NULL) {
        return CLI_OK;
    }
    mmpool_buf_init(&text, cli->pool);
    mmpool_buf_printf(&text, FIRST_LINE "%s\n", table_name(options->table));
    if (!put_line(&text, "encoding", options->encoding) ||
        !put_line(&text, "sheet", options->sheet) ||
        !put_line(&text, "override-reason", options->override) ||
        !put_pairs(&text, "map", &options->maps) || !put_pairs(&text, "set", &options->sets) ||
        !put_pairs(&text, "where", &options->wheres)) {
        return cli_fail("an answer with a line break in it cannot be saved");
    }
    put_line(&text, "sync", options->sync ? "" : NULL);
    put_line(&text, "cancel-missing", options->cancel_missing ? "" : NULL);
    const char *whole = mmpool_buf_string(&text);
    if (whole == NULL) {
        return cli_fail("out of memory");
    }
    if (holds_something_else(path)) {
        return cli_fail("%s exists and is not a file of answers; name another", path);
    }
    FILE *file = fopen(path, "we");
    bool failed = file == NULL || fputs(whole, file) < 0;
    failed |= file != NULL && fclose(file) != 0;
    return failed ? cli_fail("cannot write %s: %s", path, strerror(errno)) : CLI_OK;
}
